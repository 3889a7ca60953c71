package experiment_test

import (
	"encoding/json"
	"errors"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/stats"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var step = experiment.Float("step", 1, "mean length of a step", experiment.Above(0))

// walk is a model of one process that takes steps of random length for ever.
// It counts its replications in runs.
func walk(runs *atomic.Int64) experiment.Model {
	return experiment.Model{
		Name: "walk", Params: []experiment.Parameter{step}, Until: 50,
		Build: func(sim *env.Env, r *experiment.Replication) error {
			if runs != nil {
				runs.Add(1)
			}
			lengths := stats.NewTally(sim)
			r.Metric("length", func() float64 { return lengths.Summary().Mean })
			quantiles, histogram, series := r.Quantiles("length"), r.Histogram("length", 0, 4, 4), r.Series("length")
			process.Start(sim, "walker", func(p *process.Process) error {
				for {
					length := sim.Stream("steps").ExpFloat64() * step.Get(r)
					for _, add := range []func(float64){lengths.Add, quantiles.Add, histogram.Add, series.Add} {
						add(length)
					}
					if err := p.Hold(length); err != nil {
						return err
					}
				}
			})
			return nil
		},
	}
}

// sweep is an experiment of 2 scenarios with 6 replications each.
func sweep(t *testing.T, runs *atomic.Int64) *experiment.Experiment {
	t.Helper()
	x := experiment.New(walk(runs))
	x.Replications, x.Warmup = 6, 5
	check(t, x.Set("step", "1", "0.5"))
	return x
}

// measuring is a model whose one metric, "x", is value.
func measuring(value func(*env.Env, *experiment.Replication) float64, params ...experiment.Parameter) experiment.Model {
	return experiment.Model{Name: "measure", Params: params, Build: func(sim *env.Env, r *experiment.Replication) error {
		r.Metric("x", func() float64 { return value(sim, r) })
		return nil
	}}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func run(t *testing.T, x *experiment.Experiment) *experiment.Summary {
	t.Helper()
	summary, err := x.Run(t.Context())
	check(t, err)
	return summary
}

func asJSON(t *testing.T, v any) string {
	t.Helper()
	data, err := json.Marshal(v)
	check(t, err)
	return string(data)
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return string(data)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.WriteFile(path, []byte(text), 0o666))
}

// wantError checks err's text and, unless mark is nil, its kind.
func wantError(t *testing.T, err, mark error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) || mark != nil && !errors.Is(err, mark) {
		t.Errorf("got error %q, want %q in it and the mark %v", err, text, mark)
	}
}
