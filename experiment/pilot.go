package experiment

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/batonsim/baton/experiment/internal/warmup"
	"github.com/batonsim/baton/stats"
)

const (
	pilotReplications = 20
	maxPilotScenarios = 20
	// pilotSeed gives the pilot other random numbers, or the warm-up would be fitted to the runs that it cuts.
	pilotSeed = 0x70696c6f74
	// welchReach is how many slices to either side smooth a point of Welch's plot.
	welchReach = 3
	maxCurves  = 6
)

// pilot is what chose a warm-up. A results file keeps it, for a resumed run and a merge.
type pilot struct {
	Warmup float64  `json:"warmup"`
	Until  float64  `json:"until"`
	Curves []trend  `json:"curves"` // of Welch's plot; those that need the longest warm-up
	Notes  []string `json:"notes,omitempty"`

	loaded bool // by Load
}

// ChooseWarmup sets Warmup, for all scenarios, from 20 pilot replications of
// each: the longest that the rule MSER-5 asks for, at most half of Until. Of more
// than 20 scenarios it tries 20, evenly spread. If rates, schedules or
// profiles repeat, it goes on until whole cycles are left. Call it when all else is set.
//
// The summary then has [Summary.Warmup], [Summary.Pilot], and a note if Until is
// too short to settle. If the results file Out holds a choice, or [Load] has found
// one, that is taken and nothing is run.
func (x *Experiment) ChooseWarmup(ctx context.Context) error {
	known := x.pilot
	x.Warmup, x.pilot = 0, nil
	p, err := x.plan()
	switch {
	case err != nil:
		return err
	case p.Until == 0:
		return invalidf("a warm-up can be chosen only for replications of a known length; give until")
	case known == nil || !known.loaded:
		known = x.storedPilot()
	}
	if known == nil || known.Until != p.Until {
		if known, err = x.runPilot(ctx, p); err != nil {
			return err
		}
	}
	x.Warmup, x.pilot = known.Warmup, known
	return nil
}

// storedPilot leaves it to Run to refuse a file of another experiment.
func (x *Experiment) storedPilot() *pilot {
	if found, _ := readResults(x.Out, nil, newResults(x.model)); found.header != nil {
		return found.header.Pilot
	}
	return nil
}

func (x *Experiment) runPilot(ctx context.Context, whole *plan) (*pilot, error) {
	p := &plan{
		Model: whole.Model, Revision: whole.Revision, Seed: whole.Seed ^ pilotSeed, Until: whole.Until,
		Replications: pilotReplications, implied: whole.implied, piloting: true,
	}
	count := min(len(whole.Scenarios), maxPilotScenarios)
	for i := range count {
		scenario := i * (len(whole.Scenarios) - 1) / max(count-1, 1)
		p.add(whole.name(scenario), whole.Scenarios[scenario])
	}
	if x.Remote != nil {
		var err error
		if p.Files, err = x.model.digests(ctx, p.Scenarios...); err != nil {
			return nil, err
		}
	}
	r := newRun(&Experiment{
		Workers: x.Workers, Engine: x.Engine, Shards: 1, Options: x.Options, Progress: x.Progress, Remote: x.Remote, model: x.model,
	}, p)
	r.grow()
	if err := r.round(ctx, r.execute); err != nil {
		return nil, err
	}
	return r.judgePilot(), nil
}

func (r *run) judgePilot() *pilot {
	type verdict struct {
		quantity
		cut int
	}
	var verdicts []verdict
	var unsettled []int
	quantities := r.quantities(pilotSlices)
	for _, q := range quantities {
		cut, settled := warmup.MSER5(q.runs, len(quantities))
		// On a level curve the rule sometimes lands at its limit by luck.
		_, drifting := warmup.Drifting(q.runs, 0, len(quantities))
		if verdicts = append(verdicts, verdict{q, cut}); !settled && drifting && !slices.Contains(unsettled, q.scenario) {
			unsettled = append(unsettled, q.scenario)
		}
	}
	found := &pilot{Until: r.plan.Until, Curves: []trend{}}
	if len(verdicts) == 0 {
		found.Notes = []string{"no warm-up could be chosen, and there is none: the pilot replications ended early, " +
			"or showed no change in the live processes, a store, a container, a Tally or a Profile; give -warmup a time"}
		return found
	}
	slices.SortStableFunc(verdicts, func(a, b verdict) int { return cmp.Compare(b.cut, a.cut) })
	found.Warmup = r.leaveWholeCycles(significant(r.plan.Until/pilotSlices*float64(verdicts[0].cut), 6))
	for _, v := range verdicts[:min(len(verdicts), maxCurves)] {
		curve := trend{Name: r.plan.prefix(v.scenario) + v.name}
		for _, x := range warmup.Welch(v.runs, welchReach) {
			curve.Values = append(curve.Values, significant(x, 5))
		}
		found.Curves = append(found.Curves, curve)
	}
	if len(unsettled) > 0 {
		found.Notes = []string{fmt.Sprintf("%sthe run is too short to settle: no warm-up within half of until (%s) brings the pilot replications to a steady state; "+
			"use a much later -until, if the system is stable at all", r.plan.prefix(unsettled...), formatFloat(r.plan.Until))}
	}
	return found
}

// leaveWholeCycles lengthens a warm-up until the rest of the run is a whole number of the
// longest cycle that fits in it. Part of a day would count its hours too often.
func (r *run) leaveWholeCycles(atLeast float64) float64 {
	const slack = 1 + 1e-9 // for rounding
	rest, cycle := (r.plan.Until-atLeast)*slack, 0.0
	for _, result := range r.results.bySlot {
		for _, length := range result.added.Cycles {
			if length <= min(rest, r.plan.Until/2*slack) { // a run of one cycle has no steady state
				cycle = max(cycle, length)
			}
		}
	}
	if cycle == 0 {
		return atLeast
	}
	measured := float64(math.Floor(rest/cycle) * cycle)
	if measured*slack >= r.plan.Until {
		return 0
	}
	return significant(r.plan.Until-measured, 12)
}

// addTo does nothing if no warm-up was chosen.
func (p *pilot) addTo(summary *Summary) {
	if p == nil {
		return
	}
	summary.Warmup, summary.Notes = new(p.Warmup), append(summary.Notes, p.Notes...)
	for _, curve := range p.Curves {
		series := Series{Name: curve.Name, Stride: 1}
		for i, x := range curve.Values {
			if !math.IsNaN(x) {
				series.Points = append(series.Points, stats.Point{Time: p.Until / pilotSlices * (float64(i) + 0.5), Value: x})
			}
		}
		summary.Pilot = append(summary.Pilot, series)
	}
}
