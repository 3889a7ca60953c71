package resource_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestAReleaseAndATimeoutAtOneInstant(t *testing.T) {
	for name, c := range map[string]struct {
		holderPriority int
		want           []string
	}{
		"release first": {-1, []string{"15 first done", "25 second done"}},
		"timeout first": {1, []string{"5 first timed out", "15 second done"}},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.Story(t, func(sim *env.Env, log *Log) {
				r := resource.New(sim, "r", 1)
				start(sim, "holder", 0, func(p *P) { _, _ = r.Request(p), p.Hold(5, process.Priority(c.holderPriority)) })
				visitor(log, r, "first", 1, 10, process.Deadline(5))
				visitor(log, r, "second", 2, 10)
			}, c.want...)
		})
	}
}

func TestTimeoutOrderSettlesThatTie(t *testing.T) {
	for want, order := range map[string]process.Option{
		"6 p done": process.TimeoutOrder(1, false), "5 p timed out": process.TimeoutOrder(0, true),
	} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			r := resource.New(sim, "r", 0)
			sim.At(5, func() { _ = r.SetCapacity(1) })
			visitor(log, r, "p", 0, 1, process.Timeout(5), order)
		}, want)
	}
}

func TestAskingAgainAfterATimeoutOrRejection(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 1, resource.QueueSize(0))
		visitor(log, r, "holder", 0, 5)
		start(sim, "p", 1, func(p *P) {
			log.Add(r.Request(p), p.Failed())
			_ = r.SetQueueSize(1)
			log.Add(r.Request(p, process.Timeout(2)), p.Failed())
			log.Add(r.Request(p), p.Failed(), r.Held(p))
		})
	}, "1 rejected true", "3 timed out true", "5 holder done", "5 <nil> false 1")
}

func TestTheHeadHoldsOthersUpUnlessOvertaking(t *testing.T) {
	model := func(opts ...resource.Option) func(*env.Env, *Log) {
		return func(sim *env.Env, log *Log) {
			r := resource.New(sim, "r", 2, opts...)
			visitor(log, r, "big", 0, 1, resource.Amount(3), process.Timeout(5))
			visitor(log, r, "small", 1, 1)
			visitor(log, r, "urgent", 2, 1, process.Priority(-1))
		}
	}
	simtest.Story(t, model(), "3 urgent done", "5 big timed out", "6 small done")
	simtest.Story(t, model(resource.Overtaking()), "2 small done", "3 urgent done", "5 big timed out")
}

func TestDisplacementAndThePriorityRange(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 0, resource.QueueSize(3), resource.QueuePriorities(-2, 1), resource.StrictQueue())
		visitor(log, r, "a", 0, 1)
		visitor(log, r, "b", 0, 1, process.Priority(1))
		visitor(log, r, "c", 0, 1, process.Priority(1))
		visitor(log, r, "equal", 1, 1, process.Priority(1))
		visitor(log, r, "too big", 2, 1, resource.Amount(3))
		visitor(log, r, "out of range", 3, 1, process.Priority(-3))
		visitor(log, r, "d", 4, 1, process.Priority(-1), resource.Amount(2))
		sim.At(5, func() { log.Add(names(r.Waiters()), r.SetQueueSize(2), names(r.Waiters()), r.QueueSize()) })
	}, "1 equal rejected", "2 too big rejected", "3 out of range rejected", "4 c rejected", "4 b rejected", "5 [d a] <nil> [d] 2", "5 a rejected")
}

func TestChangingAPriorityWhileWaiting(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 1)
		big := visitor(log, r, "big", 0, 1, resource.Amount(2))
		visitor(log, r, "a", 1, 10)
		b := visitor(log, r, "b", 2, 10)
		sim.At(3, func() { b.SetPriority(-1); log.Add(names(r.Holders()), names(r.Waiters())) })
		sim.At(4, func() { big.SetPriority(1); log.Add(names(r.Waiters())) })
		sim.At(5, func() { big.SetPriority(0); log.Add(names(r.Waiters())) })
	}, "3 [b] [big a]", "4 [a big]", "5 [big a]", "13 b done")
}

func TestSeveralResourcesAtOnce(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, b := resource.New(sim, "a", 2), resource.New(sim, "b", 1)
		full := resource.New(sim, "full", 0, resource.QueueSize(0))
		visitor(log, b, "holder", 0, 5)
		start(sim, "all", 1, func(p *P) {
			log.Add(resource.RequestAll(p, []resource.Need{{Resource: a, Amount: 2}, {Resource: b, Amount: 1}}), a.Held(p), b.Held(p))
			_ = p.Hold(1)
		})
		start(sim, "any", 2, func(p *P) {
			log.Add("in use meanwhile", a.InUse())
			got, err := resource.RequestAny(p, resource.Group{full, b, a}.Needs(1))
			log.Add(got.Name(), err, a.Queued(), b.Queued())
			log.Add(process.Select(p, resource.RequestingAll(resource.Group{a, full}.Needs(1))))
			log.Add(a.Queued())
		})
	}, "2 in use meanwhile 0", "5 holder done", "5 <nil> 2 1", "6 a <nil> 0 0", "6 0 rejected", "6 0")
}

func TestFractionsAddUp(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 0.3)
		start(sim, "p", 0, func(p *P) {
			for range 3 {
				_ = r.Request(p, resource.Amount(0.1))
			}
			log.Add(r.ReleasePart(p, 0.3), r.InUse(), r.Available())
		})
	}, "0 <nil> 0 0.3")
}

func TestMistakes(t *testing.T) {
	newWith := func(o resource.Option) func(*P, *resource.Resource) {
		return func(p *P, _ *resource.Resource) { resource.New(p.Env(), "x", 1, o) }
	}
	schedule := func(period float64, times ...float64) func(*P, *resource.Resource) {
		return newWith(resource.CapacitySchedule(resource.Schedule{Times: times, Values: []float64{1, 2}, Period: period}))
	}
	for want, mistake := range map[string]func(p *P, r *resource.Resource){
		"resource x: a capacity of -1": func(p *P, _ *resource.Resource) { resource.New(p.Env(), "x", -1) },
		"a capacity of NaN":            func(_ *P, r *resource.Resource) { _ = r.SetCapacity(math.NaN()) },
		"a queue size of -1":           newWith(resource.QueueSize(-1)),
		"the lower number comes first": newWith(resource.QueuePriorities(1, 0)),
		"choose FIFO or LIFO":          newWith(resource.Preemptive(7)),
		"it has 1 times and 2 values":  schedule(0, 1),
		"time 1 is 1":                  schedule(0, 1, 1),
		"a period of 2":                schedule(2, 0, 2),
		"an amount of 0":               func(p *P, r *resource.Resource) { _ = r.Request(p, resource.Amount(0)) },
		"an amount of -1":              func(_ *P, r *resource.Resource) { r.Requesting(resource.Amount(-1)) },
		"the option process.Urgent":    func(p *P, r *resource.Resource) { _ = r.Request(p, process.Urgent()) },
		"the option process.Timeout":   func(_ *P, r *resource.Resource) { r.Requesting(process.Timeout(1)) },
		"both resource.Restart and":    func(p *P, r *resource.Resource) { _ = r.Request(p, resource.Restart(), resource.Forfeit()) },
		"a preemptible level of 1":     func(p *P, r *resource.Resource) { _ = r.Request(p, resource.Preemptible(1)) },
		"TimeoutOrder needs":           func(p *P, r *resource.Resource) { _ = r.Request(p, process.TimeoutOrder(1, true)) },
		"got a nil process":            func(_ *P, r *resource.Resource) { _ = r.Request(nil) },
		"which holds none of it":       func(p *P, r *resource.Resource) { _ = r.ReleaseAfter(p, 1) },
		"cannot release 2: it holds 1": func(p *P, r *resource.Resource) { _, _ = r.Request(p), r.ReleasePart(p, 2) },
		"it is not live":               func(p *P, r *resource.Resource) { _, _ = r.Request(p), r.Transfer(p, process.New(p.Env(), "q", nil)) },
		"no resource is named":         func(p *P, _ *resource.Resource) { _ = resource.RequestAll(p, nil) },
		"r is named twice": func(p *P, r *resource.Resource) {
			_, _ = resource.RequestAny(p, resource.Group{r, r}.Needs(1))
		},
		"stage 0 lacks": func(p *P, r *resource.Resource) { _ = resource.Interleave(p, []resource.Stage{{Resource: r}}) },
		"resource r: an amount of -2": func(p *P, r *resource.Resource) {
			_ = resource.Interleave(p, []resource.Stage{{Resource: r, Duration: dist.Constant(1), Amount: dist.Constant(-2)}})
		},
		"a level of 3":                 func(p *P, _ *resource.Resource) { resource.NewContainer(p.Env(), "c", 2, 3) },
		"only the options":             func(p *P, _ *resource.Resource) { resource.NewContainer(p.Env(), "c", 2, 0, resource.StrictQueue()) },
		"container c: an amount of -1": func(p *P, _ *resource.Resource) { _ = resource.NewContainer(p.Env(), "c", 2, 0).Put(p, -1) },
	} {
		t.Run(want, func(t *testing.T) {
			simtest.Mistake(t, want, func(sim *env.Env) {
				start(sim, "p", 0, func(p *P) { mistake(p, resource.New(sim, "r", 1)) })
			})
		})
	}
}

func TestARequestForSeveralThatIsRejectedDisplacesNobody(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, full := resource.New(sim, "a", 1, resource.QueueSize(1)), resource.New(sim, "full", 0, resource.QueueSize(0))
		visitor(log, a, "holder", 0, 5)
		visitor(log, a, "waiter", 0, 1)
		start(sim, "all", 1, func(p *P) {
			log.Add("all", resource.RequestAll(p, resource.Group{a, full}.Needs(1), process.Priority(-1)))
			log.Add(a.Stats().Rejected, full.Stats().Rejected)
		})
	}, "1 all rejected", "1 0 1", "5 holder done", "6 waiter done")
}
