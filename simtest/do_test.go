package simtest_test

import (
	"context"
	"io"
	"sync"
	"testing"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/simtest"
)

func TestDoReturnsHowItsProcessEnded(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		p := caller(sim, func(ctx context.Context) error {
			for _, result := range []error{nil, io.EOF, process.ErrTimeout} {
				want(t, "the result", simtest.Do(ctx, sim, func(p *process.Process) error {
					wantIs(t, p.Hold(2), nil)
					return result
				}), result)
			}
			wantIs(t, simtest.Do(ctx, sim, func(p *process.Process) error { return p.Cancel() }), process.ErrCanceled)
			ctx, cancel := context.WithCancel(ctx)
			cancel()
			wantIs(t, simtest.Do(ctx, sim, func(*process.Process) error { t.Error("it ran"); return nil }), context.Canceled)
			return nil
		})
		runUntil(t, sim, 6.5)
		want(t, "done", p.Done(), true)
	})
}

func TestDoWhoseContextEndsGivesBackWhatItHolds(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		server := resource.New(sim, "server", 1)
		var served []float64
		for _, timeout := range []time.Duration{3 * time.Second, time.Second, time.Minute} {
			caller(sim, func(ctx context.Context) error {
				ctx, cancel := context.WithTimeout(ctx, timeout)
				defer cancel()
				start, unwound := time.Now(), false
				err := simtest.Do(ctx, sim, func(p *process.Process) error {
					defer func() { unwound = true }()
					if err := server.Request(p); err != nil {
						return err
					}
					served = append(served, p.Now())
					return p.Hold(10)
				})
				want(t, "unwound", unwound, true)
				if timeout < time.Minute {
					want(t, "the error", err, context.DeadlineExceeded)
					want(t, "the wait", time.Since(start), timeout)
					return nil
				}
				return err
			})
		}
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		want(t, "the starts of service", [2]float64(served), [2]float64{0, 3})
		want(t, "the end", sim.Now(), 13)
	})
}

func TestDeadlineWinsATieWithTheModel(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		caller(sim, func(ctx context.Context) error {
			for range 50 {
				ctx, cancel := context.WithTimeout(ctx, 100*time.Millisecond)
				wantIs(t, simtest.Do(ctx, sim, hold(0.1)), context.DeadlineExceeded)
				cancel()
			}
			return nil
		})
		runUntil(t, sim, 10)
	})
}

func TestCancellationPassesThroughNestedCalls(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		var nest func(depth int) process.Func
		nest = func(depth int) process.Func {
			if depth == 0 {
				return hold(100)
			}
			return func(p *process.Process) error {
				return simtest.Call(p, func(ctx context.Context) error { return simtest.Do(ctx, sim, nest(depth-1)) })
			}
		}
		outer := process.Start(sim, "outer", nest(3))
		process.Start(sim, "open at the end", nest(2))
		runUntil(t, sim, 1)
		want(t, "live", process.TotalsOf(sim).Live, 7)
		wantIs(t, outer.Cancel(), nil)
		want(t, "live", process.TotalsOf(sim).Live, 3)
	})
}

func TestDoNeedsNoCall(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		var clients sync.WaitGroup
		for i := range 3 {
			clients.Go(func() {
				time.Sleep(time.Duration(i) * time.Second)
				wantIs(t, simtest.Do(t.Context(), sim, func(p *process.Process) error {
					want(t, "the start", p.Now(), float64(i))
					return p.Hold(5)
				}), nil)
			})
		}
		runUntil(t, sim, 10)
		clients.Wait()
	})
}
