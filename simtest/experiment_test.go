package simtest_test

import (
	"context"
	"encoding/json"
	"errors"
	"testing"
	"time"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/simtest"
)

func modelOf(fn process.Func) experiment.Model {
	return experiment.Model{Name: "test", Build: func(sim *env.Env, _ *experiment.Replication) error {
		process.Start(sim, "caller", fn)
		return nil
	}}
}

func TestExperimentAgreesWithTheFormula(t *testing.T) {
	// M/M/1 at half load, whose mean stay is 0.2, after a pause of 0.1.
	model := experiment.Model{Name: "queue", Until: 60, Replications: 8, Build: func(sim *env.Env, r *experiment.Replication) error {
		server, work, latency := resource.New(sim, "server", 1), dist.Exponential(sim.Stream("work"), 0.1), r.Tally("latency")
		process.Generate(sim, "user", dist.Exponential(sim.Stream("arrivals"), 0.2), func(p *process.Process) error {
			start := p.Now()
			err := simtest.Call(p, func(ctx context.Context) error {
				time.Sleep(100 * time.Millisecond)
				return simtest.Do(ctx, sim, func(p *process.Process) error {
					return errors.Join(server.Request(p), p.Hold(work.Sample()))
				})
			})
			latency.Add(p.Now() - start)
			return err
		})
		return nil
	}}
	var summaries [2]string
	for i, engine := range []env.Engine{env.Channels, env.Coroutines} {
		x := simtest.Experiment(t, model)
		x.Warmup, x.Engine, x.Workers = 5, engine, 1+3*i
		summary, err := x.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if latency := summary.Scenarios[0].Metrics["latency"]; !(latency.Low < 0.3 && 0.3 < latency.High && latency.High-latency.Low < 0.1) {
			t.Errorf("the latency is %+v, want 0.3", latency)
		}
		text, err := json.Marshal(summary)
		wantIs(t, err, nil)
		summaries[i] = string(text)
	}
	want(t, "the second summary", summaries[1], summaries[0])
}

func TestExperimentReportsWhatGoesWrong(t *testing.T) {
	for part, fn := range map[string]process.Func{
		"simtest_test.explode": func(p *process.Process) error {
			return simtest.Call(p, func(context.Context) error { explode(); return nil })
		},
		"caller.0: it blocked": func(*process.Process) error { time.Sleep(time.Second); return nil },
	} {
		_, err := simtest.Experiment(t, modelOf(fn)).Run(t.Context())
		wantText(t, err, "replication 0", part)
	}
	x := simtest.Experiment(t, modelOf(hold(1)))
	x.RecordSeries = true
	_, err := x.Run(t.Context())
	wantText(t, err, "RecordSeries")
}

func TestExperimentDrainsAndChoosesItsWarmup(t *testing.T) {
	x := simtest.Experiment(t, experiment.Model{Name: "sleepers", Until: 20, Build: func(sim *env.Env, r *experiment.Replication) error {
		process.Generate(sim, "user", dist.Exponential(sim.Stream("arrivals"), 0.5), func(p *process.Process) error {
			return simtest.Call(p, func(context.Context) error { time.Sleep(3 * time.Second); return nil })
		})
		r.Metric("live", func() float64 { return float64(process.TotalsOf(sim).Live) })
		return nil
	}})
	x.Drain = true
	wantIs(t, x.ChooseWarmup(t.Context()), nil)
	if x.Warmup < 1 {
		t.Errorf("the warm-up is %v, and the model takes 3 to fill", x.Warmup)
	}
	summary, err := x.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	want(t, "the number left", summary.Scenarios[0].Metrics["live"].Mean, 0)
}

func TestExperimentEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	begun := make(chan struct{}, 1)
	go func() { <-begun; cancel() }()
	_, err := simtest.Experiment(t, modelOf(func(p *process.Process) error {
		begun <- struct{}{}
		for {
			if err := simtest.Call(p, func(context.Context) error { time.Sleep(time.Microsecond); return nil }); err != nil {
				return err
			}
		}
	})).Run(ctx)
	wantIs(t, err, context.Canceled)
}
