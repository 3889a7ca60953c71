package process_test

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

// seatPhilosophers has each of n take one fork and, at t=1, wait for the next.
func seatPhilosophers(sim *env.Env, name string, n int) []*resource.Resource {
	forks := make([]*resource.Resource, n)
	for i := range forks {
		forks[i] = resource.New(sim, fmt.Sprint("fork ", i), 1)
		process.Start(sim, name, func(p *process.Process) error {
			return errors.Join(forks[i].Request(p), p.Hold(1), forks[(i+1)%n].Request(p))
		})
	}
	return forks
}

func stallAfterRun(t *testing.T, sim *env.Env) process.Stall {
	t.Helper()
	if err := sim.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return process.Stalled(sim)
}

func TestStallExplainsEveryKindOfWait(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		forks := seatPhilosophers(sim, "diner", 2)
		shelf, light := store.New[int](sim, "shelf"), state.New(sim, "light", false)
		sleeper := process.Start(sim, "sleeper", func(p *process.Process) error { return p.Passivate() })
		process.Start(sim, "late", func(p *process.Process) error { return forks[0].Request(p) }, process.At(2))
		process.Start(sim, "joiner", func(p *process.Process) error { return process.Join(p, sleeper) })
		process.Start(sim, "chooser", func(p *process.Process) error {
			_, err := process.Select(p, shelf.Getting(new(int)), state.Waiting(light.Is(true)))
			return err
		})
		process.Start(sim, "done", func(*process.Process) error { return nil })
		_ = process.Start(sim, "frozen", func(*process.Process) error { return nil }).Interrupt()

		got := regexp.MustCompile(` \(process/stall_test.go:\d+\)`).ReplaceAllString(stallAfterRun(t, sim).String(), "")
		want := []string{
			"cycle: diner.0 -> diner.1 -> diner.0",
			"diner.0 is requesting since t=1: 1 of fork 1, held by diner.1",
			"diner.1 is requesting since t=1: 1 of fork 0, held by diner.0",
			"sleeper.0 is passive since t=0",
			"late.0 is requesting since t=2: 1 of fork 0, held by diner.0",
			"joiner.0 is waiting since t=0: event end of sleeper.0, held by sleeper.0",
			"chooser.0 is requesting since t=0: an item from shelf or light = true",
			"frozen.0 is interrupted since t=0",
		}
		if diff := cmp.Diff(want, strings.Split(got, "\n")); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	})
}

func TestStallGivesTheLineAndDisturbsNobody(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		line, woke := 0, false
		sleeper := process.Start(sim, "sleeper", func(p *process.Process) error {
			_, _, line, _ = runtime.Caller(0)
			woke = p.Passivate() == nil
			return nil
		}, process.At(3))
		var stalls []process.Stall
		ask := func() { stalls = append(stalls, process.Stalled(sim)) }
		sim.At(4, ask)
		process.Start(sim, "asker", func(p *process.Process) error { _ = p.Hold(5); ask(); return nil })
		process.OnEnd(sim, func(process.Life) { ask() })
		stall := stallAfterRun(t, sim)
		want := fmt.Sprintf("sleeper.0 (process/stall_test.go:%d) is passive since t=3", line+1)
		for _, s := range append(stalls, stall) {
			if s.String() != want || len(stalls) != 3 || woke {
				t.Errorf("got %q in %d reports, woke %v; want %q", s, len(stalls), woke, want)
			}
		}
		_ = sleeper.Activate()
		if got := stallAfterRun(t, sim).String(); got != "no process is blocked" || !woke {
			t.Errorf("got %q, woke %v", got, woke)
		}
	})
}

func TestStallNamesEachCycleOnce(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		var forks []*resource.Resource
		process.Start(sim, "onlooker", func(p *process.Process) error { return forks[1].Request(p) }, process.At(2))
		forks = seatPhilosophers(sim, "trio", 3)
		seatPhilosophers(sim, "loner", 1)

		// Either of these two cycles through the boss explains the stall.
		pair, key := resource.New(sim, "pair", 2), resource.New(sim, "key", 1)
		process.Start(sim, "boss", func(p *process.Process) error { return errors.Join(key.Request(p), p.Hold(1), pair.Request(p)) })
		for range 2 {
			process.Start(sim, "aide", func(p *process.Process) error { return errors.Join(pair.Request(p), key.Request(p)) })
		}
		got := fmt.Sprint(stallAfterRun(t, sim).Cycles)
		if want := "[[trio.1 trio.2 trio.0] [loner.0] [boss.0 aide.0]]"; got != want {
			t.Errorf("cycles %s, want %s", got, want)
		}
	})
}

func TestStallOfAHugeRingIsBriefAndNeedsLittleStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 18))
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		seatPhilosophers(sim, "diner", 2000)
		stall := stallAfterRun(t, sim)
		if len(stall.Blocked) != 2000 || len(stall.Cycles) != 1 || len(stall.Cycles[0]) != 2000 {
			t.Fatalf("%d blocked, %d cycles", len(stall.Blocked), len(stall.Cycles))
		}
		if text := stall.String(); len(text) > 10_000 || !strings.Contains(text, "diner.49 -> 1950 more -> diner.0") || !strings.HasSuffix(text, "and 1950 more") {
			t.Error(text)
		}
	}, env.NoStats())
}

func TestStallWithACycleCanFailTheRun(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		seatPhilosophers(sim, "diner", 2)
		err := sim.RunUntil(t.Context(), 9)
		if !errors.Is(err, env.ErrDeadlock) || !strings.Contains(err.Error(), "t=1: deadlock\ncycle: diner.0 -> diner.1 -> diner.0\n") {
			t.Errorf("Run = %v", err)
		}
	}, env.FailOnDeadlock())
}

func TestStallWithoutACycleIsNoDeadlock(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		orders, pair := store.New[int](sim, "orders"), resource.New(sim, "pair", 2)
		process.Start(sim, "idle server", func(p *process.Process) error {
			_ = pair.Request(p)
			_, err := orders.Get(p)
			return err
		})
		process.Start(sim, "wants both", func(p *process.Process) error { return errors.Join(pair.Request(p), pair.Request(p)) })
		if stall := stallAfterRun(t, sim); len(stall.Blocked) != 2 || len(stall.Cycles) != 0 {
			t.Error(stall)
		}
	}, env.FailOnDeadlock())
}

func TestStallSaysSinceWhenAcrossAResetOfStatistics(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		p := start(sim, "p", func(p *P) { _, _ = p.Hold(2), p.Passivate() })
		sim.At(5, sim.ResetStats)
		sim.At(9, func() { log.Add(process.Stalled(sim).Blocked[0].Since, p.TimePerStatus().Of(process.Passive)) })
	}, "9 2 4")
}
