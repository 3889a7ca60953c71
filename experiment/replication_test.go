package experiment_test

import (
	"errors"
	"math"
	"runtime"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestMistakesFailTheReplication(t *testing.T) {
	one := func() float64 { return 1 }
	for want, mistake := range map[string]func(*env.Env, *experiment.Replication){
		"panic in the model's set-up or metrics: early": func(*env.Env, *experiment.Replication) { panic("early") },
		"replication_test.go":                           func(_ *env.Env, r *experiment.Replication) { r.Metric("x", func() float64 { panic("late") }) },
		"Goexit":                                        func(*env.Env, *experiment.Replication) { runtime.Goexit() },
		"in a callback":                                 func(sim *env.Env, _ *experiment.Replication) { sim.At(1, func() { panic("in a callback") }) },
		`metric "x" is +Inf`:                            func(_ *env.Env, r *experiment.Replication) { r.Metric("x", func() float64 { return math.Inf(1) }) },
		`"x" is declared twice`:                         func(_ *env.Env, r *experiment.Replication) { r.Metric("x", one); r.Metric("x", one) },
		`"x" has no function`:                           func(_ *env.Env, r *experiment.Replication) { r.Metric("x", nil) },
		`name "" is empty`:                              func(_ *env.Env, r *experiment.Replication) { r.Metric("", one) },
		"low < high":                                    func(_ *env.Env, r *experiment.Replication) { r.Histogram("h", 1, 0, 5).Add(1) },
		"the limit is 1000":                             func(_ *env.Env, r *experiment.Replication) { r.Histogram("h", 0, 1, 5000).Add(1) },
		`"count" is read, but is not among the model's Params`: func(sim *env.Env, r *experiment.Replication) {
			sim.At(1, func() { count.Get(r) })
		},
		"at the close": func(sim *env.Env, _ *experiment.Replication) {
			process.Start(sim, "sore loser", func(p *process.Process) error {
				defer panic("at the close")
				return p.Passivate()
			})
		},
	} {
		_, err := experiment.New(experiment.Model{Name: "m", Build: func(sim *env.Env, r *experiment.Replication) error {
			process.Start(sim, "bystander", func(p *process.Process) error { return p.Passivate() })
			mistake(sim, r)
			return nil
		}}).Run(t.Context())
		wantError(t, err, nil, want)
		if _, ok := errors.AsType[*experiment.ReplicationError](err); !ok {
			t.Errorf("%s: %T is not a ReplicationError", want, err)
		}
	}
}

func TestAnEmptyTallyIsLeftOutOfTheMean(t *testing.T) {
	x := experiment.New(experiment.Model{Name: "m", Replications: 3, Build: func(_ *env.Env, r *experiment.Replication) error {
		waits := r.Tally("wait")
		for n := range r.Number() {
			waits.Add(float64(4 * (n + 1)))
		}
		return nil
	}})
	if e := run(t, x).Scenarios[0].Metrics["wait"]; e.Mean != 5 || e.Missing != 1 {
		t.Errorf("no waits, 4, and 4 and 8 give %+v, want a mean of 5 and one missing", e)
	}
}

func TestQuantilesBecomeMetrics(t *testing.T) {
	metrics := run(t, experiment.New(experiment.Model{Name: "m", Build: func(_ *env.Env, r *experiment.Replication) error {
		r.Quantiles("unused")
		q := r.Quantiles("n")
		for n := range 200 {
			q.Add(float64(n + 1))
		}
		return nil
	}})).Scenarios[0].Metrics
	for name, want := range map[string]float64{"n_p50": 100, "n_p95": 190, "n_p99": 198} {
		if got := metrics[name].Mean; got != want {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
	if e := metrics["unused_p50"]; e.Missing != 1 {
		t.Errorf("a quantile of nothing is %+v, want it missing", e)
	}
}

func TestResourceMetricsAndCountersStartAtTheWarmup(t *testing.T) {
	x := experiment.New(experiment.Model{Name: "desk", Until: 10, Build: func(sim *env.Env, r *experiment.Replication) error {
		desk := resource.New(sim, "desk", 1)
		r.Resource(desk)
		r.Resource(resource.New(sim, "shut", 0))
		r.Resource(resource.New(sim, "hall", math.Inf(1)))
		arrivals := r.Counter("arrivals")
		process.GenerateAt(sim, "customer", []float64{0, 3, 4}, func(p *process.Process) error {
			arrivals.Add(1)
			return errors.Join(desk.Request(p), p.Hold(2))
		})
		return nil
	}})
	x.Warmup = 2
	metrics := run(t, x).Scenarios[0].Metrics
	for name, want := range map[string]float64{
		"arrivals": 2, "desk_served": 2, "desk_wait": 0.5, "desk_queue_length": 0.125, "desk_utilization": 0.5, "shut_served": 0,
	} {
		if got := metrics[name].Mean; got != want {
			t.Errorf("%s = %v, want %v", name, got, want)
		}
	}
	for _, name := range []string{"shut_wait", "shut_utilization", "hall_utilization"} {
		if metrics[name].Missing != 1 {
			t.Errorf("%s = %+v, want no value", name, metrics[name])
		}
	}
	x.Options = []env.Option{env.NoStats()}
	_, err := x.Run(t.Context())
	wantError(t, err, nil, "resource desk has no metrics, since its statistics are switched off")
}
