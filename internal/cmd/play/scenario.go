package main

import "encoding/json"

type scenario struct {
	ID, Family string
	Until      *float64
	Resources  []resourceSpec
	States     []struct {
		Name  string
		Value int
	}
	Stores []struct {
		Name     string
		Capacity *int
	}
	Events    []string
	Processes []processSpec
}

type resourceSpec struct {
	Name               string
	Capacity           float64
	Overtaking, Strict bool
	Preempt            string
	QueueSize          *float64      `json:"queue_size"`
	QueuePriority      *[2]int       `json:"queue_priority"`
	CapacitySchedule   *scheduleSpec `json:"capacity_schedule"`
	QueueSizeSchedule  *scheduleSpec `json:"queue_size_schedule"`
}

type scheduleSpec struct {
	Times, Values []float64
	Period        float64
}

type processSpec struct {
	Name        string
	At          float64
	Priority    int
	Preemptible *int
	Restart     bool
	Steps       []step
}

type step struct {
	Op                                            string
	Target, Resource, State, Store, Signal, Event string
	D                                             float64
	Value                                         int
	Item                                          int
	Urgent, Keep, All, Uninterruptible            bool
	OneOf                                         bool `json:"one_of"`
	ItemPriority                                  int  `json:"item_priority"`
	Priority, Max, Parity                         *int
	Timeout, Amount                               *float64
	Claims, For                                   []pair
	Resources                                     []string
	Durations                                     []float64
	Handler                                       []step
	On                                            awaited
}

// pair is written as [name, number].
type pair struct {
	name   string
	number float64
}

func (p *pair) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[]any{&p.name, &p.number})
}

type awaited struct {
	Event, Process string
	Timeout        *float64
	Value          int
	Any, All       *[]awaited
}
