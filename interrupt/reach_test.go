package interrupt_test

import (
	"errors"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/store"
)

func TestASignalDoesNotWakeASleeperOrAnAwaiter(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		bell := interrupt.NewSignal(sim, "bell")
		hit := func(p *P) error { log.Add(p, "is hit"); return nil }
		sleeper := start(sim, "sleeper", 0, func(p *P) { log.Add(p, interrupt.Trap(p, hit, bell), p.Passivate()) })
		start(sim, "awaiter", 0, func(p *P) {
			_ = interrupt.Trap(p, hit, bell)
			log.Add(process.Await(p, event.Timeout(sim, 4, "rang")))
		})
		_ = interrupt.SendAfter(1, bell)
		sim.At(3, func() { _ = sleeper.Activate() })
	}, "3 sleeper <nil> <nil>", "4 rang <nil>")
}

func TestUntrapLeavesTheOtherSignals(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, b, c := interrupt.NewSignal(sim, "a"), interrupt.NewSignal(sim, "b"), interrupt.NewSignal(sim, "c")
		start(sim, "p", 0, func(p *P) {
			_ = interrupt.Trap(p, nil, a, b, c)
			log.Add(interrupt.Wait(p))
			interrupt.Untrap(p, a, b)
			log.Add(interrupt.Wait(p))
		})
		_, _, _ = interrupt.SendAfter(1, b), interrupt.SendAfter(2, a, b), interrupt.SendAfter(3, a, c)
	}, "1 <nil>", "3 <nil>")
}

func TestATrapWorksAgainAfterABatch(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		bell := interrupt.NewSignal(sim, "bell")
		ferry := store.NewBatcher(sim, "ferry", store.Batching[int]{Size: 1}, func(p *P, _ []int) error { return p.Hold(4) })
		start(sim, "p", 0, func(p *P) {
			_ = interrupt.Trap(p, nil, bell)
			log.Add(ferry.Enter(p, 0))
			log.Add(p.Hold(100))
		})
		_, _ = interrupt.SendAfter(2, bell), interrupt.SendAfter(6, bell)
	}, "4 <nil>", "6 <nil>")
}

func TestASelectLeavesALineOnASignal(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		bell, desk := interrupt.NewSignal(sim, "bell"), resource.New(sim, "desk", 0)
		start(sim, "p", 0, func(p *P) {
			which, err := process.Select(p, desk.Requesting(), interrupt.Receiving(bell))
			log.Add(which, err, desk.Queued())
		})
		_ = interrupt.SendAfter(2, bell)
	}, "2 1 <nil> 0")
}

func TestAThrowHasArrivedAfterAHoldOfZero(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		target := start(sim, "target", 0, func(p *P) {
			thrown, ok := errors.AsType[*interrupt.Error](p.Hold(9))
			log.Add("caught", ok, thrown.Cause)
		})
		start(sim, "thrower", 2, func(p *P) {
			log.Add(interrupt.Throw(target, nil), target.Done())
			log.Add(p.Hold(0), target.Done())
		})
	}, "2 <nil> false", "2 caught true <nil>", "2 <nil> true")
}

func TestAThrowReachesAnUninterruptibleHandler(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		bell := interrupt.NewSignal(sim, "bell")
		p := start(sim, "p", 0, func(p *P) {
			_ = interrupt.TrapUninterruptible(p, func(p *P) error { return p.Hold(9) }, bell)
			log.Add(interrupt.Wait(p))
		})
		_ = interrupt.SendAfter(1, bell)
		sim.At(2, func() { _ = interrupt.Throw(p, "fire") })
	}, "2 thrown: fire")
}

func TestAnUnhandledThrowEndsTheRun(t *testing.T) {
	simtest.Mistake(t, "nobody was waiting for", func(sim *env.Env) {
		_ = interrupt.Throw(process.Start(sim, "p", func(p *P) error { return p.Hold(1) }), "jam")
	})
}
