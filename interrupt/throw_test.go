package interrupt_test

import (
	"errors"
	"io"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
)

type (
	P   = process.Process
	Log = simtest.Log
)

func start(sim *env.Env, name string, at float64, fn func(p *P)) *P {
	return process.Start(sim, name, func(p *P) error { fn(p); return nil }, process.At(at), process.Unnumbered())
}

func TestThrowsArriveInOrderAheadOfAllElse(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		ev := event.Timeout(sim, 9, "rang")
		target := start(sim, "target", 0, func(p *P) {
			thrown, _ := errors.AsType[*interrupt.Error](p.Hold(10))
			log.Add(thrown.From, thrown.Remaining, errors.Is(thrown, io.EOF), p.Failed())
			log.Add(process.Await(p, ev))
			log.Add(process.Await(p, ev))
		})
		start(sim, "boss", 4, func(*P) {
			process.Start(sim, "other", func(*P) error { log.Add("other"); return nil }, process.Priority(-1000), process.Urgent())
			_, _ = interrupt.Throw(target, io.EOF), interrupt.Throw(target, 2)
		})
	}, "4 boss 6 true true", "4  thrown by boss: 2", "4 other", "9 rang <nil>")
}

func TestATargetStartsFirst(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		target := start(sim, "target", 3, func(p *P) { log.Add("started"); log.Add(p.Hold(1)); log.Add(p.Hold(1)) })
		_, _ = interrupt.Throw(target, 1), interrupt.Throw(target, 2)
	}, "3 started", "3 thrown: 1", "3 thrown: 2")
}

func TestAThrowDoesNotReachTheNextLife(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		target := start(sim, "target", 0, func(p *P) { log.Add(p.Hold(5)) })
		sim.At(1, func() { _, _, _ = interrupt.Throw(target, 1), target.Cancel(), target.Activate() })
		sim.At(9, func() { log.Add(interrupt.Throw(target, 2)) })
	}, "6 <nil>", "9 <nil>")
}

func TestAFrozenTargetLearnsOfItWhenResumed(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		target := start(sim, "target", 0, func(p *P) { log.Add(p.Hold(50)); log.Add(p.Hold(50)) })
		sim.At(1, func() { _, _, _ = target.Interrupt(), interrupt.Throw(target, 1), interrupt.Throw(target, 2) })
		sim.At(7, func() { _ = target.Resume() })
	}, "7 thrown: 1", "7 thrown: 2")
}
