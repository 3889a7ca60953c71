package process_test

import (
	"errors"
	"iter"
	"runtime"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// startCancelable starts a process that sleeps until it is canceled, and then
// calls cleanUp between two lines of the log.
func startCancelable(log *simtest.Log, name string, cleanUp func(p *process.Process)) *process.Process {
	return process.Start(log.Sim, name, func(p *process.Process) error {
		defer log.Add(name, "unwound")
		defer cleanUp(p)
		defer log.Add(name, "unwinding")
		log.Add(name, "woke:", p.Passivate())
		return nil
	})
}

func noCleanUp(*process.Process) {}

func TestCancelIsCompleteWhenItReturns(t *testing.T) {
	for name, from := range map[string]func(sim *env.Env, cancel func()){
		"a process": func(sim *env.Env, cancel func()) {
			process.Start(sim, "boss", func(*process.Process) error { cancel(); return nil }, process.At(1))
		},
		"a callback": func(sim *env.Env, cancel func()) { sim.At(1, cancel) },
		"a post":     func(sim *env.Env, cancel func()) { sim.At(1, func() { _ = sim.Post(cancel) }) },
		"the host":   func(sim *env.Env, cancel func()) { _ = sim.RunUntil(t.Context(), 1); cancel() },
		"OnEnd": func(sim *env.Env, cancel func()) {
			brief := process.Start(sim, "brief", func(p *process.Process) error { return p.Hold(1) })
			process.OnEnd(sim, func(l process.Life) {
				if l.Process == brief {
					cancel()
				}
			})
		},
	} {
		t.Run("from "+name, func(t *testing.T) {
			simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
				desk := resource.New(sim, "desk", 1)
				victim := process.Start(sim, "victim", func(p *process.Process) error {
					defer func() { log.Add("deferred", process.Running(sim), desk.InUse()) }()
					log.Add(desk.Request(p), p.Hold(9))
					return nil
				})
				process.Start(sim, "later", func(p *process.Process) error { log.Add("later", p.Hold(2)); return nil })
				from(sim, func() {
					caller := process.Running(sim)
					err := victim.Cancel()
					log.Add(err, victim.Status(), desk.InUse(), process.Running(sim) == caller)
				})
			}, "1 deferred victim.0 1", "1 <nil> data 0 true", "2 later <nil>")
		})
	}
}

func TestCancelOfItselfDoesNotReturn(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		quitter := process.Start(sim, "quitter", func(p *process.Process) error {
			defer func() { log.Add("recovered", recover(), "and again", p.Cancel()) }()
			log.Add("returned", p.Hold(1), p.Cancel())
			return nil
		})
		process.Start(sim, "joiner", func(p *process.Process) error {
			log.Add(errors.Is(process.Join(p, quitter), process.ErrCanceled))
			return nil
		})
	}, "1 recovered <nil> and again <nil>", "1 true")
}

func TestCancelNests(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		c := startCancelable(log, "c", noCleanUp)
		b := startCancelable(log, "b", func(*process.Process) { _ = c.Cancel() })
		a := startCancelable(log, "a", func(*process.Process) { _ = b.Cancel() })
		sim.At(1, func() { _ = a.Cancel() })
	}, "1 a unwinding", "1 b unwinding", "1 c unwinding", "1 c unwound", "1 b unwound", "1 a unwound")
}

func TestCancelOfEachOther(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		var a, b *process.Process
		a = startCancelable(log, "a", func(*process.Process) { _ = b.Cancel() })
		b = startCancelable(log, "b", func(*process.Process) { _ = a.Cancel() })
		sim.At(1, func() { _ = a.Cancel(); log.Add(process.TotalsOf(sim).Canceled) })
	}, "1 a unwinding", "1 b unwinding", "1 b unwound", "1 a unwound", "1 2")
}

func TestCancelOfTheCancelerEndsItAfterTheVictim(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		var boss *process.Process
		victim := startCancelable(log, "victim", func(*process.Process) { _ = boss.Cancel() })
		boss = process.Start(sim, "boss", func(*process.Process) error {
			defer log.Add("boss unwound")
			log.Add("boss went on", victim.Cancel())
			return nil
		}, process.At(1))
		sim.At(2, func() { log.Add(process.TotalsOf(sim).Canceled) })
	}, "1 victim unwinding", "1 victim unwound", "1 boss unwound", "2 2")
}

func TestCancelOfALongChain(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		const length = 2000
		log := &simtest.Log{Sim: sim}
		head := startCancelable(log, "link", noCleanUp)
		for range length - 1 {
			next := head
			head = startCancelable(log, "link", func(*process.Process) { _ = next.Cancel() })
		}
		if err := errors.Join(sim.Run(t.Context()), head.Cancel()); err != nil {
			t.Fatal(err)
		}
		if got := process.TotalsOf(sim); got != (process.Totals{Canceled: length}) {
			t.Errorf("Counts = %+v", got)
		}
	})
}

func TestCancelFailsBlockingCallsInDeferredFunctions(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		desk := resource.New(sim, "desk", 1)
		victim := startCancelable(log, "victim", func(p *process.Process) {
			log.Add(p.Hold(1), desk.Request(p), desk.InUse())
			for {
				_ = p.Passivate()
			}
		})
		sim.At(1, func() { _ = victim.Cancel() })
	}, "1 victim unwinding", "1 canceled canceled 0", "1 victim unwound")
}

func TestCancelBeforeTheStartAndAfterTheEnd(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		p := process.Start(sim, "p", func(*process.Process) error { log.Add("ran"); return nil }, process.At(2))
		sim.At(1, func() { log.Add(p.Cancel(), p.Cancel(), process.TotalsOf(sim).Canceled) })
		sim.At(3, func() { _ = p.Activate() })
	}, "1 <nil> <nil> 1", "3 ran")
}

func TestCancelOfAProcessThatBlocksInsideIterPull(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		reader := process.Start(sim, "reader", func(p *process.Process) error {
			defer log.Add("unwound")
			next, stop := iter.Pull(func(yield func(error) bool) {
				for more := true; more; {
					more = yield(p.Hold(2))
				}
			})
			defer stop()
			for {
				log.Add(next())
			}
		})
		sim.At(3, func() { log.Add(reader.Cancel()) })
	}, "2 <nil> true", "3 unwound", "3 <nil>")
}

func TestCancelReportsACrashInADeferredFunction(t *testing.T) {
	for want, crash := range map[error]func(*process.Process){
		env.ErrPanic:  func(*process.Process) { panic("boom") },
		env.ErrGoexit: func(*process.Process) { runtime.Goexit() },
	} {
		simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
			log := &simtest.Log{Sim: sim}
			victim := startCancelable(log, "victim", crash)
			var got error
			process.Start(sim, "boss", func(p *process.Process) error {
				got = victim.Cancel()
				log.Add("boss went on", p.Hold(0))
				return nil
			})
			err := sim.Run(t.Context())
			if !errors.Is(err, want) || !errors.Is(got, want) || !strings.Contains(err.Error(), "victim.0 (process/cancel_test.go:") {
				t.Errorf("Cancel = %v\nRun = %v\nwant %v in victim.0", got, err, want)
			}
			if last := log.Lines[len(log.Lines)-1]; last != "0 victim unwound" {
				t.Errorf("the log ends with %q", last)
			}
		})
	}
}

func TestCancelKeepsAHooksPanicFromTheHost(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		process.OnEnd(sim, func(process.Life) { panic("boom") })
		unstarted := startCancelable(&simtest.Log{Sim: sim}, "p", noCleanUp)
		if err := unstarted.Cancel(); !errors.Is(err, env.ErrPanic) {
			t.Errorf("Cancel = %v", err)
		}
		if err := sim.Run(t.Context()); !errors.Is(err, env.ErrPanic) {
			t.Errorf("Run = %v", err)
		}
	})
}

func TestCancelTakesNoOptions(t *testing.T) {
	simtest.Mistake(t, "Cancel", func(sim *env.Env) { _ = process.New(sim, "p", nil).Cancel(process.Delay(1)) })
}
