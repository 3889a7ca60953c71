package interrupt_test

import (
	"errors"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func say(log *Log, text string, d float64) process.Func {
	return func(p *P) error {
		log.Add(p, text)
		err := p.Hold(d)
		log.Add(p, text, "over")
		return err
	}
}

func TestSendingAndThenTrappingIsNoHit(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		bell := interrupt.NewSignal(sim, "bell")
		start(sim, "p", 0, func(p *P) {
			_, _, _ = interrupt.Send(bell), interrupt.SendAfter(7, bell), interrupt.Trap(p, nil, bell)
			log.Add(p.Hold(5))
			log.Add(p.Hold(5))
		})
	}, "5 <nil>", "7 <nil>")
}

func TestSeveralSignalsAtOnceNestInOrder(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, b := interrupt.NewSignal(sim, "a"), interrupt.NewSignal(sim, "b")
		for _, name := range []string{"p", "q"} {
			start(sim, name, 0, func(p *P) {
				_, _ = interrupt.Trap(p, say(log, "replaced", 0), a, b), interrupt.Trap(p, say(log, "a", 9), a)
				_, _ = interrupt.Trap(p, say(log, "b", 1), b), p.Hold(100)
			})
		}
		sim.At(1, func() { _ = interrupt.Send(a, b) })
	}, "1 p a", "1 q a", "1 p b", "1 q b", "2 p b over", "2 p a over", "2 q b over", "2 q a over")
}

func TestAnUninterruptibleHandlerMissesSignalsOnlyWhileItRuns(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		bell := interrupt.NewSignal(sim, "bell")
		start(sim, "p", 0, func(p *P) {
			_ = interrupt.TrapUninterruptible(p, say(log, "packs", 2), bell)
			_, _ = interrupt.Wait(p), interrupt.Wait(p)
			interrupt.Untrap(p, bell)
			log.Add(interrupt.Wait(p, process.Timeout(9)))
		})
		for _, at := range []float64{1, 2, 4, 8} {
			_ = interrupt.SendAfter(at, bell)
		}
	}, "1 p packs", "3 p packs over", "4 p packs", "6 p packs over", "15 timed out")
}

func TestWhoMissesASignal(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		bell, closed := interrupt.NewSignal(sim, "bell"), resource.New(sim, "closed", 0)
		listen := func(name string, block func(p *P) error) *P {
			return start(sim, name, 0, func(p *P) {
				_ = interrupt.Trap(p, func(*P) error { return errors.New("hit") }, bell)
				log.Add(name, block(p), p.Failed())
			})
		}
		listen("holding", func(p *P) error { return p.Hold(5) })
		listen("in line", func(p *P) error { return closed.Request(p, process.Timeout(5)) })
		listen("selecting", func(p *P) error { return process.Block(p, interrupt.Receiving(bell)) })
		listen("ended", func(*P) error { return nil })
		frozen := listen("frozen", func(p *P) error { return p.Hold(5) })
		sim.At(1, func() { _, _ = frozen.Interrupt(), interrupt.Send(bell) })
		sim.At(2, func() { _ = frozen.Resume() })
	}, "0 ended <nil> false", "1 holding hit true", "1 selecting hit true", "5 in line timed out true", "6 frozen <nil> false")
}

func TestMistakes(t *testing.T) {
	for want, mistake := range map[string]func(p *P, s *interrupt.Signal){
		"at least one signal": func(p *P, _ *interrupt.Signal) { _ = interrupt.Trap(p, nil) },
		"a signal is nil":     func(p *P, _ *interrupt.Signal) { _ = interrupt.Trap(p, nil, nil) },
		"signal delay of -1":  func(_ *P, s *interrupt.Signal) { _ = interrupt.SendAfter(-1, s) },
		"which is data":       func(p *P, s *interrupt.Signal) { _ = interrupt.Trap(process.New(p.Env(), "q", nil), nil, s) },
	} {
		t.Run(want, func(t *testing.T) {
			simtest.Mistake(t, want, func(sim *env.Env) { start(sim, "p", 0, func(p *P) { mistake(p, interrupt.NewSignal(sim, "s")) }) })
		})
	}
}
