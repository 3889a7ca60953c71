package env_test

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/store"
)

// inBackground starts a run, and returns a function that waits for its result.
func inBackground(ctx context.Context, sim *env.Env) (wait func() error) {
	result := make(chan error, 1)
	go func() { result <- sim.Run(ctx) }()
	return func() error { return <-result }
}

func read[T any](t *testing.T, sim *env.Env, fn func() T) T {
	t.Helper()
	value, err := env.Read(t.Context(), sim, fn)
	must(t, err)
	return value
}

func TestPostsRunInOrderWhenTheProcessYields(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		post := func(name string) { _ = sim.Post(func() { log.Add(name, process.Running(sim) == nil) }) }
		post("before")
		process.Start(sim, "p", func(p *process.Process) error {
			post("one")
			post("two")
			log.Add("yielding")
			defer post("last")
			return p.Hold(1)
		}, process.At(1))
	}, "0 before true", "1 yielding", "1 one true", "1 two true", "2 last true")
}

func TestManyGoroutinesPostAndRead(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		const clients, each = 8, 100
		var got [clients][]int
		process.Start(sim, "busy", ticking(1, nothing))
		wait := inBackground(t.Context(), sim)
		var all sync.WaitGroup
		for c := range clients {
			all.Go(func() {
				for i := range each {
					if err := sim.Post(func() { got[c] = append(got[c], i) }); err != nil {
						t.Error(err)
					}
					if i%20 != 0 {
						continue
					}
					if n, err := env.Read(t.Context(), sim, func() int { return len(got[c]) }); err != nil || n > i+1 {
						t.Errorf("Read = %d, %v after %d posts", n, err, i+1)
					}
				}
			})
		}
		all.Wait()
		must(t, errors.Join(sim.Post(sim.Stop), wait()))
		for _, posts := range got {
			equal(t, len(posts) == each && slices.IsSorted(posts), true)
		}
	})
}

func TestAReadSeesWhatWasPostedBeforeIt(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		running, posted := make(chan struct{}), 0
		sim.After(0, func() { close(running) })
		wait := inBackground(t.Context(), sim)
		<-running
		defer func() { sim.Stop(); must(t, wait()) }()
		for i := range 2000 {
			must(t, errors.Join(sim.Post(func() { posted++ }), sim.Post(func() { posted++ })))
			if got := read(t, sim, func() int { return posted }); got != 2*(i+1) {
				t.Fatalf("a read saw %d of %d posts", got, 2*(i+1))
			}
		}
	}, env.WaitForInput())
}

func TestReadsRaceWithRunsAndClose(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		ticks := 0
		process.Start(sim, "ticker", ticking(1, func() { ticks++ }))
		process.Start(sim, "sleeper", sleeper)
		var readers sync.WaitGroup
		for range 4 {
			readers.Go(func() {
				for range 100 {
					ahead, err := env.Read(t.Context(), sim, func() float64 { process.Stalled(sim); return sim.Now() - float64(ticks) })
					if err != nil || ahead < 0 || ahead > 1 {
						t.Errorf("Read = %v, %v", ahead, err)
					}
				}
			})
		}
		for end := range 200 {
			must(t, sim.RunUntil(t.Context(), float64(10*end)))
		}
		must(t, sim.Close())
		readers.Wait()
		equal(t, read(t, sim, sim.Now), 1990)
	})
}

func TestWaitForInput(t *testing.T) {
	inBubble(t, func(t *testing.T, sim *env.Env) {
		log, orders := &simtest.Log{Sim: sim}, store.New[string](sim, "orders")
		process.Start(sim, "cook", func(p *process.Process) error {
			for {
				order, _ := orders.Get(p)
				log.Add(order, p.Hold(5))
			}
		})
		ctx, cancel := context.WithCancel(t.Context())
		wait := inBackground(ctx, sim)
		for _, order := range []string{"soup", "pie"} {
			must(t, sim.Post(func() { orders.TryPut(order) }))
			synctest.Wait()
		}
		cancel()
		fails(t, wait(), context.Canceled)
		equal(t, len(log.Lines), 2)
		equal(t, sim.Now(), 10)
	}, env.WaitForInput())
}

func TestACrashInAReadLeavesTheRunAlone(t *testing.T) {
	inBubble(t, func(t *testing.T, sim *env.Env) {
		crashes := func() {
			for want, crash := range map[error]func(){env.ErrPanic: explode, env.ErrGoexit: quit} {
				_, err := env.Read(t.Context(), sim, func() int { crash(); return 0 })
				fails(t, err, want)
			}
		}
		crashes()
		wait := inBackground(t.Context(), sim)
		synctest.Wait()
		crashes()
		sim.Stop()
		must(t, wait())
	}, env.WaitForInput())
}

func TestAReadGivesUpWithItsContext(t *testing.T) {
	inBubble(t, func(t *testing.T, sim *env.Env) {
		var err error
		process.Start(sim, "waits for itself", func(*process.Process) error {
			ctx, cancel := context.WithTimeout(t.Context(), 1)
			defer cancel()
			_, err = env.Read(ctx, sim, func() int { t.Error("an abandoned read ran"); return 0 })
			return nil
		})
		must(t, sim.Run(t.Context()))
		fails(t, err, context.DeadlineExceeded)
	})
}

func TestBadInputIsRefused(t *testing.T) {
	sim := env.New()
	fails(t, sim.Post(nil), nil, "nil")
	_, err := env.Read[int](t.Context(), sim, nil)
	fails(t, err, nil, "nil")
	for range 1 << 20 {
		if err := sim.Post(nothing); err != nil {
			t.Fatal(err)
		}
	}
	fails(t, sim.Post(nothing), env.ErrLimit)
	fails(t, sim.Close(), env.ErrClosed, "1048576 posted")
}

func TestReadOfNilIsAnError(t *testing.T) {
	if _, err := env.Read(t.Context(), nil, func() int { return 0 }); err == nil {
		t.Error("no error")
	}
}
