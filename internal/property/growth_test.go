package property_test

import (
	"fmt"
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

func memory() (m runtime.MemStats) {
	runtime.GC()
	runtime.ReadMemStats(&m)
	return m
}

// fruitlessRounds are calls that take one unit of time and get nothing from objects that outlive them.
func fruitlessRounds(sim *env.Env) map[string]func(p *process.Process) {
	type P = *process.Process
	sleep, briefly := func(p P) error { return p.Passivate() }, process.Timeout(1)
	sleepers := []P{process.Start(sim, "sleeper", sleep), process.Start(sim, "sleeper", sleep)}
	never, signal, light := event.New[int](sim, "never"), interrupt.NewSignal(sim, "signal"), state.New(sim, "light", false)
	closed, tank := resource.NewGroup(sim, []string{"a", "b"}, 0), resource.NewContainer(sim, "tank", 1, 0)
	shelf := store.New[int](sim, "shelf", store.Capacity(0))
	bus := store.NewBatcher(sim, "bus", store.Batching[int]{Size: 2, Timeout: 1e9}, func(P, []int) error { return nil })
	return map[string]func(p P){
		"Join":       func(p P) { _ = process.Join(p, sleepers[0], briefly) },
		"JoinAll":    func(p P) { _ = process.JoinAll(p, sleepers, briefly) },
		"JoinFirst":  func(p P) { _, _ = process.JoinFirst(p, 1, sleepers, briefly) },
		"Any":        func(p P) { _, _ = process.Await(p, event.Any(sim, never, event.Timeout(sim, 1, 0))) },
		"OnDelivery": func(p P) { defer never.OnDelivery(func(int, error) {})(); _ = p.Hold(1) },
		"timer":      func(p P) { defer sim.After(1e9, func() {}).Cancel(); _ = p.Hold(1) },
		"RequestAll": func(p P) { _ = resource.RequestAll(p, closed.Needs(1), briefly) },
		"RequestAny": func(p P) { _, _ = resource.RequestAny(p, closed.Needs(1), briefly) },
		"batch":      func(p P) { _ = bus.Enter(p, 0, briefly) },
		"trap":       func(p P) { _, _ = interrupt.Trap(p, nil, signal), interrupt.Wait(p, briefly) },
		"throw":      func(p P) { _, _ = interrupt.Throw(p, nil), p.Hold(1e9); _ = p.Hold(1) },
		"Select": func(p P) {
			_, _ = process.Select(p, closed[0].Requesting(), tank.Getting(1), shelf.Putting(0), process.Awaiting(never),
				state.Waiting(state.Any(light.Is(true))), interrupt.Receiving(signal), process.After(1))
		},
		"a canceled child": func(p P) {
			child := process.Start(sim, "child", func(p P) error {
				_ = interrupt.Trap(p, nil, signal)
				return process.JoinAll(p, sleepers)
			})
			_, _ = p.Hold(1), child.Cancel()
		},
	}
}

func TestCallsThatGetNothingKeepNoMemory(t *testing.T) {
	const rounds, bytesPerRound = 2000, 16 // less than any record of a round
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		for name, round := range fruitlessRounds(sim) {
			p := process.Start(sim, "p", func(p *process.Process) error {
				for {
					round(p)
				}
			})
			heapAfter := func(d float64) int64 {
				if err := sim.RunUntil(t.Context(), sim.Now()+d); err != nil {
					t.Fatal(name, err)
				}
				return int64(memory().HeapAlloc)
			}
			if early, late := heapAfter(200), heapAfter(rounds); late-early > rounds*bytesPerRound {
				t.Errorf("%s keeps %d bytes for each round", name, (late-early)/rounds)
			}
			_ = p.Cancel()
		}
	})
}

func TestTheDeadlockSearchAllocatesInProportion(t *testing.T) {
	const holders, bytesPerHolder = 1000, 10_000 // a list of the others for each would take more
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		pool := resource.New(sim, "pool", holders)
		for range holders {
			process.Start(sim, "p", func(p *process.Process) error {
				_, _ = pool.Request(p), p.Hold(1)
				return pool.Request(p)
			})
		}
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		before := memory().TotalAlloc
		stall := process.Stalled(sim)
		if each := (memory().TotalAlloc - before) / holders; each > bytesPerHolder || len(stall.Cycles) == 0 {
			t.Errorf("%d bytes for each holder, and %d cycles", each, len(stall.Cycles))
		}
	})
}

// No count shows what these cost. The time for each member must not follow the size.
func BenchmarkGrowth(b *testing.B) {
	visit := func(r *resource.Resource) process.Func {
		return func(p *process.Process) error { _ = r.Request(p); return p.Hold(1) }
	}
	for name, model := range map[string]func(sim *env.Env, size int){
		"frozen waiters": func(sim *env.Env, size int) {
			r := resource.New(sim, "r", 0)
			for range size {
				frozen := process.Start(sim, "frozen", visit(r))
				sim.At(1, func() { _ = frozen.Interrupt() })
				process.Start(sim, "p", visit(r), process.At(2))
			}
			sim.At(3, func() { _ = r.SetCapacity(1) })
		},
		"schedules": func(sim *env.Env, size int) {
			for i := range size {
				opens := resource.Schedule{Times: []float64{float64(2 * i)}, Values: []float64{1}, Period: float64(2 * size)}
				process.Start(sim, "p", visit(resource.New(sim, "r", 0, resource.CapacitySchedule(opens))))
			}
		},
	} {
		for _, size := range []int{1000, 10_000} {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				for b.Loop() {
					sim := env.New()
					model(sim, size)
					if err := sim.Run(b.Context()); err != nil || process.TotalsOf(sim).Finished != int64(size) {
						b.Fatal(err, process.TotalsOf(sim))
					}
					_ = sim.Close()
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*size), "ns/member")
			})
		}
	}
}
