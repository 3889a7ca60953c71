package resource_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/resource"
)

// shifts is open for the first 8 of every 24.
func shifts() resource.Option {
	return resource.CapacitySchedule(resource.Schedule{Times: []float64{0, 8}, Values: []float64{1, 0}, Period: 24})
}

func TestAJobThatEndsWithTheShiftFinishesAndTheNextWaits(t *testing.T) {
	for _, preemption := range []resource.Option{{}, resource.Preemptive(resource.FIFO)} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			r := resource.New(sim, "r", 5, shifts(), preemption)
			visitor(log, r, "first", 3, 5, resource.Restart())
			start(sim, "next", 4, func(p *P) { log.Add("next starts", r.Request(p)) })
		}, "8 first done", "24 next starts <nil>")
	}
}

func TestAJobGoesOnOverManyShifts(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		visitor(log, preemptive(sim, "r", 1, shifts()), "job", 0, 35)
	}, "99 job done")
}

func TestAPeriodicScheduleAloneDoesNotKeepRunGoing(t *testing.T) {
	for name, c := range map[string]struct {
		end   float64
		model func(*Log, *resource.Resource)
	}{
		"nobody":                     {0, func(*Log, *resource.Resource) {}},
		"a request that never fits":  {24, func(log *Log, r *resource.Resource) { visitor(log, r, "p", 0, 1, resource.Amount(2)) }},
		"a job that always restarts": {32, func(log *Log, r *resource.Resource) { visitor(log, r, "p", 0, 9, resource.Restart()) }},
		"a sleeping holder, and a waiter": {24, func(log *Log, r *resource.Resource) {
			start(log.Sim, "sleeper", 0, func(p *P) { _, _ = r.Request(p), p.Passivate() })
			visitor(log, r, "p", 0, 1)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				r := preemptive(sim, "r", 1, shifts())
				c.model(&Log{Sim: sim}, r)
				if err := sim.Run(t.Context()); err != nil || sim.Now() != c.end {
					t.Errorf("Run = %v at %v, want it to end at %v", err, sim.Now(), c.end)
				}
				if err := sim.RunUntil(t.Context(), 249); err != nil || r.Capacity() != 0 {
					t.Errorf("RunUntil = %v with capacity %v, want the schedule followed", err, r.Capacity())
				}
			}, env.MaxEntries(1000))
		})
	}
}

func TestSchedulesGetTimeToLineUp(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		openAtEndOf := func(period float64) resource.Need {
			s := resource.Schedule{Times: []float64{period - 1, period}, Values: []float64{1, 0}, Period: period}
			return resource.Need{Resource: resource.New(sim, "r", 0, resource.CapacitySchedule(s)), Amount: 1}
		}
		needs := []resource.Need{openAtEndOf(5), openAtEndOf(7)}
		start(sim, "p", 0, func(p *P) { log.Add(resource.RequestAll(p, needs)) })
	}, "34 <nil>")
}

func TestAResourceMadeLateJoinsItsSchedule(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		sim.At(1000, func() { visitor(log, resource.New(sim, "r", 1, shifts()), "p", 1000, 1) })
	}, "1009 p done")
}
