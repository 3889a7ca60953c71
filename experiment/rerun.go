package experiment

import (
	"context"
	"errors"
	"slices"

	"github.com/batonsim/baton/env"
)

// Rerun is one replication of an experiment, to be run alone and watched. It
// has the random numbers that it has in the experiment.
type Rerun struct {
	// Scenario is the scenario's name, or else the settings in which it differs
	// from the others. It is empty if there are no others.
	Scenario string

	x    *Experiment
	plan *plan
	slot slot
}

// Rerun picks a replication, from 0, of the scenario that has a name, some
// settings ("servers=3") or a number from 0. The empty text picks the first.
func (x *Experiment) Rerun(scenario string, replication int) (*Rerun, error) {
	p, err := x.plan()
	if err != nil {
		return nil, err
	}
	if replication < 0 {
		return nil, invalidf("there is no replication %d; they are numbered from 0", replication)
	}
	r := &Rerun{x: x, plan: p, slot: slot{0, replication}}
	if scenario != "" {
		if r.slot.scenario, err = x.findScenario(p, scenario); err != nil {
			return nil, err
		}
	}
	own := slices.DeleteFunc(slices.Clone(p.Scenarios[r.slot.scenario]), func(setting Setting) bool {
		return !slices.ContainsFunc(p.Scenarios, func(s Scenario) bool { return !slices.Contains(s, setting) })
	})
	if r.Scenario = p.name(r.slot.scenario); r.Scenario == "" && len(own) > 0 {
		r.Scenario = own.String()
	}
	return r, nil
}

// Run runs the replication with the experiment's Options and then opts, and
// returns its series. Its result goes nowhere.
func (r *Rerun) Run(ctx context.Context, opts ...env.Option) ([]Series, error) {
	view := &Replication{recording: true}
	opts = slices.Concat([]env.Option{env.UseEngine(r.x.Engine)}, r.x.Options, opts)
	_, err := r.plan.assignment(r.slot).run(ctx, r.x.model, view, nil, opts)
	if failed, ok := errors.AsType[*ReplicationError](err); ok {
		failed.implied = r.plan.implied
	}
	return view.recorded, err
}
