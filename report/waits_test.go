package report

import (
	"math"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

func TestWaitsAgreeWithTheBuiltInStatistics(t *testing.T) {
	for seed := range uint64(6) {
		rec := &Recorder{Warmup: float64(seed%2) * 20}
		sim := env.New(env.Seed(seed), env.Observe(rec.Observe))
		defer sim.Close()
		y := newYard(sim, 150)
		if err := sim.RunUntil(t.Context(), rec.Warmup); err != nil {
			t.Fatal(err)
		}
		sim.ResetStats()
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		crane, shed := rec.objects.list[0], rec.objects.list[1]
		for got, want := range map[*spread]stats.Summary{
			&crane.waits: y.crane.Stats().Wait, &shed.waits: y.shed.Stats().GetWait, &shed.putWaits: y.shed.Stats().PutWait,
		} {
			if got.served != want.Count || math.Abs(got.mean-want.Mean) > 1e-9 || got.longest != want.Max {
				t.Errorf("seed %d: got %+v, want %v", seed, *got, want)
			}
		}
		if got, want := crane.waits.unserved, y.crane.Stats().Abandoned; got != want {
			t.Errorf("seed %d: %d unserved, want %d", seed, got, want)
		}
	}
}

func TestSpreadWidensToFit(t *testing.T) {
	var s spread
	for _, wait := range []float64{0, 1e-300, 0.3, 1.5, 1.9, 31.9, math.NaN()} {
		s.add(wait)
	}
	if want := [spreadBins]int64{0: 2, 1: 2, 31: 1}; s.width != 1 || s.bins != want || s.atOnce != 1 || s.served != 6 {
		t.Errorf("got %+v", s)
	}
}

func TestWaitsFollowThoseWhoChangeLinesOrShare(t *testing.T) {
	var tills resource.Group
	var cpu *resource.Shared
	rec := record(t, &Recorder{}, func(sim *env.Env) {
		tills, cpu = resource.NewGroup(sim, []string{"a", "b"}, 1), resource.NewShared(sim, "cpu", 2, resource.MaxJobs(2))
		work := sim.Stream("work")
		process.Generate(sim, "p", dist.Exponential(sim.Stream("gaps"), 0.5), func(p *process.Process) error {
			_ = cpu.Use(p, work.ExpFloat64(), process.Timeout(2))
			defer tills.Balance()
			return tills.ShortestQueue().Use(p, work.ExpFloat64(), process.Timeout(3))
		}, process.Count(300))
	})
	for i, want := range []resource.Stats{tills[0].Stats(), tills[1].Stats(), cpu.Stats()} {
		got := rec.objects.list[i].waits
		if got.served != want.Wait.Count || math.Abs(got.mean-want.Wait.Mean) > 1e-9 || got.served+got.unserved != want.Served+want.Abandoned {
			t.Errorf("got %+v, want %v", got, want)
		}
	}
}
