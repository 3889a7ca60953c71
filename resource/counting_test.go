package resource_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestAWaiterInSeveralLinesCountsInEach(t *testing.T) {
	model := func(ask func(p *P, a, b *resource.Resource)) func(*env.Env, *Log) {
		return func(sim *env.Env, log *Log) {
			a, b := resource.New(sim, "a", 0), resource.New(sim, "b", 0)
			start(sim, "p", 0, func(p *P) {
				ask(p, a, b)
				log.Add(a.Stats().QueueLength.Area, b.Stats().QueueLength.Area, a.Stats().Abandoned, b.Stats().Abandoned)
			})
			sim.At(3, func() { _ = a.SetCapacity(1) })
		}
	}
	requestAny := func(timeout float64) func(*P, *resource.Resource, *resource.Resource) {
		return func(p *P, a, b *resource.Resource) {
			_, _ = resource.RequestAny(p, []resource.Need{{Resource: a, Amount: 1}, {Resource: b, Amount: 1}}, process.Timeout(timeout))
		}
	}
	simtest.Story(t, model(requestAny(2)), "2 2 2 1 1")
	simtest.Story(t, model(requestAny(9)), "3 3 3 0 0")
	simtest.Story(t, model(func(p *P, a, b *resource.Resource) { _, _ = process.Select(p, a.Requesting(), b.Requesting()) }), "3 3 3 0 1")
}

func TestOvertimeRaisesUtilizationAboveOne(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 1)
		visitor(log, r, "job", 0, 3)
		sim.At(2, func() { _ = r.SetCapacity(0) })
		sim.At(4, func() { log.Add(r.Stats().Utilization) })
	}, "3 job done", "4 1.5")
}
