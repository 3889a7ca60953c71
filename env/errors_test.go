package env_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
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

func TestAnOutcomeIsReturnedAndTheRunGoesOn(t *testing.T) {
	for name, c := range map[string]struct {
		call process.Func
		want error
	}{
		"timed out": {want: process.ErrTimeout, call: func(p *process.Process) error {
			return resource.New(p.Env(), "r", 0).Request(p, process.Timeout(1))
		}},
		"rejected": {want: process.ErrRejected, call: func(p *process.Process) error {
			return resource.New(p.Env(), "r", 0, resource.QueueSize(0)).Request(p)
		}},
		"aborted": {want: process.ErrAborted, call: func(p *process.Process) error {
			p.Env().After(1, func() { _ = p.Activate() })
			return resource.New(p.Env(), "r", 0).Request(p)
		}},
		"thrown": {want: io.EOF, call: func(p *process.Process) error {
			p.Env().After(1, func() { _ = interrupt.Throw(p, io.EOF) })
			return p.Hold(2)
		}},
		"failed event": {want: io.EOF, call: func(p *process.Process) error {
			ev := event.New[int](p.Env(), "e")
			p.Env().After(1, func() { _ = ev.Fail(io.EOF) })
			_, err := process.Await(p, ev)
			return err
		}},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				var got []bool
				process.Start(sim, "p", func(p *process.Process) error {
					got = append(got, errors.Is(c.call(p), c.want), p.Failed(), p.Hold(1) == nil, !p.Failed())
					return nil
				})
				must(t, sim.Run(t.Context()))
				equal(t, got, []bool{true, true, true, true})
			})
		})
	}
}

func TestAModelErrorStopsTheRunEvenIfIgnored(t *testing.T) {
	for want, mistake := range map[string]func(p, other *process.Process){
		"cannot be negative":      func(p, _ *process.Process) { _ = p.Hold(-1) },
		"NaN":                     func(p, _ *process.Process) { _ = p.Hold(math.NaN()) },
		"in the past":             func(p, _ *process.Process) { _ = p.HoldUntil(1) },
		"not the running process": func(_, other *process.Process) { _ = other.Hold(1) },
		"interrupt":               func(_, other *process.Process) { _ = other.Resume() },
		"different environments":  func(p, _ *process.Process) { _ = resource.New(env.New(), "r", 1).Request(p) },
		"capacity":                func(p, _ *process.Process) { resource.New(p.Env(), "r", -1) },
		"my own":                  func(p, _ *process.Process) { _ = p.Env().Fail(errors.New("my own")) },
		"nil error":               func(p, _ *process.Process) { _ = p.Env().Fail(nil) },
		"twice": func(p, _ *process.Process) {
			ev := event.New[int](p.Env(), "settled twice")
			_, _ = ev.Succeed(1), ev.Succeed(2)
		},
		"hold of -2": func(p, _ *process.Process) {
			for {
				_ = p.Hold(-2)
			}
		},
	} {
		t.Run(want, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				other, wentOn := process.Start(sim, "other", sleeper), false
				process.Start(sim, "careless", func(p *process.Process) error {
					sim.After(0, func() { wentOn = true })
					mistake(p, other)
					return ticking(0, func() { wentOn = true })(p)
				}, process.At(2))
				err := sim.Run(t.Context())
				fails(t, err, nil, "baton: t=2 careless.0 (env/errors_test.go:", want)
				equal(t, errors.Is(err, env.ErrPanic), false)
				fails(t, sim.Run(t.Context()), err)
				equal(t, wentOn, false)
			})
		})
	}
}

func TestAnErrorHasItsPartsAsFields(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		var line int
		process.Start(sim, "p", func(*process.Process) error {
			_, _, line, _ = runtime.Caller(0)
			return sim.Fail(io.EOF)
		}, process.At(1.5))
		err := sim.Run(t.Context())
		got, _ := errors.AsType[*env.Error](err)
		if want := (env.Error{Time: 1.5, Process: "p.0", File: "env/errors_test.go", Line: line + 1, Err: io.EOF}); *got != want {
			t.Errorf("got %#v, want %#v", *got, want)
		}
		equal(t, err.Error(), fmt.Sprintf("baton: t=1.5 p.0 (env/errors_test.go:%d): EOF", line+1))
	})
}

func TestAFailureThatNobodyWaitsForStopsTheRun(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		process.Start(sim, "p", func(*process.Process) error { return io.EOF })
		fails(t, sim.Run(t.Context()), io.EOF, "p.0")
	})
}

func explode() { panic(io.EOF) }
func quit()    { runtime.Goexit() }

// places lists where the library calls the model: each has crash called at t=2.
func places() map[string]func(sim *env.Env, crash func()) {
	atTwo := func(sim *env.Env, fn process.Func) { process.Start(sim, "culprit", fn, process.At(2)) }
	cancelAtTwo := func(sim *env.Env, victim *process.Process) {
		atTwo(sim, func(*process.Process) error { return victim.Cancel() })
	}
	return map[string]func(*env.Env, func()){
		"process":  func(sim *env.Env, crash func()) { process.Start(sim, "culprit", ticking(2, crash)) },
		"callback": func(sim *env.Env, crash func()) { sim.At(2, crash) },
		"post":     func(sim *env.Env, crash func()) { sim.At(2, func() { _ = sim.Post(crash) }) },
		"deferred function": func(sim *env.Env, crash func()) {
			atTwo(sim, func(*process.Process) error { defer crash(); return nil })
		},
		"event callback": func(sim *env.Env, crash func()) {
			event.Timeout(sim, 2, 0).OnDelivery(func(int, error) { crash() })
		},
		"handler": func(sim *env.Env, crash func()) {
			bell := interrupt.NewSignal(sim, "bell")
			process.Start(sim, "culprit", func(p *process.Process) error {
				_ = interrupt.Trap(p, func(*process.Process) error { crash(); return nil }, bell)
				return errors.Join(interrupt.SendAfter(2, bell), p.Hold(9))
			})
		},
		"filter": func(sim *env.Env, crash func()) {
			shelf := store.New[int](sim, "shelf")
			process.Start(sim, "getter", func(p *process.Process) error {
				_, err := shelf.GetIf(p, func(int) bool { crash(); return true })
				return err
			})
			atTwo(sim, func(p *process.Process) error { return shelf.Put(p, 1) })
		},
		"predicate": func(sim *env.Env, crash func()) {
			level := state.New(sim, "level", 0)
			process.Start(sim, "waiter", func(p *process.Process) error {
				return level.WaitWhere(p, func(v int) bool {
					if v != 0 {
						crash()
					}
					return false
				})
			})
			sim.At(2, func() { level.Set(1) })
		},
		"OnEnd": func(sim *env.Env, crash func()) {
			process.OnEnd(sim, func(process.Life) { crash() })
			atTwo(sim, func(*process.Process) error { return nil })
		},
		"OnEnd of a canceled process": func(sim *env.Env, crash func()) {
			process.OnEnd(sim, func(process.Life) { crash() })
			cancelAtTwo(sim, process.Start(sim, "victim", sleeper))
		},
		"OnLeave at an end": func(sim *env.Env, crash func()) {
			desk := resource.New(sim, "desk", 1)
			desk.OnLeave(func(resource.Visit) { crash() })
			atTwo(sim, func(p *process.Process) error { return desk.Request(p) })
		},
		"OnLeave at a timeout": func(sim *env.Env, crash func()) {
			desk := resource.New(sim, "desk", 0)
			desk.OnLeave(func(resource.Visit) { crash() })
			process.Start(sim, "culprit", func(p *process.Process) error { return desk.Request(p, process.Timeout(2)) })
		},
		"OnLeave at a cancellation": func(sim *env.Env, crash func()) {
			desk := resource.New(sim, "desk", 0)
			desk.OnLeave(func(resource.Visit) { crash() })
			cancelAtTwo(sim, process.Start(sim, "victim", func(p *process.Process) error { return desk.Request(p) }))
		},
	}
}

func TestACrashAnywhereStopsTheRunWithItsStack(t *testing.T) {
	for place, model := range places() {
		for _, c := range []struct {
			name  string
			crash func()
			want  error
		}{{"explode", explode, env.ErrPanic}, {"quit", quit, env.ErrGoexit}} {
			t.Run(place+"/"+c.name, func(t *testing.T) {
				onEachEngine(t, func(t *testing.T, engine env.Option) {
					sim := env.New(engine)
					process.Start(sim, "bystander", ticking(0.75, nothing))
					model(sim, c.crash)
					fails(t, sim.RunUntil(t.Context(), 9), c.want, "baton: t=2 ", "(env/errors_test.go:", "env_test."+c.name+"(")
					equal(t, sim.Now(), 2)
					must(t, sim.Close())
				})
			})
		}
	}
}

func TestAPanicNamesItsProcessAndKeepsItsValue(t *testing.T) {
	for want, crash := range map[string]func(){
		"panic: EOF":                 explode,
		"panic: 42":                  func() { panic(42) },
		"panic called with nil":      func() { panic(nil) },
		"assignment to entry in nil": func() { var m map[int]int; m[0] = 1 }, //nolint:staticcheck // the point of the case
	} {
		simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
			process.Start(sim, "p", ticking(3, crash))
			err := sim.Run(t.Context())
			fails(t, err, env.ErrPanic, "t=3 p.0 (env/errors_test.go:", want)
			equal(t, errors.Is(err, io.EOF), want == "panic: EOF")
		})
	}
}
