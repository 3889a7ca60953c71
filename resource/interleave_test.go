package resource_test

import (
	"fmt"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func pass(log *Log, name string, stages []resource.Stage, opts ...process.Option) *P {
	return start(log.Sim, name, 0, func(p *P) { log.Add(name, resource.Interleave(p, stages, opts...)) })
}

func TestRoomIsDerivedFromOtherUsersAndChangingSizes(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, b := resource.New(sim, "a", 1), resource.New(sim, "b", 1, resource.QueueSize(0))
		visitor(log, b, "outsider", 0, 20)
		for i := range 2 {
			pass(log, fmt.Sprint("p", i), resource.Group{a, b}.Stages(dist.Constant(1)))
		}
		show := func() { log.Add(names(a.Holders()), names(b.Waiters()), names(b.Holders())) }
		sim.At(4, show)
		sim.At(5, func() { _ = b.SetQueueSize(1); show() })
		sim.At(10, func() { _ = b.SetCapacity(2); show() })
	}, "4 [p0] [] [outsider]", "5 [p1] [p0] [outsider]", "10 [] [p1] [outsider p0]", "11 p0 <nil>", "12 p1 <nil>", "20 outsider done")
}

func TestAmountsAndRepeatedStages(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, b, two := resource.New(sim, "a", 3), resource.New(sim, "b", 3), dist.Constant(2)
		pass(log, "p", []resource.Stage{{Resource: a, Duration: two}, {Resource: a, Duration: two, Amount: dist.Constant(3)}, {Resource: b, Duration: two}}, resource.Amount(2))
		for _, at := range []float64{1, 3, 5, 7} {
			sim.At(at, func() { log.Add(a.InUse(), b.InUse()) })
		}
	}, "1 2 0", "3 3 0", "5 0 2", "6 p <nil>", "7 0 0")
}

func TestAnAbortedInterleaveHoldsNothing(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		g := resource.Group{resource.New(sim, "a", 1), resource.New(sim, "b", 0, resource.QueueSize(0))}
		p := start(sim, "p", 0, func(p *P) { log.Add(resource.Interleave(p, g.Stages(dist.Constant(1))), g[0].InUse()) })
		sim.At(3, func() { _ = interrupt.Throw(p, nil) })
	}, "3 thrown 0")
}
