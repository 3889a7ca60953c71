package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/report"
)

// showBest is the argument of -show for the scenario that a goal finds.
const showBest = "best"

func (c *command) addShown(scenario string) error {
	if scenario == "" || len(c.show) == 2 {
		return errors.New("it takes a scenario, and can be given twice")
	}
	c.show = append(c.show, scenario)
	return nil
}

// showsFirst reports whether the views are of the first replication, which is
// watched as the experiment runs. Any other is run again afterwards.
func (c *command) showsFirst() bool { return len(c.show) == 0 && c.showReplication == 0 }

// checkShown finds a scenario that is not there before the run, not after it.
func (c *command) checkShown() error {
	switch viewed := c.trace != "" || c.report != "" || c.series != ""; {
	case !viewed && (len(c.show) > 0 || c.wasGiven("show-replication")):
		return usagef("-show and -show-replication choose the run for -report, -trace and -series, none of which is given")
	case len(c.show) > 1 && c.report == "":
		return usagef("a second -show is for the animation of -report, which is not given")
	}
	for _, scenario := range c.show {
		_, err := c.x.Rerun(scenario, c.showReplication)
		if err != nil && scenario == showBest && c.x.Goal == nil {
			return usagef("-show best needs -minimize or -maximize, to say what is best")
		} else if err != nil && scenario != showBest {
			return fmt.Errorf("-show: %w", err)
		}
	}
	return nil
}

// rerun runs the replications that are shown and were not watched. It also does
// so after one has failed, which may be the very one. Their series replace
// those of the summary.
func (v *views) rerun(ctx context.Context, summary *experiment.Summary, runErr error) error {
	c := v.c
	_, failed := errors.AsType[*experiment.ReplicationError](runErr)
	if c.showsFirst() && (runErr != nil || v.recorder == nil) || runErr != nil && !failed {
		return nil
	}
	shown, err := c.shown(summary)
	if err != nil {
		return err
	}
	if v.scenario = shown[0].Scenario; !c.showsFirst() {
		series, err := c.runAlone(ctx, shown[0], v.options()...)
		if err != nil {
			return err
		}
		if summary != nil {
			summary.Series = series
		}
	}
	if len(shown) < 2 || v.recorder == nil {
		return nil
	}
	beside := &report.Recorder{From: c.reportFrom, Name: shown[1].Scenario}
	if _, err = c.runAlone(ctx, shown[1], env.ObserveLinesIf(beside.Observe, nil)); ctx.Err() == nil {
		v.beside = beside // after an interruption it may still be recording
	}
	return err
}

func (c *command) runAlone(ctx context.Context, r *experiment.Rerun, opts ...env.Option) ([]experiment.Series, error) {
	var series []experiment.Series
	err := c.promptly(ctx, func() (err error) {
		series, err = r.Run(ctx, opts...)
		return err
	})
	if err != nil {
		return nil, err
	}
	return series, nil
}

// shown returns the one or two replications that the views are of.
func (c *command) shown(summary *experiment.Summary) (shown []*experiment.Rerun, err error) {
	usual, err := c.usualScenarios(summary)
	if err != nil {
		return nil, err
	}
	scenarios := c.show
	if len(scenarios) == 0 {
		scenarios = usual
	}
	for _, scenario := range scenarios {
		if scenario == showBest && c.x.Goal != nil {
			if scenario = usual[0]; summary == nil || summary.Best == nil {
				c.note("no scenario is best, so the first is shown")
			}
		}
		r, err := c.x.Rerun(scenario, c.showReplication)
		if err != nil {
			return nil, err
		}
		shown = append(shown, r)
	}
	return shown, nil
}

// usualScenarios are the best or else the first, and beside it the baseline or
// else the next, as [experiment.Experiment.Rerun] takes them.
func (c *command) usualScenarios(summary *experiment.Summary) ([]string, error) {
	if summary == nil || len(summary.Scenarios) == 0 {
		return []string{""}, nil
	}
	all, err := c.x.Scenarios()
	if err != nil {
		return nil, err
	}
	identify := func(s experiment.ScenarioSummary) string {
		return cmp.Or(s.Name, strconv.Itoa(slices.IndexFunc(all, func(other experiment.Scenario) bool { return slices.Equal(other, s.Params) })))
	}
	first := identify(summary.Scenarios[0])
	if summary.Best != nil {
		first = identify(experiment.ScenarioSummary{Name: summary.Best.Name, Params: summary.Best.Params})
	}
	for _, s := range slices.Concat(summary.Scenarios[summary.Baseline:], summary.Scenarios) {
		if second := identify(s); second != first && c.x.Shards == 1 {
			return []string{first, second}, nil
		}
	}
	return []string{first}, nil
}
