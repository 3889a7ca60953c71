package property_test

import (
	"runtime"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

// repeat starts n processes that each do round, and then hold, for ever.
func repeat(sim *env.Env, n int, round func(p *process.Process)) {
	for range n {
		process.Start(sim, "p", func(p *process.Process) error {
			for {
				round(p)
				if err := p.Hold(1); err != nil {
					return err
				}
			}
		})
	}
}

func contend(r *resource.Resource, opts func(p *process.Process) [2]process.Option) func(*process.Process) {
	return func(p *process.Process) {
		if o := opts(p); r.Request(p, o[:]...) == nil {
			_ = p.Hold(2)
			r.Release(p)
		}
	}
}

func TestAllocationsInASteadyState(t *testing.T) {
	for name, c := range map[string]struct {
		perTimeUnit float64
		build       func(sim *env.Env)
	}{
		"hold": {0, func(sim *env.Env) {
			repeat(sim, 3, func(p *process.Process) { _ = p.Hold(0.5, process.Priority(1), process.Urgent()) })
		}},
		"request and release": {0, func(sim *env.Env) {
			r := resource.New(sim, "r", 2)
			repeat(sim, 5, func(p *process.Process) {
				_ = r.Request(p)
				_ = p.Hold(1)
				r.Release(p)
			})
		}},
		"request that times out": {0, func(sim *env.Env) {
			repeat(sim, 50, contend(resource.New(sim, "r", 2), func(p *process.Process) [2]process.Option {
				return [2]process.Option{process.Timeout(7), process.Priority(p.Number() % 5)}
			}))
		}},
		"request that preempts": {0, func(sim *env.Env) {
			repeat(sim, 3, contend(resource.New(sim, "r", 1, resource.Preemptive(resource.FIFO)), func(p *process.Process) [2]process.Option {
				return [2]process.Option{process.Priority(p.Number())}
			}))
		}},
		"shared use": {0, func(sim *env.Env) {
			s := resource.NewShared(sim, "s", 4, resource.MaxRate(1), resource.MaxJobs(6))
			repeat(sim, 20, func(p *process.Process) {
				_ = s.Use(p, 2, resource.Weight(float64(1+p.Number()%3)), process.Timeout(9))
			})
		}},
		"waiter that moves": {0, func(sim *env.Env) {
			g := resource.NewGroup(sim, []string{"a", "b"}, 1)
			repeat(sim, 8, func(p *process.Process) { _ = g[0].Use(p, 2); g.Balance() })
		}},
		"put and get": {0, func(sim *env.Env) {
			s := store.New[float64](sim, "s", store.Capacity(1))
			repeat(sim, 3, func(p *process.Process) { _ = s.Put(p, p.Now()) })
			repeat(sim, 3, func(p *process.Process) { _, _ = s.Get(p, process.Timeout(9)) })
		}},
		"put and get amounts": {0, func(sim *env.Env) {
			c := resource.NewContainer(sim, "c", 3, 0)
			repeat(sim, 3, func(p *process.Process) { _ = c.Put(p, 2) })
			repeat(sim, 3, func(p *process.Process) { _ = c.Get(p, 1) })
		}},
		"wait": {0, func(sim *env.Env) {
			s := state.New(sim, "s", false)
			repeat(sim, 3, func(p *process.Process) { _ = s.Wait(p, !s.Value()) })
			repeat(sim, 1, func(*process.Process) { s.Set(!s.Value()) })
		}},
		"await": {0, func(sim *env.Env) {
			never := event.New[int](sim, "never")
			repeat(sim, 3, func(p *process.Process) { _, _ = process.Await(p, never, process.Timeout(1)) })
		}},
		"callback": {0, func(sim *env.Env) {
			var timer *env.Timer
			timer = sim.After(1, func() { _ = timer.Reset(1) })
		}},
		"started process": {1, func(sim *env.Env) {
			customer := contendOnce(resource.New(sim, "r", 3))
			repeat(sim, 1, func(*process.Process) { process.Start(sim, "customer", customer) })
		}},
		"generated process": {0.1, func(sim *env.Env) {
			r := resource.New(sim, "r", 3)
			process.Generate(sim, "p", dist.Constant(1), contendOnce(r))
		}},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				c.build(sim)
				// A run costs a few allocations of its own, which the slack covers.
				const span, slack = 5000, 50
				advance := func() {
					if err := sim.RunUntil(t.Context(), sim.Now()+span); err != nil {
						t.Fatal(err)
					}
				}
				if got := testing.AllocsPerRun(1, advance); got > c.perTimeUnit*span+slack {
					t.Errorf("%v allocations in %d units of time, want %v in each", got, span, c.perTimeUnit)
				}
			})
		})
	}
}

func contendOnce(r *resource.Resource) process.Func {
	return func(p *process.Process) error {
		if err := r.Request(p, process.Timeout(1e9)); err != nil {
			return err
		}
		defer r.Release(p)
		return p.Hold(3)
	}
}

// Each process leaves a withdrawn timeout far in the future behind.
func TestMemoryStaysFlat(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		r := resource.New(sim, "r", 4)
		process.Generate(sim, "p", dist.Exponential(sim.Stream("gaps"), 1), contendOnce(r))
		heapAt := func(time float64) int64 {
			if err := sim.RunUntil(t.Context(), time); err != nil {
				t.Fatal(err)
			}
			runtime.GC()
			var m runtime.MemStats
			runtime.ReadMemStats(&m)
			return int64(m.HeapAlloc)
		}
		if early, late := heapAt(5000), heapAt(55_000); late-early > 200_000 {
			t.Errorf("the heap grew from %d to %d bytes over 50,000 processes", early, late)
		}
	})
}
