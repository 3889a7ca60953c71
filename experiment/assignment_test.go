package experiment_test

import (
	"errors"
	"sync"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/stats"
)

func TestStreamsDependOnSeedNumberAndNameOnly(t *testing.T) {
	type origin struct {
		seed        uint64
		replication int
	}
	var mu sync.Mutex
	draws, distinct := map[origin]uint64{}, map[uint64]bool{}
	for seed := range uint64(20) {
		x := experiment.New(measuring(func(sim *env.Env, r *experiment.Replication) float64 {
			for range count.Get(r) {
				sim.Stream("other").Uint64()
			}
			draw, from := sim.Stream("a").Uint64(), origin{seed, r.Number()}
			mu.Lock()
			defer mu.Unlock()
			if earlier, ok := draws[from]; ok && earlier != draw {
				t.Errorf("%v: the scenarios drew different numbers", from)
			}
			draws[from], distinct[draw] = draw, true
			return 0
		}, count))
		x.Seed, x.Replications = seed, 20
		check(t, x.Set("count", "1", "5"))
		run(t, x)
	}
	if len(distinct) != 20*20 {
		t.Errorf("%d distinct streams, want one for each seed and replication", len(distinct))
	}
	sim := env.New(env.Seed(7))
	defer sim.Close()
	if sim.Stream("a").Uint64() != draws[origin{7, 0}] {
		t.Error("replication 0 is not the plain run with that seed")
	}
}

// ticking counts one tick at each time from 0.5 to 9.5.
func ticking() experiment.Model {
	return experiment.Model{Name: "tick", Build: func(sim *env.Env, r *experiment.Replication) error {
		ticks, histogram := stats.NewTally(sim), r.Histogram("time", 0, 10, 2)
		for i := range 10 {
			sim.At(float64(i)+0.5, func() { ticks.Add(1); histogram.Add(sim.Now()) })
		}
		r.Metric("ticks", func() float64 { return ticks.Summary().Sum })
		r.Metric("end", sim.Now)
		return nil
	}}
}

func TestUntilIncludesTheWarmup(t *testing.T) {
	for _, c := range []struct{ warmup, until, ticks, end float64 }{{0, 0, 10, 9.5}, {3, 0, 7, 9.5}, {3, 8, 5, 8}, {0, 20, 10, 20}} {
		x := experiment.New(ticking())
		x.Warmup, x.Until = c.warmup, c.until
		s := run(t, x).Scenarios[0]
		counts := s.Histograms[0].Counts
		if s.Metrics["ticks"].Mean != c.ticks || s.Metrics["end"].Mean != c.end || float64(counts[0]+counts[1]) != c.ticks {
			t.Errorf("%+v: got %+v", c, s)
		}
	}
}

func TestModelThatEndsDuringTheWarmupFails(t *testing.T) {
	x := experiment.New(ticking())
	x.Warmup = 10
	_, err := x.Run(t.Context())
	wantError(t, err, nil, "ended during the warm-up")
}

func TestFailureNamesItsAssignment(t *testing.T) {
	cause := errors.New("out of coffee")
	x := experiment.New(experiment.Model{Name: "m", Params: []experiment.Parameter{count},
		Build: func(_ *env.Env, r *experiment.Replication) error {
			if count.Get(r) == 5 && r.Number() == 3 {
				return cause
			}
			return nil
		}})
	x.Replications = 10
	check(t, x.Set("count", "4", "5"))
	_, err := x.Run(t.Context())
	wantError(t, err, cause, "replication 3 of count=5 failed: out of coffee")
}

func TestAssignmentRefusesAnotherModel(t *testing.T) {
	assignment := experiment.Assignment{Model: "walk", Until: 5, Params: experiment.Scenario{{Name: "step", Value: "2"}}}
	_, err := assignment.Run(t.Context(), walk(nil))
	check(t, err)
	for want, change := range map[string]func(*experiment.Model){
		"its model is walk, not run": func(m *experiment.Model) { m.Name = "run" },
		"revision":                   func(m *experiment.Model) { m.Revision = "2" },
		"this model has 2":           func(m *experiment.Model) { m.Params = append(m.Params, count) },
		"this model has count":       func(m *experiment.Model) { m.Params[0] = count },
	} {
		model := walk(nil)
		change(&model)
		_, err := assignment.Run(t.Context(), model)
		wantError(t, err, experiment.ErrMismatch, want)
	}
}
