package experiment_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/simtest"
)

func estimateOf(t *testing.T, values ...float64) experiment.Estimate {
	t.Helper()
	x := experiment.New(measuring(func(_ *env.Env, r *experiment.Replication) float64 { return values[r.Number()] }))
	x.Replications = len(values)
	return run(t, x).Scenarios[0].Metrics["x"]
}

func TestIntervalFollowsStudentsTable(t *testing.T) {
	for _, c := range []struct {
		values      []float64
		mean, reach float64
	}{
		{[]float64{1, 3}, 2, 12.7062},
		{[]float64{1, 2, 3, 4, 5}, 3, 2.77645 * math.Sqrt(0.5)},
		{[]float64{1e9 + 1, math.NaN(), 1e9 + 3}, 1e9 + 2, 12.7062},
		{[]float64{0.1, 0.1, 0.1}, 0.1, 0},
	} {
		e := estimateOf(t, c.values...)
		if e.Mean != c.mean || math.Abs(e.High-c.mean-c.reach) > 1e-4 || math.Abs(c.mean-e.Low-c.reach) > 1e-4 {
			t.Errorf("%v: got %+v, want %v ± %v", c.values, e, c.mean, c.reach)
		}
	}
}

func TestJSONLeavesOutWhatIsUnknown(t *testing.T) {
	for want, values := range map[string][]float64{
		`{"mean":2}`:                  {2},
		`{"mean":0,"low":0,"high":0}`: {0, 0},
		`{"mean":2,"missing":1}`:      {2, math.NaN()},
		`{"mean":null,"missing":1}`:   {math.NaN()},
	} {
		if got := asJSON(t, estimateOf(t, values...)); got != want {
			t.Errorf("%v: got %s, want %s", values, got, want)
		}
	}
}

// With 4 replications an interval from the normal table would cover only 86%.
func TestNinetyFivePercentOfIntervalsCoverTheTruth(t *testing.T) {
	simtest.SkipIfShort(t)
	const experiments, truth = 2000, 10
	x := experiment.New(measuring(func(sim *env.Env, _ *experiment.Replication) float64 {
		return truth + 3*sim.Stream("noise").NormFloat64()
	}))
	x.Replications, x.Workers = 4, 1
	covered := 0.0
	for x.Seed = range uint64(experiments) {
		if e := run(t, x).Scenarios[0].Metrics["x"]; e.Low <= truth && truth <= e.High {
			covered++
		}
	}
	if share := covered / experiments; math.Abs(share-0.95) > 3*math.Sqrt(0.95*0.05/experiments) {
		t.Errorf("%.1f%% of the intervals cover the truth", 100*share)
	}
}
