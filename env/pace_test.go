package env_test

import (
	"context"
	"math"
	"testing"
	"testing/synctest"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

// inBubble is simtest.OnBothEngines with a fake wall clock.
func inBubble(t *testing.T, test func(t *testing.T, sim *env.Env), opts ...env.Option) {
	t.Helper()
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		synctest.Test(t, func(t *testing.T) {
			sim := env.New(append([]env.Option{engine}, opts...)...)
			defer func() { must(t, sim.Close()) }()
			test(t, sim)
		})
	})
}

// wallLog returns a log, and a function that adds the wall time to it.
func wallLog(sim *env.Env) (log *simtest.Log, stamp func()) {
	log, start := &simtest.Log{Sim: sim}, time.Now()
	return log, func() { log.Add(time.Since(start)) }
}

func TestSpeedFollowsTheCalendar(t *testing.T) {
	inBubble(t, func(t *testing.T, sim *env.Env) {
		log, stamp := wallLog(sim)
		process.Start(sim, "p", ticking(2, stamp))
		must(t, sim.SetSpeed(60))
		must(t, sim.RunUntil(t.Context(), 5))
		stamp()
		time.Sleep(time.Minute) // not made up
		must(t, sim.RunUntil(t.Context(), 7))
		logged(t, log, "2 2s", "4 4s", "5 5s", "6 1m6s")
	}, env.Calendar(time.Time{}, time.Minute))
}

func TestSpeedChangesInTheMiddleOfAWait(t *testing.T) {
	inBubble(t, func(t *testing.T, sim *env.Env) {
		log, stamp := wallLog(sim)
		sim.At(10, stamp)
		sim.At(1000, stamp)
		must(t, sim.SetSpeed(1))
		wait := inBackground(t.Context(), sim)
		time.Sleep(4 * time.Second)
		must(t, sim.SetSpeed(2))
		time.Sleep(4 * time.Second)
		must(t, sim.SetSpeed(math.Inf(1)))
		must(t, wait())
		logged(t, log, "10 7s", "1000 8s")
	})
}

func TestPause(t *testing.T) {
	inBubble(t, func(t *testing.T, sim *env.Env) {
		log, stamp := wallLog(sim)
		sim.At(10, stamp)
		must(t, sim.SetSpeed(1))
		wait := inBackground(t.Context(), sim)
		time.Sleep(4 * time.Second)
		sim.Pause()
		time.Sleep(time.Minute)
		equal(t, read(t, sim, sim.Now), 4)
		must(t, sim.Post(stamp))
		synctest.Wait()
		sim.Resume()
		must(t, wait())
		logged(t, log, "4 1m4s", "10 1m10s")
	})
}

func TestAPausedRunCanBeSteppedAndEnded(t *testing.T) {
	inBubble(t, func(t *testing.T, sim *env.Env) {
		process.Start(sim, "p", ticking(1, sim.Pause))
		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		fails(t, sim.Run(ctx), context.DeadlineExceeded)
		equal(t, sim.Now(), 1)

		_, err := sim.Step(t.Context())
		must(t, err)
		time.AfterFunc(time.Hour, sim.Stop)
		must(t, sim.Run(t.Context()))
		equal(t, sim.Now(), 2)
	})
}

func TestLagIsReportedAndMadeUp(t *testing.T) {
	inBubble(t, func(t *testing.T, sim *env.Env) {
		log, stamp := wallLog(sim)
		sim.At(0.5, func() { time.Sleep(2 * time.Second) })
		process.Start(sim, "p", ticking(1, func() { stamp(); log.Add(sim.Lag()) }))
		must(t, sim.SetSpeed(1))
		must(t, sim.RunUntil(t.Context(), 4))
		logged(t, log, "1 2.5s", "1 1.5s 1.5s", "2 2.5s", "2 500ms 1.5s", "3 3s", "3 0s 1.5s")
	})
}

func TestInputArrivesAtTheTimeOfTheWallClock(t *testing.T) {
	inBubble(t, func(t *testing.T, sim *env.Env) {
		log, s := &simtest.Log{Sim: sim}, shop(sim)
		must(t, sim.SetSpeed(1))
		wait := inBackground(t.Context(), sim)
		for range 3 {
			time.Sleep(11 * time.Second)
			must(t, sim.Post(func() { log.Add("capacity", s.Capacity()) }))
		}
		synctest.Wait()
		sim.Stop()
		must(t, wait())
		logged(t, log, "11 capacity 1", "22 capacity 0", "33 capacity 1")
	}, env.WaitForInput())
}

func TestPacingChangesNoResult(t *testing.T) {
	flatOut := env.New()
	want := bustle(flatOut)
	must(t, flatOut.Run(t.Context()))
	must(t, flatOut.Close())
	for _, speed := range []float64{0.3, 7, 1e12} {
		inBubble(t, func(t *testing.T, sim *env.Env) {
			log := bustle(sim)
			must(t, sim.SetSpeed(speed))
			must(t, sim.Run(t.Context()))
			logged(t, log, want.Lines...)
		})
	}
}

func TestBadSpeeds(t *testing.T) {
	for _, speed := range []float64{0, -1, math.NaN()} {
		fails(t, env.New().SetSpeed(speed), nil, "above 0")
	}
}
