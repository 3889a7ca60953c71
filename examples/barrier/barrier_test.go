package main

import (
	"errors"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// arrive starts a process that waits at b from the time at, and logs the result.
func arrive(log *simtest.Log, b *barrier, name string, at float64, opts ...process.Option) *process.Process {
	return process.Start(log.Sim, name, func(p *process.Process) error {
		err := b.wait(p, opts...)
		if thrown, ok := errors.AsType[*interrupt.Error](err); ok {
			log.Add(p, thrown.Cause)
		} else if err != nil {
			log.Add(p, err)
		} else {
			log.Add(p, "passes")
		}
		return nil
	}, process.At(at), process.Unnumbered())
}

// choose starts a process that selects among cases, and logs which took effect.
func choose(log *simtest.Log, name string, at float64, cases ...process.Case) {
	process.Start(log.Sim, name, func(p *process.Process) error {
		which, err := process.Select(p, cases...)
		log.Add(p, "case", which)
		return err
	}, process.At(at), process.Unnumbered())
}

func TestPartiesPassInOrderOfArrival(t *testing.T) {
	simtest.Story(t, func(_ *env.Env, log *simtest.Log) {
		pair := &barrier{parties: 2}
		for i, name := range []string{"a", "b", "c", "d", "e"} {
			arrive(log, pair, name, float64(i))
		}
	}, "1 a passes", "1 b passes", "3 c passes", "3 d passes")
}

func TestPartyOfOneNeverWaits(t *testing.T) {
	simtest.Story(t, func(_ *env.Env, log *simtest.Log) {
		arrive(log, &barrier{parties: 1}, "a", 2)
	}, "2 a passes")
}

func TestWhoTimedOutDoesNotCount(t *testing.T) {
	simtest.Story(t, func(_ *env.Env, log *simtest.Log) {
		pair := &barrier{parties: 2}
		arrive(log, pair, "a", 0, process.Timeout(1))
		arrive(log, pair, "b", 2, process.Timeout(5))
		arrive(log, pair, "c", 3)
	}, "1 a timed out", "3 b passes", "3 c passes")
}

func TestWhoWasThrownAtDoesNotCount(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		pair := &barrier{parties: 2}
		a := arrive(log, pair, "a", 0)
		sim.At(1, func() { _ = interrupt.Throw(a, "called away") })
		arrive(log, pair, "b", 2)
		arrive(log, pair, "c", 3)
	}, "1 a called away", "3 b passes", "3 c passes")
}

func TestWhoWasCanceledLeavesTheLine(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		pair := &barrier{parties: 2}
		a := arrive(log, pair, "a", 0)
		sim.At(1, func() {
			_ = a.Cancel()
			log.Add("in line:", len(pair.line))
		})
		arrive(log, pair, "b", 2)
		arrive(log, pair, "c", 3)
	}, "1 in line: 0", "3 b passes", "3 c passes")
}

func TestWhoIsFrozenCountsOnlyWhenResumed(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		pair := &barrier{parties: 2}
		a := arrive(log, pair, "a", 0)
		sim.At(1, func() { _ = a.Interrupt() })
		arrive(log, pair, "b", 2)
		arrive(log, pair, "c", 3)
		arrive(log, pair, "d", 4)
		sim.At(5, func() { _ = a.Resume() })
	}, "3 b passes", "3 c passes", "5 a passes", "5 d passes")
}

func TestSelectPassesOnlyOneBarrier(t *testing.T) {
	simtest.Story(t, func(_ *env.Env, log *simtest.Log) {
		north, south := &barrier{parties: 2}, &barrier{parties: 2}
		choose(log, "a", 0, north.waiting(), south.waiting(), process.After(9))
		arrive(log, south, "b", 1)
		choose(log, "c", 2, north.waiting(), process.After(3))
	}, "1 a case 1", "1 b passes", "5 c case 1")
}

func TestSelectOnOneBarrierTwiceCountsOnce(t *testing.T) {
	simtest.Story(t, func(_ *env.Env, log *simtest.Log) {
		trio := &barrier{parties: 3}
		choose(log, "a", 0, trio.waiting(), trio.waiting())
		arrive(log, trio, "b", 1)
		arrive(log, trio, "c", 2)
	}, "2 a case 0", "2 b passes", "2 c passes")
}

func TestStallNamesTheBarrier(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		a := arrive(&simtest.Log{Sim: sim}, &barrier{name: "gate", parties: 2}, "a", 0)
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		blocked := process.Stalled(sim).Blocked
		if len(blocked) != 1 || blocked[0].Process != a || blocked[0].On != "gate" || blocked[0].Status != process.Waiting {
			t.Errorf("Stalled = %v, want a waiting for the gate", blocked)
		}
	})
}

// When a leaves the resource's line, b's request would fit.
func TestAPartyGoesWholeThoughItsMembersWaitElsewhereToo(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		trio, r := &barrier{parties: 3}, resource.New(sim, "r", 1)
		choose(log, "a", 0, trio.waiting(), r.Requesting(resource.Amount(2)))
		choose(log, "b", 1, trio.waiting(), r.Requesting())
		arrive(log, trio, "c", 2)
	}, "2 a case 0", "2 b case 0", "2 c passes")
}
