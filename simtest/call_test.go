package simtest_test

import (
	"context"
	"errors"
	"io"
	"runtime"
	"testing"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/simtest"
)

func TestOrdinaryCodeFollowsTheSimulatedClock(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		start := time.Now()
		at := func(seconds float64) { want(t, "the clock", time.Since(start).Seconds(), seconds) }
		process.Start(sim, "caller", func(p *process.Process) error {
			if err := p.Hold(1.5); err != nil {
				return err
			}
			wantIs(t, simtest.Call(p, func(ctx context.Context) error {
				at(1.5)
				time.Sleep(time.Hour)
				at(3601.5)
				ticker := time.NewTicker(time.Second)
				defer ticker.Stop()
				<-ticker.C
				<-ticker.C
				at(3603.5)
				ctx, cancel := context.WithTimeout(ctx, 250*time.Millisecond)
				defer cancel()
				done := make(chan struct{})
				go func() { <-ctx.Done(); close(done) }()
				<-done
				at(3603.75)
				return io.EOF
			}), io.EOF)
			want(t, "the time", p.Now(), 3603.75)
			want(t, "the calendar", time.Until(sim.ToTime(p.Now())), 0)
			return nil
		})
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		want(t, "the end", sim.Now(), 3603.75)
		at(3603.75)
	})
}

func TestAbortedCallEndsItsContext(t *testing.T) {
	thrown := errors.New("thrown")
	for name, c := range map[string]struct {
		abort func(*process.Process) error
		cause error
	}{
		"cancel":   {func(p *process.Process) error { return p.Cancel() }, process.ErrCanceled},
		"throw":    {func(p *process.Process) error { return interrupt.Throw(p, thrown) }, thrown},
		"activate": {func(p *process.Process) error { return p.Activate() }, process.ErrAborted},
	} {
		t.Run(name, func(t *testing.T) {
			onBothEngines(t, func(t *testing.T, sim *env.Env) {
				var cause error
				left := -1.0
				p := process.Start(sim, "caller", func(p *process.Process) error {
					defer func() {
						left = p.Now()
						wantIs(t, cause, c.cause) // fn has returned by now, and without a race
					}()
					wantIs(t, simtest.Call(p, func(ctx context.Context) error {
						wantIs(t, simtest.Do(ctx, sim, hold(100)), context.Canceled)
						cause = context.Cause(ctx)
						return nil
					}), c.cause)
					return nil
				})
				sim.At(5, func() { wantIs(t, c.abort(p), nil) })
				if err := sim.Run(t.Context()); err != nil {
					t.Fatal(err)
				}
				want(t, "the end of the call", left, 5)
				want(t, "the end of the run", sim.Now(), 5)
			})
		})
	}
}

func TestFrozenProcessGetsItsResultWhenResumed(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		p := caller(sim, func(context.Context) error { time.Sleep(2 * time.Second); return nil })
		sim.At(1, func() { wantIs(t, p.Interrupt(), nil) })
		sim.At(5, func() {
			want(t, "done while frozen", p.Done(), false)
			wantIs(t, p.Resume(), nil)
		})
		runUntil(t, sim, 6)
		want(t, "done", p.Done(), true)
	})
}

func TestCallThatIsAbortedAtOnceNeverRuns(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		process.Start(sim, "caller", func(p *process.Process) error {
			defer func() {
				wantIs(t, simtest.Call(p, func(context.Context) error { t.Error("it ran"); return nil }), process.ErrCanceled)
			}()
			return p.Cancel()
		})
		runUntil(t, sim, 1)
	})
}

func TestCallsLastThroughPausesAndEndWithTheTest(t *testing.T) {
	var heeded, ignored, stray bool
	simtest.Run(t, func(t *testing.T, sim *env.Env) {
		caller(sim, func(ctx context.Context) error {
			wantIs(t, simtest.Do(ctx, sim, hold(1000)), context.Canceled)
			wantIs(t, simtest.Do(context.Background(), sim, hold(1)), env.ErrClosed)
			heeded = true
			return nil
		})
		caller(sim, func(context.Context) error {
			go func() { time.Sleep(time.Minute); stray = true }()
			time.Sleep(1000 * time.Hour)
			ignored = true
			return nil
		})
		runUntil(t, sim, 10)
		runUntil(t, sim, 20)
		want(t, "the end before the test's", heeded, false)
	})
	want(t, "who has ended", [3]bool{heeded, ignored, stray}, [3]bool{true, true, true})
}

func TestCallThatCanNeverReturnFailsAnOpenEndedRun(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		caller(sim, func(ctx context.Context) error { <-ctx.Done(); return nil })
		err := sim.Run(t.Context())
		wantIs(t, err, env.ErrDeadlock)
		wantText(t, err, "caller.0", "main_test.go")
	})
}

func explode() { panic("boom") }

func TestPanicFailsTheTestWithItsStack(t *testing.T) {
	wantFailure(t, func(t *testing.T, sim *env.Env) {
		caller(sim, func(context.Context) error { time.Sleep(time.Second); explode(); return nil })
		if err := sim.RunUntil(t.Context(), 10); errors.Is(err, env.ErrPanic) {
			t.Log("the run stopped at", sim.Now())
		}
	}, "t=1 caller.0: panic: boom", "simtest_test.explode", "the run stopped at 1")
}

func TestPanicAfterTheRunFailsTheTest(t *testing.T) {
	wantFailure(t, func(t *testing.T, sim *env.Env) {
		caller(sim, func(ctx context.Context) error { <-ctx.Done(); explode(); return nil })
		runUntil(t, sim, 10)
	}, "panic: boom", "simtest_test.explode")
}

func TestGoexitFailsTheTest(t *testing.T) {
	wantFailure(t, func(t *testing.T, sim *env.Env) {
		caller(sim, func(context.Context) error { runtime.Goexit(); return nil })
		_ = sim.Run(t.Context())
	}, "Goexit", "caller.0")
}

func TestWrongUse(t *testing.T) {
	nothing := func(context.Context) error { return nil }
	plain := env.New()
	defer plain.Close()
	caller(plain, nothing)
	wantText(t, plain.Run(t.Context()), "caller.0", "simtest.Run")
	wantText(t, simtest.Do(t.Context(), plain, hold(1)), "simtest.Run")
	wantText(t, simtest.Do(t.Context(), nil, hold(1)), "simtest.Run")
	wantText(t, simtest.Call(nil, nothing), "nil")
	simtest.Run(t, func(t *testing.T, sim *env.Env) {
		wantText(t, simtest.Do(t.Context(), sim, nil), "nil")
		caller(sim, nil)
		wantText(t, sim.Run(t.Context()), "nil")
	})
}
