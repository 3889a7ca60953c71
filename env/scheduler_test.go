package env_test

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

func TestEntriesRunByTimeThenPriorityThenOrder(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		start := func(name string, opts ...process.Option) {
			process.Start(sim, name, func(*process.Process) error { log.Add(name); return nil }, opts...)
		}
		start("late", process.At(2), process.Priority(-9))
		start("low", process.At(1), process.Priority(1))
		start("first", process.At(1))
		sim.At(1, func() { log.Add("callback"); start("spawned") })
		start("third", process.At(1))
		start("urgent", process.At(1), process.Urgent())
		start("more urgent", process.At(1), process.Urgent())
		start("high", process.At(1), process.Priority(-1))
	}, "1 high", "1 more urgent", "1 urgent", "1 first", "1 callback", "1 third", "1 spawned", "1 low", "2 late")
}

// bustle is a model full of ties, with every kind of entry.
func bustle(sim *env.Env) *simtest.Log {
	log, rng := &simtest.Log{Sim: sim}, sim.Stream("bustle")
	for range 4 {
		process.Start(sim, "worker", func(p *process.Process) error {
			for range 30 {
				sim.After(float64(rng.IntN(3)), func() { log.Add("callback of", p) })
				if rng.IntN(5) == 0 {
					_ = p.Standby()
				} else {
					_ = p.Hold(float64(rng.IntN(3)), process.Priority(rng.IntN(2)))
				}
				log.Add(p)
			}
			return nil
		})
	}
	return log
}

func TestARunInPiecesEqualsTheWhole(t *testing.T) {
	whole := env.New()
	want := bustle(whole)
	must(t, errors.Join(whole.Run(t.Context()), whole.Close()))
	equal(t, len(want.Lines), 240)

	for name, piece := range map[string]func(*env.Env) error{
		"RunUntil on the entries":  func(sim *env.Env) error { return sim.RunUntil(t.Context(), sim.Now()+1) },
		"RunUntil between entries": func(sim *env.Env) error { return sim.RunUntil(t.Context(), sim.Now()+0.375) },
		"Step":                     func(sim *env.Env) error { _, err := sim.Step(t.Context()); return err },
	} {
		t.Run(name, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				log := bustle(sim)
				for !math.IsInf(sim.Peek(), 1) {
					must(t, piece(sim))
				}
				logged(t, log, want.Lines...)
				equal(t, sim.Entries(), whole.Entries())
			})
		})
	}
	for name, cut := range map[string]func(*env.Env, context.CancelFunc){
		"Stop":    func(sim *env.Env, _ context.CancelFunc) { sim.Stop() },
		"context": func(_ *env.Env, cancel context.CancelFunc) { cancel() },
	} {
		t.Run(name, func(t *testing.T) {
			onEachEngine(t, func(t *testing.T, engine env.Option) {
				var sim *env.Env
				cancel := context.CancelFunc(nothing)
				sim = env.New(engine, env.Observe(func(env.Record) { cut(sim, cancel) }))
				log := bustle(sim)
				for again := true; again; {
					var ctx context.Context
					ctx, cancel = context.WithCancel(t.Context())
					err := sim.Run(ctx)
					cancel()
					again = sim.Stopped() || errors.Is(err, context.Canceled)
				}
				must(t, sim.Close())
				logged(t, log, want.Lines...)
			})
		})
	}
}

// endless lists models that never end, and call tick as they go.
func endless() map[string]func(sim *env.Env, tick func()) {
	return map[string]func(*env.Env, func()){
		"one process":  func(sim *env.Env, tick func()) { process.Start(sim, "p", ticking(1, tick)) },
		"at zero time": func(sim *env.Env, tick func()) { process.Start(sim, "p", ticking(0, tick)) },
		"two processes": func(sim *env.Env, tick func()) {
			process.Start(sim, "p", ticking(1, tick))
			process.Start(sim, "p", ticking(1, tick))
		},
		"a callback": func(sim *env.Env, tick func()) {
			var timer *env.Timer
			timer = sim.After(0, func() { tick(); _ = timer.Reset(0) })
		},
		"a post": func(sim *env.Env, tick func()) {
			var again func()
			again = func() { tick(); _ = sim.Post(again) }
			again()
		},
		"processes that start each other": func(sim *env.Env, tick func()) {
			var relay process.Func
			relay = func(*process.Process) error { tick(); process.Start(sim, "p", relay); return nil }
			process.Start(sim, "p", relay)
		},
	}
}

func TestTheContextEndsAnEndlessRunThatCanGoOn(t *testing.T) {
	for name, model := range endless() {
		t.Run(name, func(t *testing.T) {
			onEachEngine(t, func(t *testing.T, engine env.Option) {
				sim := env.New(engine, env.MaxEntriesPerInstant(math.MaxInt64))
				defer sim.Close()
				ctx, cancel := context.WithCancelCause(t.Context())
				impatience, ticks := errors.New("impatience"), 0
				model(sim, func() {
					switch ticks++; ticks {
					case 100:
						cancel(impatience)
					case 10_000:
						sim.Stop()
					}
				})
				err := sim.Run(ctx)
				fails(t, err, context.Canceled, "cut short")
				fails(t, err, impatience)

				must(t, sim.Run(t.Context()))
				equal(t, ticks, 10_000)

				ctx, stop := context.WithTimeout(t.Context(), 2*time.Millisecond)
				defer stop()
				fails(t, sim.Run(ctx), context.DeadlineExceeded)
			})
		})
	}
}

func TestAContextThatHasEndedRunsNothing(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		sim.After(0, nothing)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		fails(t, sim.RunUntil(ctx, 5), context.Canceled)
		equal(t, sim.Entries(), 0)
		equal(t, sim.Now(), 0)
	})
}
