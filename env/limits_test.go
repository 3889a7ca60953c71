package env_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestAZeroTimeLoopIsNamed(t *testing.T) {
	for name, loop := range map[string]process.Func{
		"holds":                             ticking(0, nothing),
		"holds too short to move the clock": ticking(1e-30, nothing),
		"requests": func(p *process.Process) error {
			desk := resource.New(p.Env(), "desk", 1)
			for desk.Request(p) == nil {
				desk.Release(p)
			}
			return nil
		},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				process.Start(sim, "innocent", ticking(2, nothing))
				process.Start(sim, "spinner", loop, process.At(3))
				fails(t, sim.Run(t.Context()), env.ErrLimit, "t=3", "10000 entries at one instant", "MaxEntriesPerInstant", "for spinner.0 (100)")
				equal(t, sim.Entries(), 2+10_000)
			}, env.MaxEntriesPerInstant(10_000))
		})
	}
}

func TestALimitMayBeReached(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		for range 3 {
			process.Start(sim, "p", func(p *process.Process) error { return p.Hold(1) })
		}
		must(t, sim.Run(t.Context()))
		equal(t, sim.Entries(), 6)
	}, env.MaxEntries(6), env.MaxEntriesPerInstant(3), env.MaxProcesses(3))
}

func TestMaxEntriesCountsAllRunsTogether(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		process.Start(sim, "quick", ticking(1, nothing))
		process.Start(sim, "slow", ticking(4, nothing))
		must(t, sim.RunUntil(t.Context(), 7000))
		fails(t, sim.RunUntil(t.Context(), 9000), env.ErrLimit, "10000 entries in all", "MaxEntries", "quick.0 (80), slow.0 (20)")
		equal(t, sim.Entries(), 10_000)
	}, env.MaxEntries(10_000))
}

func TestTooManyProcessesAreNamed(t *testing.T) {
	for name, pause := range map[string]process.Func{
		"over time":        func(p *process.Process) error { return p.Hold(1) },
		"without yielding": func(*process.Process) error { return nil },
	} {
		t.Run(name, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				process.Start(sim, "source", func(p *process.Process) error {
					for {
						process.Start(sim, "customer", sleeper)
						_ = pause(p)
					}
				})
				fails(t, sim.Run(t.Context()), env.ErrLimit, "source.0", "50 live processes", "MaxProcesses", "customer (49)")
			}, env.MaxProcesses(50))
		})
	}
}

func TestProcessesThatHaveEndedDoNotCount(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		process.Start(sim, "source", ticking(2, func() {
			process.Start(sim, "customer", func(p *process.Process) error { return p.Hold(1) })
		}))
		must(t, sim.RunUntil(t.Context(), 202))
		equal(t, process.TotalsOf(sim).Finished, 100)
	}, env.MaxProcesses(2))
}
