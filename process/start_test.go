package process_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestNamesAndStartingTimes(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		say := func(p *P) error { log.Add(p, p.Number(), process.Running(sim) == p); return nil }
		process.Start(sim, "ship", say, process.At(5))
		process.Start(sim, "crane", say, process.Delay(5), process.Urgent())
		process.Start(sim, "ship", say, process.At(5), process.Priority(-1))
		process.Start(sim, "port", say, process.Unnumbered())
		process.New(sim, "ship", say)
	}, "0 port 0 true", "5 ship.1 1 true", "5 crane.0 0 true", "5 ship.0 0 true")
}

func TestADataProcessStartsAfreshEachTime(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		p := process.New(sim, "p", func(p *P) error { log.Add("begins"); return p.Hold(1) })
		for _, at := range []float64{1, 5} {
			sim.At(at, func() { log.Add(p.Done(), p.Activate(), p.Done()) })
		}
	}, "1 false <nil> false", "1 begins", "5 true <nil> false", "5 begins")
}

func TestActivateWithUnwindsTheOldFunction(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 1)
		third := func(*P) error { log.Add("third"); return nil }
		second := func(p *P) error {
			defer log.Add("second unwound")
			log.Add("second", r.InUse())
			log.Add("not reached", p.ActivateWith(third, process.Delay(1)))
			return nil
		}
		p := process.New(sim, "p", nil)
		_ = p.ActivateWith(func(p *P) error {
			defer log.Add("first unwound")
			_ = r.Request(p)
			return p.Hold(10)
		})
		sim.At(2, func() { log.Add(p.ActivateWith(second, process.At(3)), p.Status()) })
	}, "2 first unwound", "2 <nil> scheduled", "3 second 0", "3 second unwound", "4 third")
}

func TestCapping(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 0)
		start(sim, "p", func(p *P) {
			log.Add(p.Hold(-1, process.CapNow()), p.HoldUntil(0, process.CapNow()))
			log.Add(p.WithCapNow(func() error { _ = p.Hold(-2); return r.Request(p, process.Timeout(-1)) }))
		}, process.At(3))
	}, "3 <nil> <nil>", "3 timed out")
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		process.Start(sim, "p", holdFor(-1), process.Delay(-1))
		if err := sim.Run(t.Context()); err != nil || process.TotalsOf(sim).Finished != 1 {
			t.Errorf("Run = %v, %+v", err, process.TotalsOf(sim))
		}
	}, env.CapNow())
}

func TestInfiniteHoldsAndTimeoutsNeverFire(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 0)
		a := start(sim, "a", func(p *P) { log.Add(p.Hold(math.Inf(1))) })
		b := start(sim, "b", func(p *P) { log.Add(r.Request(p, process.Timeout(math.Inf(1)))) })
		sim.At(1, func() { log.Add(a.Status(), b.Status(), sim.Peek()) })
	}, "1 scheduled requesting +Inf")
}

func TestTimePerStatusAndItsReset(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		p := start(sim, "p", func(p *P) {
			p.SetMode("resting")
			_, _, _ = p.Hold(2), p.Passivate(), p.Hold(4)
		}, process.At(1))
		idle := process.New(sim, "idle", nil)
		show := func() {
			s := p.TimePerStatus()
			log.Add(p.Mode(), s.Of(process.Scheduled), s.Of(process.Passive), s.Of(process.Data), p.Activity(), idle.TimePerStatus().Of(process.Data))
		}
		sim.At(5, show)
		sim.At(6, func() { _ = p.Activate() })
		sim.At(7, sim.ResetStats)
		sim.At(12, show)
	}, "5 resting 3 2 0 2 5", "12 resting 3 0 2 6 5")
}

func TestMistakesNameTheirCause(t *testing.T) {
	for want, mistake := range map[string]func(p *P){
		"t=2 p (process/start_test.go:":                      func(p *P) { _ = p.Hold(-0.8) },
		"hold of -0.8: a duration cannot be negative":        func(p *P) { _ = p.Hold(-0.8) },
		"hold of NaN: it must be a number":                   func(p *P) { _ = p.Hold(math.NaN(), process.CapNow()) },
		"hold of NaN: dist.Exponential":                      func(p *P) { _ = p.Hold(dist.Exponential(p.Env().Stream("s"), -1).Sample()) },
		"hold at 1: that time is in the past":                func(p *P) { _ = p.HoldUntil(1) },
		"hold of -1":                                         func(p *P) { _ = p.WithCapNow(func() error { return nil }); _ = p.Hold(-1) },
		"Hold cannot use the option process.Timeout":         func(p *P) { _ = p.Hold(1, process.Timeout(1)) },
		"Cancel cannot use the option process.Urgent":        func(p *P) { _ = p.Cancel(process.Urgent()) },
		"New cannot use the option process.At":               func(p *P) { process.New(p.Env(), "q", nil, process.At(3)) },
		"got both process.At and process.Delay":              func(p *P) { _ = p.Activate(process.At(3), process.Delay(1)) },
		"q.0 has no function to run":                         func(p *P) { process.Start(p.Env(), "q", nil) },
		"ActivateWith needs a function":                      func(p *P) { _ = p.ActivateWith(nil) },
		"Passivate on q.0, which is not the running process": func(p *P) { _ = process.Start(p.Env(), "q", holdFor(1)).Passivate() },
		"cannot join itself":                                 func(p *P) { _ = process.Join(p, p) },
		"the process to join is nil":                         func(p *P) { _ = process.Join(p, nil) },
		"2-of: there are 0 members":                          func(p *P) { _, _ = process.JoinFirst(p, 2, nil) },
		"the event to wait for is nil":                       func(p *P) { _, _ = process.Await[int](p, nil) },
		"Select needs at least one case":                     func(p *P) { _, _ = process.Select(p) },
		"timeout of -1":                                      func(p *P) { _, _ = process.Select(p, process.After(-1)) },
		"Block needs a case":                                 func(p *P) { _ = process.Block(p, nil) },
	} {
		t.Run(want, func(t *testing.T) {
			simtest.Mistake(t, want, func(sim *env.Env) { start(sim, "p", mistake, process.At(2)) })
		})
	}
}
