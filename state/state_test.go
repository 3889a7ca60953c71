package state_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/state"
)

type (
	P   = process.Process
	Log = simtest.Log
)

func waiter(log *Log, name string, wait func(p *P) error) *P {
	return process.Start(log.Sim, name, func(p *P) error { log.Add(name, wait(p)); return nil }, process.Unnumbered())
}

func TestConditionsOnStatesOfDifferentTypes(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		floor, door := state.New(sim, "floor", 0), state.New(sim, "door", "shut")
		high := func(n int) bool { return n >= 2 }
		both := state.All(floor.Where(high), door.Is("open"))
		log.Add(both)
		waiter(log, "both", func(p *P) error { return state.Wait(p, both) })
		waiter(log, "both too", func(p *P) error { return state.Wait(p, both, process.Priority(-1)) })
		waiter(log, "either", func(p *P) error { return state.Wait(p, state.Any(floor.Is(1), floor.Is(9), both)) })
		waiter(log, "high", func(p *P) error { return floor.WaitWhere(p, high) })
		waiter(log, "all of none", func(p *P) error { return state.Wait(p, state.All()) })
		waiter(log, "any of none", func(p *P) error { return state.Wait(p, state.Any(), process.Timeout(9)) })
		sim.At(1, func() { floor.Set(1) })
		sim.At(2, func() { floor.Set(2) })
		sim.At(3, func() { door.Set("open"); door.Set("shut") })
	}, "0 (a condition on floor and door = open)", "0 all of none <nil>", "1 either <nil>", "2 high <nil>",
		"3 both too <nil>", "3 both <nil>", "9 any of none timed out")
}

func TestTriggerAndStats(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		gate := state.New(sim, "gate", false)
		var last *P
		for _, name := range []string{"a", "b", "c"} {
			last = waiter(log, name, func(p *P) error { return gate.Wait(p, true) })
		}
		sim.At(1, func() { gate.Trigger(true, 0); last.SetPriority(-1) })
		sim.At(2, func() { gate.Trigger(true, 2); log.Add(gate.Value(), slices.Collect(gate.Waiters())) })
		sim.At(3, func() { gate.Set(true) })
		sim.At(4, func() {
			s := gate.Stats()
			log.Add(s.TimePerValue.Of(false), s.TimePerValue.Of(true), s.Wait.Sum, s.QueueLength.Area)
		})
	}, "2 false [b]", "2 c <nil>", "2 a <nil>", "3 b <nil>", "4 3 1 7 7")
}

func TestStatsCanBeOff(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		s := state.New(sim, "s", 0, state.NoStats())
		waiter(log, "p", func(p *P) error { return s.Wait(p, 1) })
		sim.At(1, func() { s.Set(1); log.Add(len(s.Stats().TimePerValue), s.Stats().Wait.Count) })
	}, "1 0 0", "1 p <nil>")
}

func TestMistakes(t *testing.T) {
	for want, mistake := range map[string]func(p *P, s *state.State[int]){
		"the predicate is nil":     func(p *P, s *state.State[int]) { _ = s.WaitWhere(p, nil) },
		"to wait for is nil":       func(p *P, s *state.State[int]) { _ = state.Wait(p, state.Any(s.Is(1), nil)) },
		"a trigger for -1 waiters": func(_ *P, s *state.State[int]) { s.Trigger(1, -1) },
		"option process.Keep":      func(p *P, s *state.State[int]) { _ = s.Wait(p, 1, process.Keep()) },
	} {
		t.Run(want, func(t *testing.T) {
			simtest.Mistake(t, want, func(sim *env.Env) {
				process.Start(sim, "p", func(p *P) error { mistake(p, state.New(sim, "s", 0)); return nil })
			})
		})
	}
}

func TestCloseLeavesTheStatsAsTheyWere(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		s := state.New(sim, "s", 0)
		waiter(&Log{Sim: sim}, "p", func(p *P) error {
			defer s.Set(2)
			return s.Wait(p, 1)
		})
		sim.At(1, sim.ResetStats)
		err := sim.RunUntil(t.Context(), 2)
		before := s.Stats().String()
		if err := errors.Join(err, sim.Close()); err != nil {
			t.Fatal(err)
		}
		if after := s.Stats().String(); before != after {
			t.Errorf("before Close:\n%v\nafter:\n%v", before, after)
		}
	})
}

func TestTriggersWakeACrowdOneByOne(t *testing.T) { wakeOneByOne(t, 1000) }

// A search of the line at each trigger would make this take minutes.
func BenchmarkTriggerOnACrowd(b *testing.B) {
	for b.Loop() {
		wakeOneByOne(b, 100_000)
	}
}

func wakeOneByOne(tb testing.TB, size int64) {
	tb.Helper()
	sim := env.New()
	gate := state.New(sim, "gate", false)
	for i := range size {
		_ = gate.Wait(process.Start(sim, "p", func(*P) error { return nil }), true, process.OnBehalf())
		sim.At(float64(i), func() { gate.Trigger(true, 1) })
	}
	if err := errors.Join(sim.Run(tb.Context()), sim.Close()); err != nil || process.TotalsOf(sim).Finished != size {
		tb.Error(err, process.TotalsOf(sim))
	}
}

func TestPredicatesAreAskedAgainAfterATrigger(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		gate, late := state.New(sim, "gate", false), state.New(sim, "late", false)
		waiter(log, "own", func(p *P) error { return gate.WaitWhere(p, func(bool) bool { return sim.Now() > 0 }) })
		waiter(log, "other", func(p *P) error {
			return state.Wait(p, state.All(gate.Is(false), late.Where(func(bool) bool { return sim.Now() > 1 })))
		})
		sim.At(1, func() { gate.Trigger(true, 0) })
		sim.At(2, func() { gate.Trigger(true, 0) })
	}, "1 own <nil>", "2 other <nil>")
}
