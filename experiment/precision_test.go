package experiment_test

import (
	"math"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestPrecisionGivesEachScenarioWhatItNeeds(t *testing.T) {
	spread := experiment.Float("spread", 1, "standard deviation")
	model := measuring(func(sim *env.Env, r *experiment.Replication) float64 {
		return -10 + spread.Get(r)*sim.Stream("noise").NormFloat64()
	}, spread)
	build := model.Build
	model.Build = func(sim *env.Env, r *experiment.Replication) error {
		r.Metric("zero", func() float64 { return 0 })
		r.Metric("never", math.NaN)
		return build(sim, r)
	}
	x := experiment.New(model)
	x.Precision = 0.01
	check(t, x.Set("spread", "0", "1", "100"))
	summary := run(t, x)

	steady, noisy, hopeless := summary.Scenarios[0], summary.Scenarios[1], summary.Scenarios[2]
	// Theory asks for (1.96 * 1 / 0.1)^2 = 384.
	if e := noisy.Metrics["x"]; e.High-e.Mean > -0.01*e.Mean || noisy.Replications < 300 || noisy.Replications > 500 {
		t.Errorf("got %+v from %d replications", e, noisy.Replications)
	}
	if steady.Replications != 10 || hopeless.Replications != 1000 {
		t.Errorf("got %d and %d replications, want the least and the cap", steady.Replications, hopeless.Replications)
	}
	notes := strings.Join(summary.Notes, "\n")
	if strings.Count(notes, "not reached") != 1 || !strings.Contains(notes, "spread=100: the precision 0.01 was not reached for x within the cap of 1000") {
		t.Errorf("notes: %s", notes)
	}

	x.PrecisionOf = []string{"zero"}
	if got := run(t, x).Scenarios[2].Replications; got != 10 {
		t.Errorf("%d replications for a metric with no spread, want 10", got)
	}
	x.PrecisionOf = []string{"y"}
	_, err := x.Run(t.Context())
	wantError(t, err, experiment.ErrInvalid, `unknown metric "y"; measure has zero, never, x`)
}
