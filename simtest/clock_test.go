package simtest_test

import (
	"context"
	"fmt"
	"hash/fnv"
	"testing"
	"time"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/simtest"
)

// history hashes every start of service in a model that is full of ties.
func history(t *testing.T, pieces int, opts ...env.Option) (sum uint64) {
	simtest.Run(t, func(t *testing.T, sim *env.Env) {
		hash := fnv.New64()
		server := resource.New(sim, "server", 2)
		work := dist.Exponential(sim.Stream("work"), 0.04)
		process.Generate(sim, "user", dist.Exponential(sim.Stream("arrivals"), 0.02), func(p *process.Process) error {
			user := p.Number()
			_ = simtest.Call(p, func(ctx context.Context) error {
				time.Sleep(time.Until(time.Now().Truncate(time.Second / 4).Add(time.Second / 4))) // many wake together
				ctx, cancel := context.WithTimeout(ctx, 200*time.Millisecond)
				defer cancel()
				return simtest.Do(ctx, sim, func(p *process.Process) error {
					if err := server.Request(p); err != nil {
						return err
					}
					fmt.Fprintln(hash, user, p.Now())
					return p.Hold(work.Sample())
				})
			})
			fmt.Fprintln(hash, user, p.Now())
			return nil
		})
		for i := range pieces {
			runUntil(t, sim, 10*float64(i+1)/float64(pieces))
		}
		if s := server.Stats(); s.Served < 100 {
			t.Errorf("only %d were served", s.Served)
		}
		sum = hash.Sum64()
	}, opts...)
	return sum
}

func TestOneSeedGivesOneResult(t *testing.T) {
	first := history(t, 1)
	for _, pieces := range []int{1, 7, 40} {
		want(t, "the history", history(t, pieces), first)
		want(t, "the history on coroutines", history(t, pieces, env.UseEngine(env.Coroutines)), first)
	}
	if history(t, 1, env.Seed(1)) == first {
		t.Error("the seed has no effect")
	}
}

func TestCodeThatTheModelWakesRestsBeforeTheNextEntry(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		ticks, count := make(chan struct{}, 1), 0
		defer close(ticks)
		go func() {
			for range ticks {
				count++
			}
		}()
		process.Start(sim, "ticker", func(p *process.Process) error {
			for i := range 100 {
				want(t, "the count", count, i)
				ticks <- struct{}{}
				wantIs(t, p.Hold(0), nil)
			}
			return nil
		})
		runUntil(t, sim, 1)
	})
}

func TestCodeThatAPostWakesRestsToo(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		woken := 0
		go func() {
			for i := range 50 {
				time.Sleep(time.Second)
				posted := make(chan struct{})
				wantIs(t, sim.Post(func() {
					close(posted)
					sim.After(0, func() { want(t, "the count", woken, i+1) })
				}), nil)
				<-posted
				woken++
			}
		}()
		runUntil(t, sim, 60)
	})
}

func TestBlockingOutsideCallNamesTheProcess(t *testing.T) {
	for name, block := range map[string]func(*testing.T, *env.Env){
		"sleep":      func(*testing.T, *env.Env) { time.Sleep(time.Second) },
		"nanosecond": func(*testing.T, *env.Env) { time.Sleep(time.Nanosecond) },
		"then stop":  func(_ *testing.T, sim *env.Env) { <-time.After(time.Second); sim.Stop() },
		"do":         func(t *testing.T, sim *env.Env) { wantText(t, simtest.Do(t.Context(), sim, hold(1)), "culprit.0") },
	} {
		t.Run(name, func(t *testing.T) {
			onBothEngines(t, func(t *testing.T, sim *env.Env) {
				process.Start(sim, "bystander", hold(2))
				process.Start(sim, "culprit", func(*process.Process) error { block(t, sim); return nil }, process.At(2))
				wantText(t, sim.RunUntil(t.Context(), 10), "t=2 culprit.0", "simtest.Call")
			})
		})
	}
}

func TestBlockingNamesTheGeneratedProcess(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		process.GenerateAt(sim, "user", []float64{1, 2, 3, 4}, func(p *process.Process) error {
			if p.Number() == 2 {
				time.Sleep(time.Second)
			}
			return nil
		})
		wantText(t, sim.RunUntil(t.Context(), 10), "t=3 user.2")
	})
}

func TestBlockingForEverNamesTheProcess(t *testing.T) {
	wantFailure(t, func(t *testing.T, sim *env.Env) {
		process.Start(sim, "culprit", func(*process.Process) error { <-make(chan int); return nil })
		runUntil(t, sim, 10)
	}, "culprit.0: it blocked outside simtest.Call", "clock_test.go")
}

func TestLeakedGoroutineFailsTheTest(t *testing.T) {
	wantFailure(t, func(*testing.T, *env.Env) { go func() { <-make(chan int) }() }, "goroutines are left", "clock_test.go")
}

func TestWaitingBetweenRunsIsAnError(t *testing.T) {
	simtest.Run(t, func(t *testing.T, sim *env.Env) {
		wantText(t, simtest.Do(t.Context(), sim, hold(1)), "not running")
		wantText(t, sim.RunUntil(t.Context(), 1), "not running")
	})
}

func TestCalendarSetsTheClock(t *testing.T) {
	monday := time.Date(2030, 1, 7, 9, 0, 0, 0, time.UTC)
	simtest.Run(t, func(t *testing.T, sim *env.Env) {
		caller(sim, func(context.Context) error { time.Sleep(time.Hour); return nil })
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		want(t, "the time", sim.Now(), 60)
		want(t, "the clock", time.Now().UTC(), monday.Add(time.Hour))
	}, env.Calendar(monday, time.Minute))
}

func TestRunControl(t *testing.T) {
	simtest.Run(t, func(t *testing.T, sim *env.Env) {
		caller(sim, func(context.Context) error {
			time.Sleep(time.Second)
			wantIs(t, sim.Post(sim.Stop), nil)
			time.Sleep(time.Minute)
			return nil
		})
		runUntil(t, sim, 100)
		want(t, "the stop", sim.Now(), 1)

		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		wantIs(t, sim.Run(ctx), context.DeadlineExceeded)
		want(t, "the deadline", sim.Now(), 3)

		for more := true; more; {
			var err error
			if more, err = sim.Step(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		want(t, "the last step", sim.Now(), 61)
		wantIs(t, sim.RunUntil(t.Context(), 1e12), env.ErrLimit)
	})
	simtest.Run(t, func(t *testing.T, sim *env.Env) {
		wantIs(t, sim.SetSpeed(2), nil)
		wantText(t, sim.Run(t.Context()), "SetSpeed")
	})
}
