package experiment_test

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/simtest"
)

func TestPrecisionGivesEachScenarioWhatItNeeds(t *testing.T) {
	spread := experiment.Float("spread", 1, "standard deviation")
	model := measuring(func(sim *env.Env, r *experiment.Replication) float64 {
		return -10 + spread.Get(r)*sim.Stream("noise").NormFloat64()
	}, spread)
	build := model.Build
	model.Build = func(sim *env.Env, r *experiment.Replication) error {
		r.Metric("one", func() float64 { return 1 })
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
	if steady.Replications != 300 || hopeless.Replications != 1000 {
		t.Errorf("got %d and %d replications, want three over the precision, and the cap", steady.Replications, hopeless.Replications)
	}
	notes := strings.Join(summary.Notes, "\n")
	if strings.Count(notes, "not reached") != 1 || !strings.Contains(notes, "spread=100: the precision 0.01 was not reached for x within the cap of 1000") {
		t.Errorf("notes: %s", notes)
	}

	x.PrecisionOf = []string{"one"}
	if got := run(t, x).Scenarios[2].Replications; got != 300 {
		t.Errorf("%d replications for a metric with no spread, want 300", got)
	}
	x.PrecisionOf = []string{"y"}
	_, err := x.Run(t.Context())
	wantError(t, err, experiment.ErrInvalid, `unknown metric "y"; measure has one, never, x`)
}

func rareEvent(chance float64) experiment.Model {
	return measuring(func(sim *env.Env, _ *experiment.Replication) float64 {
		if sim.Stream("luck").Float64() < chance {
			return 1
		}
		return 0
	})
}

func TestNoSpreadIsNotPrecision(t *testing.T) {
	simtest.SkipIfShort(t)
	for seed := range uint64(20) {
		x := experiment.New(rareEvent(0.05))
		x.Seed, x.Precision, x.MaxReplications = seed, 0.1, 200
		summary := run(t, x)
		if s := summary.Scenarios[0]; s.Replications != 200 || s.Metrics["x"].Mean == 0 || len(summary.Notes) != 1 {
			t.Errorf("seed %d: %+v, notes %q", seed, s, summary.Notes)
		}
	}
	x := experiment.New(rareEvent(0))
	x.Precision, x.MaxReplications = 0.1, 100
	if notes := run(t, x).Notes; len(notes) != 1 || !strings.Contains(notes[0], "no spread in 100 replications") {
		t.Errorf("notes %q", notes)
	}
	x.AbsolutePrecision = 0.05
	if summary := run(t, x); summary.Scenarios[0].Replications != 60 || len(summary.Notes) > 0 {
		t.Errorf("got %+v, want 60 replications and no note", summary)
	}
}

func TestAbsolutePrecision(t *testing.T) {
	model := measuring(func(sim *env.Env, _ *experiment.Replication) float64 { return sim.Stream("noise").NormFloat64() })
	x := experiment.New(model)
	x.AbsolutePrecision, x.Confidence, x.Out = 0.2, 0.99, filepath.Join(t.TempDir(), "out")
	summary := run(t, x)
	// Theory asks for (2.58 / 0.2)^2 = 166.
	if s := summary.Scenarios[0]; s.Metrics["x"].High-s.Metrics["x"].Mean > 0.2 || s.Replications < 120 || s.Replications > 240 {
		t.Errorf("got %+v", s)
	}
	merged, err := merge(t, model, x.Out)
	if check(t, err); asJSON(t, merged) != asJSON(t, summary) {
		t.Errorf("merged: %s", asJSON(t, merged))
	}
}

func TestFileThatStoppedAtNoSpreadStillMerges(t *testing.T) {
	text := `{"version":1,"model":"measure","seed":1,"warmup":0,"scenarios":[{}],"replications":1,"precision":0.1,"max_replications":1000}`
	for i := range 10 {
		text += fmt.Sprintf("\n"+`{"scenario":0,"params":{},"replication":%d,"metrics":{"x":0}}`, i)
	}
	path := filepath.Join(t.TempDir(), "out")
	write(t, path, text)
	summary, err := merge(t, rareEvent(0), path)
	if check(t, err); len(summary.Notes) != 1 || !strings.Contains(summary.Notes[0], "no spread in 10 replications") {
		t.Errorf("notes %q", summary.Notes)
	}
}
