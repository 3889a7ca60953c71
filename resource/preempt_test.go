package resource_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func preemptive(sim *env.Env, name string, capacity float64, opts ...resource.Option) *resource.Resource {
	return resource.New(sim, name, capacity, append(opts, resource.Preemptive(resource.FIFO))...)
}

func TestOnlyAsManyAreEvictedAsNeeded(t *testing.T) {
	for order, want := range map[resource.Order]string{resource.FIFO: "2 [lax0 lax1] 10", resource.LIFO: "2 [lax3 lax4] 10"} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			r := resource.New(sim, "r", 10, resource.Preemptive(order))
			for i := range 5 {
				start(sim, fmt.Sprint("lax", i), 0, func(p *P) { _, _ = r.Request(p), p.Passivate() })
			}
			start(sim, "urgent", 1, func(p *P) { _, _ = r.Request(p, resource.Amount(7), process.Priority(-1)), p.Hold(5) })
			sim.At(2, func() { log.Add(names(r.Waiters()), r.InUse()) })
		}, want)
	}
}

func TestResumeRestartForfeitAndLevels(t *testing.T) {
	for want, terms := range map[[2]string]process.Option{
		{"7 urgent done", "13 lax done"}:            {},
		{"7 urgent done", "17 lax done"}:            resource.Restart(),
		{"4 lax lost r to urgent", "7 urgent done"}: resource.Forfeit(),
		{"10 lax done", "13 urgent done"}:           resource.Preemptible(-1),
	} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			r := preemptive(sim, "r", 1)
			visitor(log, r, "lax", 0, 10, terms)
			visitor(log, r, "urgent", 4, 3, process.Priority(-1))
		}, want[:]...)
	}
}

func TestAForfeitSaysWhatWasLeft(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := preemptive(sim, "r", 1)
		start(sim, "p", 0, func(p *P) {
			_ = r.Request(p, resource.Forfeit())
			lost, _ := errors.AsType[*resource.PreemptedError](p.Hold(10))
			log.Add(lost, lost.Remaining, lost.Resource == r, r.Held(p), r.Queued())
		})
		sim.At(4, func() { _ = r.SetCapacity(0) })
	}, "4 lost r to a cut in capacity 6 true 0 0")
}

func TestAVictimStaysStoppedWhateverBecomesOfItsOtherWait(t *testing.T) {
	for want, timeout := range map[string]float64{"12 <nil> 1 1": 20, "12 timed out 1 0": 3} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			a, b := preemptive(sim, "a", 1), resource.New(sim, "b", 1)
			visitor(log, b, "at b", 0, 5)
			p := start(sim, "p", 1, func(p *P) {
				_ = a.Request(p)
				log.Add(b.Request(p, process.Timeout(timeout)), a.Held(p), b.Held(p))
			})
			visitor(log, a, "urgent", 2, 10, process.Priority(-1))
			sim.At(6, func() { log.Add(p.Status()) })
		}, "5 at b done", "6 requesting", "12 urgent done", want)
	}
}

func TestAHolderThatCutsTheCapacityEvictsItself(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := preemptive(sim, "r", 1)
		start(sim, "p", 0, func(p *P) {
			_ = r.Request(p)
			log.Add(r.SetCapacity(0), r.Held(p))
			log.Add(p.Hold(2))
		})
		sim.At(5, func() { log.Add(names(r.Waiters()), r.SetCapacity(1)) })
	}, "5 [p] <nil>", "5 <nil> 1", "7 <nil>")
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := preemptive(sim, "r", 1, resource.QueueSize(0), resource.StrictQueue())
		start(sim, "p", 0, func(p *P) { log.Add(r.Request(p), r.SetCapacity(0), p.Hold(1)) })
	}, "1 <nil> rejected <nil>")
}

func TestASignalAndAnEvictionAtOneInstant(t *testing.T) {
	model := func(signalFirst bool) func(*env.Env, *Log) {
		return func(sim *env.Env, log *Log) {
			r, bell := preemptive(sim, "r", 1), interrupt.NewSignal(sim, "bell")
			start(sim, "p", 0, func(p *P) {
				_ = interrupt.Trap(p, func(p *P) error { log.Add("handler"); return p.Hold(1) }, bell)
				_ = r.Request(p)
				log.Add(p.Hold(10))
			})
			if signalFirst {
				_ = interrupt.SendAfter(5, bell)
			}
			visitor(log, r, "urgent", 5, 3, process.Priority(-1))
			if !signalFirst {
				_ = interrupt.SendAfter(5, bell)
			}
		}
	}
	simtest.Story(t, model(true), "5 handler", "8 urgent done", "9 <nil>")
	simtest.Story(t, model(false), "8 urgent done", "13 <nil>")
}

func TestWhatAnEvictionFreesBeyondItsNeed(t *testing.T) {
	model := func(terms process.Option, opts ...resource.Option) func(*env.Env, *Log) {
		return func(sim *env.Env, log *Log) {
			r := preemptive(sim, "r", 3, append(opts, resource.StrictQueue())...)
			start(sim, "big", 0, func(p *P) { _, _ = r.Request(p, resource.Amount(3), terms), p.Passivate() })
			start(sim, "small", 1, func(p *P) { log.Add(r.Request(p)) })
			start(sim, "urgent", 2, func(p *P) { _, _ = r.Request(p, process.Priority(-1)), p.Hold(5) })
		}
	}
	simtest.Story(t, model(process.Option{}), "7 <nil>")
	simtest.Story(t, model(process.Option{}, resource.Overtaking()), "2 <nil>")
	simtest.Story(t, model(resource.Forfeit()), "2 <nil>")

	simtest.Story(t, func(sim *env.Env, log *Log) { // with no holder left, nothing else would offer it
		r := preemptive(sim, "r", 3, resource.StrictQueue())
		start(sim, "big", 0, func(p *P) { _, _ = r.Request(p, resource.Amount(3)), p.Passivate() })
		start(sim, "small", 1, func(p *P) { log.Add(r.Request(p)) })
		sim.At(2, func() { _ = r.SetCapacity(2) })
	}, "2 <nil>")
}

func TestAGrantOvertakenByALossIsGivenBack(t *testing.T) {
	for _, ask := range []func(*P, *resource.Resource) error{
		func(p *P, b *resource.Resource) error { return b.Request(p) },
		func(p *P, b *resource.Resource) error { return b.Request(p, process.Timeout(9)) },
		func(p *P, b *resource.Resource) error { _, err := process.Select(p, b.Requesting()); return err },
	} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			a, b := preemptive(sim, "a", 1), resource.New(sim, "b", 0)
			start(sim, "p", 0, func(p *P) { log.Add(a.Request(p, resource.Forfeit()), ask(p, b), b.InUse(), p.Hold(1)) })
			sim.At(1, func() { _, _ = b.SetCapacity(1), a.SetCapacity(0) })
		}, "2 <nil> lost a to a cut in capacity 0 <nil>")
	}
}

func TestAFrozenVictimIsPassedOver(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := preemptive(sim, "r", 1)
		lax := visitor(log, r, "lax", 0, 10)
		visitor(log, r, "urgent", 1, 2, process.Priority(-1))
		visitor(log, r, "next", 1, 4)
		sim.At(2, func() { _ = lax.Interrupt() })
		sim.At(4, func() { log.Add(lax.Resume(), lax.Status(), lax.Remaining()) })
	}, "3 urgent done", "4 <nil> requesting 9", "7 next done", "16 lax done")
}

func TestAVictimThatIsToldToMoveOnLeavesTheLine(t *testing.T) {
	for want, tell := range map[string]func(*P) error{
		"2 lax aborted by another process": func(p *P) error { return p.Activate() },
		"2 lax thrown: go":                 func(p *P) error { return interrupt.Throw(p, "go") },
	} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			r := preemptive(sim, "r", 1)
			lax := visitor(log, r, "lax", 0, 10)
			visitor(log, r, "urgent", 1, 2, process.Priority(-1))
			sim.At(2, func() { _ = tell(lax) })
			sim.At(4, func() { log.Add(r.InUse(), r.Queued()) })
		}, want, "3 urgent done", "4 0 0")
	}
}

func TestARestartEndsAtTheSameTimeWithAndWithoutAnObserver(t *testing.T) {
	end := func(opts ...env.Option) float64 {
		sim := env.New(opts...)
		defer sim.Close()
		log, r := &Log{Sim: sim}, preemptive(sim, "r", 1)
		visitor(log, r, "victim", 0.1, 0.2, resource.Restart())
		visitor(log, r, "urgent", 0.125, 0.125, process.Priority(-1))
		if err := sim.Run(t.Context()); err != nil {
			t.Error(err)
		}
		return sim.Now()
	}
	if plain, observed := end(), end(env.Observe(func(env.Record) {})); plain != observed {
		t.Errorf("it ends at %v, but at %v when observed", plain, observed)
	}
}
