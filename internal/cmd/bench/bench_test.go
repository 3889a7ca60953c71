package main

import (
	"math"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestWorkloadsComputeWhatTheyClaim(t *testing.T) {
	for name, c := range map[string]struct {
		build                workload
		n                    int
		mean, now, tolerance float64 // relative
	}{
		"store":     {producerAndConsumer, 100_000, 10, 100_000 / 0.9, 0.25},
		"customers": {customers, 100_000, 1.669, 100_000 / 9.0, 0.15},
		"clinic":    {clinic, 30_000, 13.7, 30_000, 0.05},
		"hold":      {holders(10), 10_000, 0, 2000, 0.1},
		"timers":    {timers(10), 10_000, 0, 2000, 0.1},
		"renege":    {renege, 2000, 1, math.Log(2000), 0.4},
	} {
		t.Run(name, func(t *testing.T) {
			mean, now, err := run(c.build, c.n, env.Coroutines, false)
			if err != nil || math.Abs(mean-c.mean) > c.tolerance*c.mean || math.Abs(now-c.now) > c.tolerance*c.now {
				t.Errorf("mean %v, now %v, %v; want about %v and %v", mean, now, err, c.mean, c.now)
			}
			otherMean, otherNow, err := run(c.build, c.n, env.Channels, true)
			if err != nil || otherMean != mean || otherNow != now {
				t.Errorf("on channels with statistics: mean %v, now %v, %v; want %v and %v", otherMean, otherNow, err, mean, now)
			}
		})
	}
}

func TestDaysAreShorterOnAverageThanTheLongRun(t *testing.T) {
	mean, now, err := days(40_000, env.Coroutines, "")
	if err != nil || math.Abs(mean-13.2) > 0.3 || now < patientsPerDay {
		t.Errorf("mean %v, now %v, %v; want about 13.2, and more than %v", mean, now, err, patientsPerDay)
	}
	if otherMean, otherNow, err := days(40_000, env.Channels, ""); err != nil || otherMean != mean || otherNow != now {
		t.Errorf("on channels: mean %v, now %v, %v; want %v and %v", otherMean, otherNow, err, mean, now)
	}
}

// An operation is one unit of N: an item, a customer, a patient, or two holds. The large
// populations are only under way after millions, so give them -benchtime 1000000x.
func BenchmarkWorkloads(b *testing.B) {
	for _, name := range []string{"store", "customers", "clinic", "days", "hold1k", "hold100k", "hold1m", "timers100k", "renege"} {
		for _, engine := range simtest.Engines() {
			b.Run(name+"/"+engine.String(), func(b *testing.B) { benchmark(b, name, engine, false) })
		}
	}
	b.Run("customers/coroutines/stats", func(b *testing.B) { benchmark(b, "customers", env.Coroutines, true) })
}

func benchmark(b *testing.B, name string, engine env.Engine, keepStats bool) {
	b.ReportAllocs()
	if _, _, err := runNamed(name, b.N, engine, keepStats, ""); err != nil {
		b.Fatal(err)
	}
}
