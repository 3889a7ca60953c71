package env_test

import (
	"context"
	"errors"
	"math"
	"runtime"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

func TestPeekAndEntries(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		equal(t, sim.Peek(), math.Inf(1))
		first := sim.After(2, nothing)
		sim.After(5, nothing)
		equal(t, sim.Peek(), 2)
		first.Cancel()
		equal(t, sim.Peek(), 5)
		equal(t, sim.Now(), 0)
		must(t, sim.Run(t.Context()))
		equal(t, sim.Peek(), math.Inf(1))
		equal(t, sim.Entries(), 1)
	})
}

func TestResetStatsEndsTheWarmUp(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		desk := resource.New(sim, "desk", 1)
		process.Start(sim, "clerk", func(p *process.Process) error { return errors.Join(desk.Request(p), p.Hold(12)) })
		sim.At(10, sim.ResetStats)
		must(t, sim.RunUntil(t.Context(), 18))
		equal(t, sim.Window(), stats.Window{Start: 10, Now: 18, Resets: 1})
		equal(t, desk.Stats().Utilization, 0.25)
	})
}

func TestTheZeroEnvIsRefused(t *testing.T) {
	var sim env.Env
	fails(t, sim.Run(t.Context()), nil, "env.New")
	fails(t, sim.Close(), nil, "env.New")
}

// During package initialization the main goroutine is locked to its thread.
var begunDuringInit, errDuringInit = func() (sims []*env.Env, err error) {
	for _, engine := range simtest.Engines() {
		for range 2 {
			sim := env.New(env.UseEngine(engine))
			process.Start(sim, "a", ticking(1, nothing))
			process.Start(sim, "b", ticking(2, nothing))
			err = errors.Join(err, sim.RunUntil(context.Background(), 5))
			sims = append(sims, sim)
		}
		err = errors.Join(err, sims[len(sims)-1].Close())
		sims = sims[:len(sims)-1]
	}
	return sims, err
}()

// finishWhatInitBegan belongs to TestMain, since those goroutines would count
// as leaks if only some tests were run.
func finishWhatInitBegan() {
	for _, sim := range begunDuringInit {
		errDuringInit = errors.Join(errDuringInit, sim.RunUntil(context.Background(), 10), sim.Close())
	}
}

func TestUseDuringPackageInitialization(t *testing.T) {
	must(t, errDuringInit)
	for _, sim := range begunDuringInit {
		equal(t, sim.Entries(), 15)
	}
}

func TestAnEnvMovesBetweenGoroutinesAndThreads(t *testing.T) {
	elsewhere := func(locked bool, fn func()) {
		done := make(chan struct{})
		go func() {
			defer close(done)
			if locked {
				runtime.LockOSThread()
				defer runtime.UnlockOSThread()
			}
			fn()
		}()
		<-done
	}
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		for locks := range 1 << 5 {
			var sim *env.Env
			var victim *process.Process
			var err error
			ticks := 0
			for i, step := range []func(){
				func() {
					sim = env.New(engine)
					process.Start(sim, "ticker", ticking(1, func() { ticks++ }))
					victim = process.Start(sim, "victim", sleeper)
				},
				func() { err = sim.RunUntil(t.Context(), 3) },
				func() { _, err = process.Stalled(sim), victim.Cancel() },
				func() { err = sim.RunUntil(t.Context(), 6) },
				func() { err = sim.Close() },
			} {
				elsewhere(locks>>i&1 == 1, step)
				must(t, err)
			}
			equal(t, ticks, 5)
		}
	})
}

func TestAProcessMayBlockOnALockedThreadWithChannels(t *testing.T) {
	sim, ticks := env.New(), 0
	for range 3 {
		process.Start(sim, "locked", func(p *process.Process) error {
			runtime.LockOSThread()
			defer runtime.UnlockOSThread()
			return ticking(1, func() { ticks++ })(p)
		})
	}
	must(t, errors.Join(sim.RunUntil(t.Context(), 5), sim.Close()))
	equal(t, ticks, 12)
}

func TestAProcessMayLockItsThreadBetweenBlockingCalls(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		for range 2 {
			process.Start(sim, "p", func(p *process.Process) error {
				runtime.LockOSThread()
				runtime.UnlockOSThread()
				defer log.Add(p)
				return p.Hold(1)
			})
		}
	}, "1 p.0", "1 p.1")
}

func TestAProcessMayRunAnotherEnv(t *testing.T) {
	for _, engine := range simtest.Engines() {
		simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
			process.Start(sim, "planner", func(p *process.Process) error {
				trial := env.New(env.UseEngine(engine))
				process.Start(trial, "ticker", ticking(1, nothing))
				err := errors.Join(trial.RunUntil(t.Context(), 7), trial.Close(), p.Hold(trial.Now()))
				log.Add("planned")
				return err
			})
		}, "7 planned")
	}
}
