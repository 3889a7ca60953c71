package experiment_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestPairingCancelsCommonNoise(t *testing.T) {
	x := experiment.New(measuring(func(sim *env.Env, r *experiment.Replication) float64 {
		return float64(count.Get(r)) + 100*sim.Stream("noise").NormFloat64()
	}, count))
	x.Replications = 10
	check(t, x.Set("count", "3", "1"))
	scenarios := run(t, x).Scenarios
	alone, paired := scenarios[1].Metrics["x"], scenarios[1].Differences["x"]
	if alone.High-alone.Low < 50 || math.Abs(paired.Low+2) > 1e-9 || math.Abs(paired.High+2) > 1e-9 || scenarios[0].Differences != nil {
		t.Errorf("alone %+v, paired %+v", alone, paired)
	}
}

func TestMetricThatSomeReplicationsLack(t *testing.T) {
	x := experiment.New(experiment.Model{Name: "m", Build: func(_ *env.Env, r *experiment.Replication) error {
		if r.Number()%2 == 1 {
			r.Metric("odd", func() float64 { return float64(r.Number()) })
		}
		return nil
	}})
	x.Replications = 5
	summary := run(t, x)
	if e := summary.Scenarios[0].Metrics["odd"]; e.Mean != 2 || e.Missing != 3 {
		t.Errorf("got %+v", e)
	}
	if diff := cmp.Diff([]string{"odd had no value in 3 of 5 replications"}, summary.Notes); diff != "" {
		t.Error(diff)
	}
}

func TestHistogramsAddUp(t *testing.T) {
	high := func(int) float64 { return 2 }
	x := experiment.New(experiment.Model{Name: "m", Build: func(_ *env.Env, r *experiment.Replication) error {
		h := r.Histogram("h", 0, high(r.Number()), 2)
		h.Add(float64(r.Number() - 1))
		h.Add(1)
		return nil
	}})
	x.Replications = 5
	want := []experiment.Histogram{{Name: "h", High: 2, Counts: []int64{1, 6}, Underflow: 1, Overflow: 2}}
	if diff := cmp.Diff(want, run(t, x).Scenarios[0].Histograms); diff != "" {
		t.Error(diff)
	}
	high = func(number int) float64 { return float64(1 + number) }
	_, err := x.Run(t.Context())
	wantError(t, err, nil, "other bins")
}

func TestSummaryCanBeReadBack(t *testing.T) {
	want := asJSON(t, run(t, sweep(t, nil)))
	var summary experiment.Summary
	check(t, json.Unmarshal([]byte(want), &summary))
	if diff := cmp.Diff(want, asJSON(t, summary)); diff != "" {
		t.Error(diff)
	}
}
