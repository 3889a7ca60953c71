package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

// stage is the objects of one scenario, by name, and its log.
type stage struct {
	sim       *env.Env
	family    string
	resources map[string]*resource.Resource
	states    map[string]*state.State[int]
	stores    map[string]*store.Store[int]
	events    map[string]*event.Event[int]
	signals   map[string]*interrupt.Signal
	actors    map[string]*actor
	log       []string
}

func play(s *scenario, opts ...env.Option) (log []string, err error) {
	st := setUp(s, env.New(opts...))
	defer func() { err = errors.Join(err, st.sim.Close()) }()

	until := math.Inf(1)
	if s.Until != nil {
		until = *s.Until
	}
	err = st.sim.RunUntil(context.Background(), until)

	log = append([]string{}, st.log...)
	for _, spec := range s.Processes {
		a := st.actors[spec.Name]
		if s.Family == "component" {
			log = append(log, fmt.Sprintf("end %s %v", spec.Name, a.Status()))
		} else {
			log = append(log, a.log...)
		}
	}
	if failure, ok := errors.AsType[raised](err); ok {
		return append(log, fmt.Sprintf("end error %.0f %d", st.sim.Now(), failure)), nil
	}
	return log, err
}

// raised is the error of a fail or raise step.
type raised int

func (r raised) Error() string { return "raised " + strconv.Itoa(int(r)) }

func setUp(s *scenario, sim *env.Env) *stage {
	st := &stage{
		sim: sim, family: s.Family,
		resources: map[string]*resource.Resource{}, states: map[string]*state.State[int]{},
		stores: map[string]*store.Store[int]{}, events: map[string]*event.Event[int]{},
		signals: map[string]*interrupt.Signal{}, actors: map[string]*actor{},
	}
	for _, spec := range s.Resources {
		st.resources[spec.Name] = resource.New(sim, spec.Name, spec.Capacity, spec.options()...)
	}
	for _, spec := range s.States {
		st.states[spec.Name] = state.New(sim, spec.Name, spec.Value)
	}
	for _, spec := range s.Stores {
		var capacity store.Option
		if spec.Capacity != nil {
			capacity = store.Capacity(*spec.Capacity)
		}
		st.stores[spec.Name] = store.New[int](sim, spec.Name, capacity)
	}
	for _, name := range s.Events {
		st.events[name] = event.New[int](sim, name)
	}
	for _, spec := range s.Processes {
		a := &actor{stage: st, spec: spec}
		a.Task = process.StartTask(sim, spec.Name, a.live,
			process.Unnumbered(), process.At(spec.At), process.DefaultPriority(spec.Priority))
		st.actors[spec.Name] = a
	}
	return st
}

func (spec resourceSpec) options() (opts []resource.Option) {
	if spec.Overtaking {
		opts = append(opts, resource.Overtaking())
	}
	if spec.Strict {
		opts = append(opts, resource.StrictQueue())
	}
	if order, ok := map[string]resource.Order{"fifo": resource.FIFO, "lifo": resource.LIFO}[spec.Preempt]; ok {
		opts = append(opts, resource.Preemptive(order))
	}
	if spec.QueueSize != nil {
		opts = append(opts, resource.QueueSize(*spec.QueueSize))
	}
	if spec.QueuePriority != nil {
		opts = append(opts, resource.QueuePriorities(spec.QueuePriority[0], spec.QueuePriority[1]))
	}
	if spec.CapacitySchedule != nil {
		opts = append(opts, resource.CapacitySchedule(resource.Schedule(*spec.CapacitySchedule)))
	}
	if spec.QueueSizeSchedule != nil {
		opts = append(opts, resource.QueueSizeSchedule(resource.Schedule(*spec.QueueSizeSchedule)))
	}
	return opts
}

func (st *stage) signal(name string) *interrupt.Signal {
	if st.signals[name] == nil {
		st.signals[name] = interrupt.NewSignal(st.sim, name)
	}
	return st.signals[name]
}
