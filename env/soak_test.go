package env_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/store"
)

var fullSoak = flag.Bool("soak", false, "soak with 10,000 simulations on each engine instead of 192")

// A third of the simulations of the soak meet with a mishap.
type mishap int

const (
	canceled mishap = iota
	panicked
	noMishap
)

func mishapOf(seed int) mishap { return min(mishap(seed%6), noMishap) }

// workshopResult holds no pointers, so the soak's own data leaves the heap alone.
type workshopResult struct {
	entries        uint64
	totals         process.Totals
	wait, utilized float64
}

type exponential func() float64

func (e exponential) Sample() float64 { return e() }

// runWorkshop leaves processes in lines, in holds and evicted for Close.
func runWorkshop(ctx context.Context, engine env.Option, seed int, m mishap) (result workshopResult, err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	sim := env.New(engine, env.Seed(uint64(seed)))
	defer func() { err = errors.Join(err, sim.Close()) }()

	rng := sim.Stream("workshop")
	machines := resource.New(sim, "machines", 3, resource.Preemptive(resource.FIFO))
	finished := store.New[int](sim, "finished", store.Capacity(2))
	process.Generate(sim, "job", exponential(rng.ExpFloat64), func(p *process.Process) error {
		if err := machines.Request(p, process.Priority(rng.IntN(3)), process.Timeout(10)); err != nil {
			return err
		}
		defer machines.Release(p)
		return errors.Join(p.Hold(3*rng.ExpFloat64()), finished.Put(p, p.Number()))
	})
	process.Start(sim, "packer", func(p *process.Process) error {
		for {
			if _, err := finished.Get(p); err != nil {
				return err
			}
			if err := p.Hold(rng.Float64()); err != nil {
				return err
			}
			runtime.Gosched() // keeps all the simulations under way at once
		}
	})
	process.Start(sim, "fate", func(*process.Process) error {
		switch m {
		case canceled:
			cancel()
		case panicked:
			explode()
		}
		return nil
	}, process.At(30+30*rng.Float64()))

	err = sim.RunUntil(ctx, 80)
	stats := machines.Stats()
	return workshopResult{sim.Entries(), process.TotalsOf(sim), stats.Wait.Mean, stats.Utilization}, err
}

func inParallel(workers, count int, job func(i int)) {
	var next atomic.Int64
	var all sync.WaitGroup
	for range workers {
		all.Go(func() {
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				job(i)
			}
		})
	}
	all.Wait()
}

// footprint waits a while for the goroutines to number at most limit, since
// the runtime counts one for a moment after its last statement.
func footprint(limit int) (goroutines int, heap int64) {
	for i := 0; i < 1000 && runtime.NumGoroutine() > limit; i++ {
		time.Sleep(time.Millisecond)
	}
	runtime.GC()
	runtime.GC() // the second empties the pools
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return runtime.NumGoroutine(), int64(m.HeapAlloc)
}

// primeRuntime has the runtime allocate the descriptors of n goroutines, which
// it keeps on the heap for good and which would otherwise look like a leak.
func primeRuntime(n int) {
	var arrived, left sync.WaitGroup
	arrived.Add(n)
	for range n {
		left.Go(func() { arrived.Done(); arrived.Wait() })
	}
	left.Wait()
}

func TestSoak(t *testing.T) {
	const atOnce, heapSlack = 64, 128 << 10
	count := 192
	if *fullSoak {
		count = 10_000
	}
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		results := make([]workshopResult, count)
		idle := runtime.NumGoroutine()
		primeRuntime(40 * atOnce)
		goroutinesBefore, heapBefore := footprint(idle)

		inParallel(atOnce, count, func(seed int) {
			var err error
			results[seed], err = runWorkshop(t.Context(), engine, seed, mishapOf(seed))
			if want := []error{context.Canceled, env.ErrPanic, nil}[mishapOf(seed)]; !errors.Is(err, want) {
				t.Errorf("seed %d: got %v, want %v", seed, err, want)
			}
		})

		goroutines, heap := footprint(goroutinesBefore)
		report := fmt.Sprintf("goroutines %d -> %d, heap %d -> %d bytes", goroutinesBefore, goroutines, heapBefore, heap)
		if goroutines > goroutinesBefore || heap > heapBefore+heapSlack {
			t.Error(report)
		}
		completed := 0
		for seed, got := range results {
			if mishapOf(seed) != noMishap {
				continue
			}
			completed++
			want, err := runWorkshop(t.Context(), env.UseEngine(env.Channels), seed, noMishap)
			if err != nil || got != want || got.totals.Finished == 0 {
				t.Fatalf("seed %d: got %+v, but alone %+v, %v", seed, got, want, err)
			}
		}
		t.Logf("%d simulations, %d completed and compared; %s", count, completed, report)
	})
}
