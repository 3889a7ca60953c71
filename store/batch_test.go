package store_test

import (
	"errors"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/store"
)

// ride has one process arrive at each of times, with that as its item.
func ride(rule store.Batching[int], times []float64, opts ...process.Option) func(*env.Env, *Log) {
	return func(sim *env.Env, log *Log) {
		b := store.NewBatcher(sim, "ride", rule, func(batch *P, items []int) error {
			log.Add(batch, items)
			return batch.Hold(10)
		})
		process.GenerateAt(sim, "p", times, func(p *P) error {
			log.Add(p, b.Enter(p, int(p.Now()), opts...))
			return nil
		})
	}
}

func TestBatchesByCountTimeoutAndRule(t *testing.T) {
	simtest.Story(t, ride(store.Batching[int]{Size: 2, Timeout: 3}, []float64{1, 2, 3, 7, 8}),
		"2 ride.0 [1 2]", "6 ride.1 [3]", "8 ride.2 [7 8]", "12 p.0 <nil>", "12 p.1 <nil>", "16 p.2 <nil>", "18 p.3 <nil>", "18 p.4 <nil>")
	simtest.Story(t, ride(store.Batching[int]{Admit: even, Complete: func(items []int) bool { return items[len(items)-1] > 3 }}, []float64{2, 3, 4}),
		"3 p.1 <nil>", "4 ride.0 [2 4]", "14 p.0 <nil>", "14 p.2 <nil>")
}

func TestATimeoutAppliesOnlyUntilTheBatchLeaves(t *testing.T) {
	simtest.Story(t, ride(store.Batching[int]{Size: 2}, []float64{1, 5, 6}, process.Timeout(2)),
		"3 p.0 timed out", "6 ride.0 [5 6]", "16 p.1 <nil>", "16 p.2 <nil>")
}

func TestMembersMissSignalsAndShareTheBatchsError(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		bell := interrupt.NewSignal(sim, "bell")
		b := store.NewBatcher(sim, "b", store.Batching[int]{Size: 2}, func(p *P, _ []int) error {
			return errors.Join(p.Hold(2), errors.New("broken"))
		})
		for _, at := range []float64{0, 2} {
			start(sim, "p", at, func(p *P) {
				_ = interrupt.Trap(p, func(*P) error { log.Add("hit"); return nil }, bell)
				log.Add(b.Enter(p, 0))
			})
			_ = interrupt.SendAfter(at+1, bell)
		}
	}, "4 broken", "4 broken")
}

func TestAFrozenMemberStaysBehind(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		b := store.NewBatcher(sim, "b", store.Batching[int]{Size: 2, Timeout: 3}, func(_ *P, items []int) error { log.Add(items); return nil })
		first := start(sim, "p", 0, func(p *P) { _ = b.Enter(p, 1) })
		start(sim, "p", 2, func(p *P) { _ = b.Enter(p, 2) })
		sim.At(1, func() { _ = first.Interrupt() })
		sim.At(9, func() { log.Add(b.Len(), first.Resume()) })
	}, "3 [2]", "9 1 <nil>", "9 [1]")
}

func TestARuleIsAskedWithoutGatheringTheBatchAnew(t *testing.T) {
	const size = 1000
	simtest.Story(t, func(sim *env.Env, log *Log) {
		copies := map[*int]bool{}
		b := store.NewBatcher(sim, "b", store.Batching[int]{Complete: func(items []int) bool {
			copies[&items[0]] = true
			return len(items) == size
		}}, func(_ *P, items []int) error { log.Add(len(items), len(copies) < size/10); return nil })
		process.GenerateAt(sim, "p", make([]float64, size), func(p *P) error { return b.Enter(p, 0) })
	}, "0 1000 true")
}

func TestARuleSeesTheLineAsItIs(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		b := store.NewBatcher(sim, "b", store.Batching[int]{Complete: func(items []int) bool { log.Add(items); return false }},
			func(*P, []int) error { return nil })
		enter := func(at int, opts ...process.Option) *P {
			return start(sim, "p", float64(at), func(p *P) { _ = b.Enter(p, at, opts...) })
		}
		first := enter(1)
		enter(2, process.Deadline(3.5))
		enter(3, process.Priority(-1))
		enter(4)
		sim.At(5, func() { _ = first.Interrupt() })
		enter(6)
		sim.At(7, func() { _ = first.Resume() })
	}, "1 [1]", "2 [1 2]", "3 [3 1 2]", "4 [3 1 4]", "5 [3 4]", "6 [3 4 6]", "7 [3 1 4 6]")
}

type timeouts []float64

func (t *timeouts) Sample() (d float64) {
	d, *t = (*t)[0], (*t)[1:]
	return d
}

func TestEachBatchDrawsItsTimeout(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		ride(store.Batching[int]{Size: 2, TimeoutFrom: &timeouts{3, 9, 0, 1}}, []float64{1, 5, 6, 7, 8})(sim, log)
	}, "4 ride.0 [1]", "6 ride.1 [5 6]", "7 ride.2 [7]", "9 ride.3 [8]",
		"14 p.0 <nil>", "16 p.1 <nil>", "16 p.2 <nil>", "17 p.3 <nil>", "19 p.4 <nil>")
	simtest.Mistake(t, "batcher ride: timeout of -1", func(sim *env.Env) {
		ride(store.Batching[int]{TimeoutFrom: &timeouts{-1}}, []float64{1})(sim, &Log{Sim: sim})
	})
	simtest.Mistake(t, "both a Timeout and a TimeoutFrom", func(sim *env.Env) {
		ride(store.Batching[int]{Timeout: 1, TimeoutFrom: &timeouts{1}}, nil)(sim, &Log{Sim: sim})
	})
}
