package experiment_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// overloaded has an arrival at each whole time from 1, who needs the desk for 2. So the nth waits n-1.
func overloaded(stuck, ticking bool) experiment.Model {
	return experiment.Model{Name: "shop", Until: 10.5, Build: func(sim *env.Env, r *experiment.Replication) error {
		desk := resource.New(sim, "desk", 1)
		r.Metric("wait", func() float64 { return desk.Stats().Wait.Mean })
		r.Metric("end", sim.Now)
		r.Profile("line", experiment.Steps{Every: 4}, desk.Queued)
		process.Generate(sim, "customer", dist.Constant(1), func(p *process.Process) error {
			if err := desk.Request(p); err != nil {
				return err
			}
			defer desk.Release(p)
			if stuck {
				return p.Passivate()
			}
			return p.Hold(2)
		})
		process.Start(sim, "clock", func(p *process.Process) error {
			for ticking && p.Hold(1) == nil {
				continue
			}
			return nil
		})
		return nil
	}}
}

func TestThoseStillWaitingAreNotedOrDrained(t *testing.T) {
	x := experiment.New(overloaded(false, true))
	x.Out = filepath.Join(t.TempDir(), "out")
	cut := run(t, x)
	if cut.Scenarios[0].Metrics["wait"].Mean != 2 || len(cut.Notes) != 1 ||
		!noted(cut, "still waiting for desk") || !noted(cut, "(5 had waited 2.5 so far); use -drain") {
		t.Errorf("got %s", asJSON(t, cut))
	}
	x.Drain = true
	_, err := x.Run(t.Context())
	wantError(t, err, experiment.ErrMismatch, "its drain is false")

	x.Out += "2"
	drained := run(t, x)
	s := drained.Scenarios[0]
	if s.Metrics["wait"].Mean != 4.5 || s.Metrics["end"].Mean != 21 || len(drained.Notes) > 0 || len(s.Profiles[0].Points) < 6 {
		t.Errorf("got %s", asJSON(t, drained))
	}
	merged, err := merge(t, overloaded(false, true), x.Out)
	if check(t, err); asJSON(t, merged) != asJSON(t, drained) {
		t.Errorf("merged: %s", asJSON(t, merged))
	}
	x.Until = 0
	wantError(t, x.Validate(), experiment.ErrInvalid, "give until")
}

func TestDrainOfAModelThatKeepsSomeoneEnds(t *testing.T) {
	for ticking, want := range map[bool]struct {
		end  float64
		note string
	}{false: {10.5, "never end"}, true: {1050, "given up at 100 times until"}} {
		x := experiment.New(overloaded(true, ticking))
		x.Drain = true
		if summary := run(t, x); summary.Scenarios[0].Metrics["end"].Mean != want.end || !noted(summary, want.note) {
			t.Errorf("ended at %v, with the notes %s", summary.Scenarios[0].Metrics["end"].Mean, strings.Join(summary.Notes, "\n"))
		}
	}
}
