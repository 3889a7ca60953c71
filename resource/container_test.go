package resource_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestNobodyPassesTheHeadOfAContainersLines(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		c := resource.NewContainer(sim, "c", 10, 4)
		start(sim, "big", 0, func(p *P) { log.Add("got 6", c.Get(p, 6)) })
		start(sim, "small", 0, func(p *P) { log.Add("got 1", c.Get(p, 1)) })
		start(sim, "truck", 1, func(p *P) { log.Add("put 8", c.Put(p, 8), c.Level()) })
		sim.At(2, func() { log.Add(c.TryGet(1), c.TryPut(2)) })
		start(sim, "late", 3, func(p *P) { log.Add(c.Get(p, 5, process.Timeout(1))) })
		sim.At(4, func() { s := c.Stats(); log.Add(s.Level.Mean, s.GetWait.Sum, s.PutWait.Count) })
	}, "2 false false", "4 4 0 0", "4 timed out")
}

func TestADepartureLetsTheNextIn(t *testing.T) {
	model := func(opts ...resource.Option) func(*env.Env, *Log) {
		return func(sim *env.Env, log *Log) {
			c := resource.NewContainer(sim, "c", 10, 4, opts...)
			start(sim, "big", 0, func(p *P) { log.Add("big", c.Get(p, 6, process.Timeout(2))) })
			start(sim, "small", 0, func(p *P) { log.Add("small", c.Get(p, 3)) })
			start(sim, "truck", 1, func(p *P) { log.Add("truck", c.Put(p, 9), c.Level()) })
			sim.At(4, func() { s := c.Stats(); log.Add(s.Level.Mean, s.GetWait.Sum, c.TryPut(0), c.TryGet(10), c.Level()) })
		}
	}
	simtest.Story(t, model(), "2 big timed out", "2 small <nil>", "2 truck <nil> 10", "4 7 2 true true 0")
	simtest.Story(t, model(resource.Overtaking()), "0 small <nil>", "1 big <nil>", "1 truck <nil> 4", "4 3.25 1 true false 4")
}
