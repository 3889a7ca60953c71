package report

import (
	"math"
	"testing"

	"github.com/batonsim/baton/env"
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
