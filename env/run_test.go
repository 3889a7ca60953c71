package env_test

import (
	"bytes"
	"context"
	"errors"
	"iter"
	"math"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

func TestRunUntilLeavesOutItsEnd(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		log := &simtest.Log{Sim: sim}
		process.Start(sim, "p", ticking(1, func() { log.Add("tick") }))
		for range 2 {
			must(t, sim.RunUntil(t.Context(), 3))
			logged(t, log, "1 tick", "2 tick")
			equal(t, sim.Now(), 3)
		}
		must(t, sim.RunUntil(t.Context(), 3.5))
		logged(t, log, "1 tick", "2 tick", "3 tick")
		equal(t, sim.Now(), 3.5)
	})
}

func TestABadRunIsRefusedAndHarmless(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		must(t, sim.RunUntil(t.Context(), 5))
		fails(t, sim.RunUntil(t.Context(), 4), nil, "run until 4", "run_test.go")
		fails(t, sim.RunUntil(t.Context(), math.NaN()), nil, "run until NaN")
		var none context.Context
		fails(t, sim.Run(none), nil, "context")
		must(t, sim.RunUntil(t.Context(), 6))
	})
}

func TestStepRunsOneEntry(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		process.Start(sim, "p", func(p *process.Process) error { return errors.Join(p.Hold(0), p.Hold(2)) })
		log := &simtest.Log{Sim: sim}
		for range 4 {
			log.Add(sim.Step(t.Context()))
		}
		logged(t, log, "0 true <nil>", "0 true <nil>", "2 true <nil>", "2 false <nil>")
	}, env.WaitForInput())
}

func TestStop(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		log := &simtest.Log{Sim: sim}
		sim.At(2, func() { sim.Stop(); log.Add("stopping") })
		sim.At(2, func() { log.Add("next") })
		sim.Stop()
		for range 3 {
			must(t, sim.RunUntil(t.Context(), 9))
			log.Add(sim.Stopped())
		}
		logged(t, log, "0 true", "2 stopping", "2 true", "2 next", "9 false")
	})
}

func TestRunAndCloseFromInsideAreRefused(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		var errs []error
		try := func() {
			_, err := sim.Step(t.Context())
			errs = append(errs, err, sim.Run(t.Context()), sim.Close())
		}
		sim.After(1, try)
		must(t, sim.Post(try))
		body := func(p *process.Process) error { defer try(); try(); return p.Passivate() }
		canceled := process.Start(sim, "canceled", body)
		process.Start(sim, "closed", body)
		must(t, sim.Run(t.Context()))
		must(t, errors.Join(canceled.Cancel(), sim.Close()))
		equal(t, len(errs), 18)
		for _, err := range errs {
			fails(t, err, env.ErrRunning)
		}
	})
}

func TestOnlyOneGoroutineRunsAtATime(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		const rivals = 8
		results := make(chan error)
		var all sync.WaitGroup
		for range rivals {
			all.Go(func() { results <- sim.Run(t.Context()) })
		}
		for range rivals - 1 {
			fails(t, <-results, env.ErrRunning)
		}
		fails(t, sim.Close(), env.ErrRunning)
		sim.Stop()
		must(t, <-results)
		all.Wait()
	}, env.WaitForInput())
}

func TestARunThatEndsEveryProcessKeepsNoGoroutine(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		sim := env.New(engine)
		for range 1500 { // more than are kept for reuse
			process.Start(sim, "p", func(p *process.Process) error { return p.Hold(1) })
		}
		must(t, sim.Run(t.Context()))
		equal(t, process.TotalsOf(sim).Finished, 1500)
	})
}

func TestCloseUnwindsEveryStatusInOrderOfActivation(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		sim := env.New(engine)
		log := &simtest.Log{Sim: sim}
		desk := resource.New(sim, "desk", 1, resource.Preemptive(resource.FIFO))
		shelf, light := store.New[int](sim, "shelf"), state.New(sim, "light", false)
		bell := interrupt.NewSignal(sim, "bell")
		var all []*process.Process
		start := func(name string, fn process.Func, opts ...process.Option) *process.Process {
			p := process.Start(sim, name, func(p *process.Process) error {
				defer log.Add(name)
				err := fn(p)
				log.Add(name, "went on")
				return err
			}, opts...)
			all = append(all, p)
			return p
		}
		use := func(p *process.Process) error { defer desk.Release(p); _ = desk.Request(p); return p.Hold(99) }
		start("holder", use, process.Delay(1), process.DefaultPriority(-1))
		start("evicted", use)
		start("in line", use, process.Delay(2))
		start("passive", sleeper)
		start("getter", func(p *process.Process) error { _, err := shelf.Get(p); return err })
		start("waiter", func(p *process.Process) error { return light.Wait(p, true) })
		start("joiner", func(p *process.Process) error { return process.Join(p, all[0]) })
		start("selector", func(p *process.Process) error {
			_, err := process.Select(p, process.Awaiting(event.New[int](sim, "never")), process.After(99))
			return err
		})
		start("handler", func(p *process.Process) error { _ = interrupt.Trap(p, sleeper, bell); return p.Hold(99) })
		frozen := start("frozen", ticking(99, nothing))
		start("unstarted", sleeper, process.Delay(99))
		start("standby", func(p *process.Process) error { _ = p.Hold(4); return p.Standby() })
		all = append(all, process.New(sim, "data", sleeper))
		sim.At(3, func() { _, _ = frozen.Interrupt(), interrupt.Send(bell) })
		must(t, sim.RunUntil(t.Context(), 5))
		statuses := map[process.Status]bool{}
		for _, p := range all {
			statuses[p.Status()] = true
		}
		equal(t, len(statuses), 7) // all but current
		before := desk.Stats()

		must(t, sim.Close())
		must(t, sim.Close())
		logged(t, log, "5 holder", "5 evicted", "5 in line", "5 passive", "5 getter", "5 waiter", "5 joiner",
			"5 selector", "5 handler", "5 frozen", "5 standby")
		for _, p := range all {
			equal(t, p.Status(), process.Data)
		}
		equal(t, desk.Stats().Served, before.Served)
		equal(t, desk.Stats().Utilization, before.Utilization)
	})
}

func TestCloseCopesWithHostileDeferredFunctions(t *testing.T) {
	type others struct {
		before, after *process.Process
		desk          *resource.Resource
	}
	forever := func(fn func()) {
		for {
			fn()
		}
	}
	for name, c := range map[string]struct {
		deferred func(p *process.Process, o others)
		want     error
	}{
		"recovers":             {deferred: func(*process.Process, others) { _ = recover() }},
		"holds in a loop":      {deferred: func(p *process.Process, _ others) { forever(func() { _ = p.Hold(1) }) }},
		"passivates in a loop": {deferred: func(p *process.Process, _ others) { forever(func() { _ = p.Passivate() }) }},
		"requests in a loop":   {deferred: func(p *process.Process, o others) { forever(func() { _ = o.desk.Request(p) }) }},
		"blocks on another":    {deferred: func(_ *process.Process, o others) { forever(func() { _ = o.after.Hold(1) }) }},
		"joins":                {deferred: func(p *process.Process, o others) { _ = process.Join(p, o.after) }},
		"starts processes":     {deferred: func(p *process.Process, _ others) { process.Start(p.Env(), "heir", sleeper) }},
		"schedules callbacks":  {deferred: func(p *process.Process, _ others) { p.Env().After(0, func() { panic("ran") }) }},
		"activates others":     {deferred: func(_ *process.Process, o others) { _, _ = o.before.Activate(), o.after.Activate() }},
		"restarts everyone": {deferred: func(p *process.Process, o others) {
			_, _, _ = o.before.ActivateWith(sleeper), o.after.ActivateWith(sleeper), p.ActivateWith(sleeper)
		}},
		"cancels everyone": {deferred: func(p *process.Process, o others) { _, _, _ = o.before.Cancel(), o.after.Cancel(), p.Cancel() }},
		"interrupts":       {deferred: func(_ *process.Process, o others) { _, _ = o.after.Interrupt(), interrupt.Throw(o.after, 1) }},
		"asks who is left": {deferred: func(p *process.Process, _ others) { process.Stalled(p.Env()) }},
		"exits":            {deferred: func(*process.Process, others) { runtime.Goexit() }, want: env.ErrGoexit},
		"panics":           {deferred: func(*process.Process, others) { panic("boom") }, want: env.ErrPanic},
	} {
		t.Run(name, func(t *testing.T) {
			onEachEngine(t, func(t *testing.T, engine env.Option) {
				sim, unwound := env.New(engine), 0
				bystander := func(p *process.Process) error { defer func() { unwound++ }(); return p.Passivate() }
				o := others{before: process.Start(sim, "before", bystander), desk: resource.New(sim, "desk", 1)}
				process.Start(sim, "hostile", func(p *process.Process) error {
					defer func() { unwound++ }()
					defer c.deferred(p, o)
					return p.Passivate()
				})
				o.after = process.Start(sim, "after", bystander)
				must(t, sim.Run(t.Context()))
				if err := sim.Close(); !errors.Is(err, c.want) {
					t.Errorf("Close = %v, want %v", err, c.want)
				}
				equal(t, unwound, 3)
				must(t, sim.Close())
			})
		})
	}
}

func TestCloseEndsAProcessThatRecoversInALoop(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		rounds := 0
		process.Start(sim, "stubborn", func(p *process.Process) error {
			for {
				func() {
					defer func() { _ = recover() }()
					defer panic("perhaps this gets me out of it")
					rounds++
					_ = p.Hold(1)
				}()
			}
		})
		must(t, sim.RunUntil(t.Context(), 3))
		must(t, sim.Close())
		equal(t, rounds, 3)
	})
}

// phoenix restarts itself from a deferred function, which no Goexit can end.
func phoenix(p *process.Process) error {
	defer func() { _, _ = recover(), phoenix(p) }()
	return ticking(1, nothing)(p)
}

// The goroutine is lost by design, so the test runs in a program of its own.
func TestCloseGivesUpOnAProcessThatDefersItself(t *testing.T) {
	if runtime.GOOS == "js" {
		t.Skip("cannot start a program")
	}
	if os.Getenv(mayLeak) == "" {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), mayLeak+"=1")
		if out, err := child.CombinedOutput(); err != nil || !bytes.Contains(out, []byte("--- PASS")) {
			t.Errorf("%v\n%s", err, out)
		}
		return
	}
	for _, engine := range simtest.Engines() {
		sim := env.New(env.UseEngine(engine))
		process.Start(sim, "before", sleeper)
		process.Start(sim, "phoenix", phoenix)
		after := process.Start(sim, "after", sleeper)
		must(t, sim.RunUntil(t.Context(), 3))
		fails(t, sim.Close(), nil, "phoenix.0", "goroutine is lost")
		equal(t, after.Status(), process.Data)
	}
}

// trap is a user's primitive whose clean-up fails.
type trap struct{ spring func() }

func (*trap) Try(process.Waiter)                             {}
func (*trap) Enter(process.Waiter)                           {}
func (c *trap) Leave(process.Waiter)                         { c.spring() }
func (*trap) Recheck(process.Waiter)                         {}
func (*trap) Status() process.Status                         { return process.Waiting }
func (*trap) Describe() (string, iter.Seq[*process.Process]) { return "trap", nil }
func (c *trap) Relinquish()                                  { c.spring() }

func TestCloseOutlivesPrimitivesThatFailToCleanUp(t *testing.T) {
	for want, spring := range map[error]func(){env.ErrPanic: func() { panic("boom") }, env.ErrGoexit: runtime.Goexit} {
		onEachEngine(t, func(t *testing.T, engine env.Option) {
			sim, unwound := env.New(engine), 0
			for range 3 {
				process.Start(sim, "p", func(p *process.Process) error {
					defer func() { unwound++ }()
					return errors.Join(p.Attach(&trap{spring}), process.Block(p, &trap{spring}))
				})
			}
			must(t, process.Start(sim, "unstarted", sleeper, process.At(9)).Attach(&trap{spring}))
			must(t, sim.RunUntil(t.Context(), 1))
			fails(t, sim.Close(), want)
			equal(t, unwound, 3)
		})
	}
}

func TestUseAfterClose(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		p := process.Start(sim, "p", sleeper)
		timer, desk := sim.After(9, nothing), resource.New(sim, "desk", 1)
		must(t, errors.Join(sim.RunUntil(t.Context(), 1), sim.Close()))

		_, stepErr := sim.Step(t.Context())
		late := process.Start(sim, "late", sleeper)
		for name, err := range map[string]error{
			"Run": sim.Run(t.Context()), "Step": stepErr, "Post": sim.Post(nothing), "Reset": timer.Reset(1),
			"Fail": sim.Fail(errors.New("late")), "Hold": p.Hold(1), "Passivate": p.Passivate(), "Activate": late.Activate(),
			"Cancel": p.Cancel(), "Request": desk.Request(p), "Throw": interrupt.Throw(p, 1),
			"Succeed": event.New[int](sim, "e").Succeed(1),
		} {
			if !errors.Is(err, env.ErrClosed) {
				t.Errorf("%s = %v, want ErrClosed", name, err)
			}
		}
		equal(t, late.Status(), process.Data)
		equal(t, sim.Now(), 1)
	})
}

func TestCloseReportsWhatNoRunHas(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		sim := env.New(engine)
		sim.After(-1, nothing)
		must(t, sim.Post(nothing))
		fails(t, sim.Close(), nil, "cannot be negative", "1 posted functions never ran")
		must(t, sim.Close())
	})
}
