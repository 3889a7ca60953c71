package resource_test

import (
	"fmt"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// dwindling has jobs of 5 arrive at 0 to 4, at a capacity of 3 that is cut to 1 at 4, and to 0 at 10.
func dwindling(log *Log) *resource.Resource {
	r := resource.New(log.Sim, "r", 3, resource.Preemptive(resource.FIFO), resource.FinishAtShiftEnd(),
		resource.CapacitySchedule(resource.Schedule{Times: []float64{4, 10}, Values: []float64{1, 0}}))
	for i := range 5 {
		visitor(log, r, fmt.Sprint("job", i), float64(i), 5)
	}
	return r
}

func TestJobsFinishAtTheEndOfAShift(t *testing.T) {
	simtest.Story(t, func(_ *env.Env, log *Log) { dwindling(log) }, "5 job0 done", "6 job1 done", "7 job2 done", "12 job3 done")
}

func TestAnUrgentJobTakesOnePlaceAfterACut(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := dwindling(log)
		visitor(log, r, "urgent", 4.5, 1, process.Priority(-1))
		visitor(log, r, "after closing", 11, 1, process.Priority(-1))
		sim.At(20, func() { log.Add(r.Stats().Preempted) })
	}, "5.5 urgent done", "6 job1 done", "7 job2 done", "7.5 job0 done", "12.5 job3 done", "20 1")
}

func TestSetCapacityLetsJobsFinishToo(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 1, resource.Preemptive(resource.FIFO), resource.FinishAtShiftEnd())
		visitor(log, r, "job", 0, 5, resource.Forfeit())
		sim.At(1, func() { _ = r.SetCapacity(0) })
	}, "5 job done")
}

func TestARequestThatEvictsNobodyWaitsByItsPriority(t *testing.T) {
	for _, rule := range []resource.Option{{}, resource.Overtaking()} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			r := resource.New(sim, "r", 1, resource.Preemptive(resource.FIFO), rule)
			visitor(log, r, "holder", 0, 5)
			visitor(log, r, "ordinary", 1, 1)
			visitor(log, r, "polite", 2, 1, process.Priority(-1), resource.EvictNobody())
			visitor(log, r, "victim", 10, 5)
			visitor(log, r, "urgent", 11, 2, process.Priority(-2))
			start(sim, "selecting", 12, func(p *P) {
				p.SetPriority(-1)
				log.Add(process.Select(p, r.Requesting(resource.EvictNobody()), process.After(9)))
			})
		}, "5 holder done", "6 polite done", "7 ordinary done", "13 urgent done", "13 0 <nil>", "17 victim done")
	}
}

func TestAVictimThatEvictsNobodyStillDoesNot(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 2, resource.Preemptive(resource.FIFO))
		visitor(log, r, "protected", 0, 1, resource.Preemptible(-9))
		polite := visitor(log, r, "polite", 0, 5, resource.EvictNobody())
		visitor(log, r, "urgent", 0.5, 9, process.Priority(-1))
		sim.At(0.75, func() { polite.SetPriority(-5) })
	}, "1 protected done", "5.5 polite done", "9.5 urgent done")
}
