package resource_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestAQueueSizeFollowsItsSchedule(t *testing.T) {
	model := func(opts ...resource.Option) func(*env.Env, *Log) {
		return func(sim *env.Env, log *Log) {
			sizes := resource.Schedule{Times: []float64{0, 4}, Values: []float64{2, 1}, Period: 10}
			r := resource.New(sim, "r", 0, append(opts, resource.QueueSizeSchedule(sizes))...)
			visitor(log, r, "a", 1, 1)
			visitor(log, r, "b", 2, 1)
			visitor(log, r, "c", 5, 1)
			visitor(log, r, "d", 11, 1)
			for _, at := range []float64{6, 12} {
				sim.At(at, func() { log.Add(r.QueueSize(), r.Queued()) })
			}
			sim.At(13, sim.Stop)
		}
	}
	simtest.Story(t, model(), "5 c rejected", "6 1 2", "11 d rejected", "12 2 2")
	simtest.Story(t, model(resource.StrictQueue()), "4 b rejected", "5 c rejected", "6 1 1", "12 2 2")
}

func TestAVictimOverfillsTheQueueUnlessItIsStrict(t *testing.T) {
	model := func(opts ...resource.Option) func(*env.Env, *Log) {
		return func(sim *env.Env, log *Log) {
			r := preemptive(sim, "r", 1, append(opts, resource.QueueSize(1))...)
			process.OnEnd(sim, func(l process.Life) { log.Add(l.Process, l.Err) })
			for i, priority := range []int{0, 0, -1} {
				process.Start(sim, "job", func(p *P) error {
					if err := r.Request(p); err != nil {
						return err
					}
					return p.Hold(4)
				}, process.At(float64(i)), process.DefaultPriority(priority))
			}
			sim.At(3, func() { log.Add("queued", r.Queued(), "unfinished", process.TotalsOf(sim).Unfinished) })
		}
	}
	simtest.Story(t, model(), "3 queued 2 unfinished 0", "6 job.2 <nil>", "8 job.0 <nil>", "12 job.1 <nil>")
	simtest.Story(t, model(resource.StrictQueue()), "2 job.0 rejected", "3 queued 1 unfinished 1", "6 job.2 <nil>", "10 job.1 <nil>")
}

func TestQueuePrioritiesGuardTheLineAndNotTheServer(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 1, resource.QueuePriorities(math.MinInt, -2))
		visitor(log, r, "walks in", 0, 5)
		visitor(log, r, "too lax", 1, 1, process.Priority(-1))
		visitor(log, r, "at the bound", 2, 1, process.Priority(-2))
		visitor(log, r, "far within", 3, 1, process.Priority(-1000))
	}, "1 too lax rejected", "5 walks in done", "6 far within done", "7 at the bound done")
}

func TestEachMemberOfAGroupHasItsOwnQueueAndSchedule(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		opening := resource.Schedule{Times: []float64{5}, Values: []float64{1}}
		for _, r := range resource.NewGroup(sim, []string{"x", "y"}, 0, resource.QueueSize(1), resource.CapacitySchedule(opening)) {
			visitor(log, r, r.Name()+"1", 0, 1)
			visitor(log, r, r.Name()+"2", 1, 1)
		}
	}, "1 x2 rejected", "1 y2 rejected", "6 x1 done", "6 y1 done")
}
