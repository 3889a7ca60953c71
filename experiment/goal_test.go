package experiment_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

var (
	staff = experiment.Int("staff", 1, "people on duty")
	shift = experiment.Choice("shift", "early", "when they work", "early", "late")
)

// staffingModel has a delay of 12/staff, and its highest profit, 100, with a staff of 4.
// The shift changes only the luck.
func staffingModel(runs *atomic.Int64) experiment.Model {
	return experiment.Model{
		Name: "shop", Params: []experiment.Parameter{staff, shift}, Until: 1,
		Build: func(sim *env.Env, r *experiment.Replication) error {
			if runs != nil {
				runs.Add(1)
			}
			n := float64(staff.Get(r))
			luck := 5*sim.Stream("shared").NormFloat64() + sim.Stream(shift.Get(r)+strconv.Itoa(staff.Get(r))).NormFloat64()
			r.Metric("profit", func() float64 { return 100 - 3*math.Abs(n-4) + luck })
			r.Metric("delay", func() float64 { return 12/n + luck/20 })
			r.Metric("wages", func() float64 { return 100 * n })
			return nil
		},
	}
}

// staffing sweeps the staff from 1 to most.
func staffing(t *testing.T, most int, goal experiment.Goal, runs *atomic.Int64) *experiment.Experiment {
	t.Helper()
	x := experiment.New(staffingModel(runs))
	check(t, x.Sweep("staff", "1:"+strconv.Itoa(most)))
	x.Goal = &goal
	return x
}

func TestGoalsFindTheBest(t *testing.T) {
	for want, goal := range map[string]experiment.Goal{
		"The best is staff=4, for the highest profit.":                               {Maximize: "profit"},
		"The best is staff=8, for the lowest delay.":                                 {Minimize: "delay"},
		"The best is staff=6, for the highest profit with delay<=2.2.":               {Maximize: "profit", Require: []string{" delay <= 2.2"}},
		"The best is staff=5, for the lowest value of staff with delay<2.5.":         {Minimize: "staff", Require: []string{"delay<2.5"}},
		"The best is staff=6, for the highest value of staff with profit>=92.5.":     {Maximize: "staff", Require: []string{"profit>=92.5"}},
		"The best is staff=3, for the lowest delay with wages<=300.":                 {Minimize: "delay", Require: []string{"wages<=300"}},
		"The best is staff=2, for the lowest delay with wages<300.":                  {Minimize: "delay", Require: []string{"wages<300"}},
		"The best is staff=3, for the lowest wages with delay<=10 and profit>=95.5.": {Minimize: "wages", Require: []string{"delay<=10", "profit>=95.5"}},
		"One that meets delay<=1.9 is staff=8.":                                      {Require: []string{"delay<=1.9"}},
		"No scenario meets delay<=1.":                                                {Maximize: "profit", Require: []string{"delay<=1"}},
	} {
		var runs atomic.Int64
		summary := run(t, staffing(t, 8, goal, &runs))
		if summary.Verdict[0] != want || len(summary.Notes) > 0 {
			t.Errorf("got %q and the notes %q, want %q", summary.Verdict, summary.Notes, want)
		}
		if best := summary.Best; best == nil != strings.Contains(asJSON(t, summary), `"best":null`) || best != nil && best.Spent != int(runs.Load()) {
			t.Errorf("%s: after %d replications the best is %+v", want, runs.Load(), best)
		}
	}
}

func TestEqualsTieAndAShortBudgetIsNoted(t *testing.T) {
	x := staffing(t, 8, experiment.Goal{Maximize: "profit", Tolerance: 0.05, Budget: 400}, nil)
	check(t, x.Set("shift", "early", "late"))
	summary := run(t, x)
	best := summary.Best
	if len(best.Ties) != 1 || best.Ties[0].Params[0].Value != "4" || best.Params[0].Value != "4" || best.Spent > 400 || summary.Scenarios[0].Replications != 10 {
		t.Errorf("got %s", asJSON(t, summary))
	}
	if len(summary.Notes) != 1 || !strings.HasPrefix(summary.Notes[0], "the budget of 400 replications ran out") {
		t.Errorf("the notes are %q", summary.Notes)
	}
	var back experiment.Summary
	check(t, json.Unmarshal([]byte(asJSON(t, summary)), &back))
	if diff := cmp.Diff(best, back.Best); diff != "" {
		t.Error(diff)
	}
}

func TestASearchEstimatesItsWinnerAfresh(t *testing.T) {
	summary := run(t, staffing(t, 300, experiment.Goal{Maximize: "profit", Budget: 500}, nil))
	best := summary.Best
	if summary.Verdict[0] != "The best found is staff=4, for the highest profit." || best.Spent > 500 || best.Replications != 50 || len(summary.Scenarios) > 12 {
		t.Fatalf("got %s", asJSON(t, summary))
	}
	total := func(replications int) float64 {
		x := staffing(t, 1, experiment.Goal{}, nil)
		x.Goal, x.Replications = nil, replications
		check(t, x.Set("staff", "4"))
		return float64(replications) * run(t, x).Scenarios[0].Metrics["profit"].Mean
	}
	for _, s := range summary.Scenarios {
		if s.Standing != "best" {
			continue
		}
		if want := (total(s.Replications) - total(s.Replications-50)) / 50; math.Abs(best.Metrics["profit"].Mean-want) > 1e-9 {
			t.Errorf("the profit is %v, and that of the last 50 replications %v", best.Metrics["profit"].Mean, want)
		}
	}
}

func TestASearchKeepsItsBaselineAndShowsItsWinner(t *testing.T) {
	model := staffingModel(nil)
	model.Warn = func(v experiment.Values) string { return strings.Repeat("crowded", min(staff.Get(v)/100, 1)) }
	build := model.Build
	model.Build = func(sim *env.Env, r *experiment.Replication) error {
		r.Series("staff").Add(float64(staff.Get(r)))
		return build(sim, r)
	}
	for baseline, notes := range map[string]int{"": 0, "staff=200": 1} {
		x := experiment.New(model)
		x.Goal, x.Baseline, x.RecordSeries = &experiment.Goal{Maximize: "profit", Budget: 900}, baseline, true
		check(t, x.Sweep("staff", "1:300"))
		summary := run(t, x)
		base := summary.Scenarios[summary.Baseline]
		if base.Differences != nil || baseline != "" && base.Params[0].Value != "200" || len(summary.Notes) != notes || len(summary.Scenarios[1].Differences) != 3 {
			t.Errorf("baseline %q: got %s", baseline, asJSON(t, summary))
		}
		if got := summary.Series[0].Points[0].Value; got != 4 {
			t.Errorf("baseline %q: the series is that of staff=%v", baseline, got)
		}
	}
}

func TestTheBestDoesNotDependOnHowItWasRun(t *testing.T) {
	goal := experiment.Goal{Maximize: "profit", Require: []string{"delay<=2.45"}, Budget: 300}
	for _, most := range []int{6, 100} {
		var runs atomic.Int64
		x := staffing(t, most, goal, &runs)
		x.Workers, x.Out = 1, filepath.Join(t.TempDir(), "out")
		summary := run(t, x)
		same := func(how string, got *experiment.Summary) {
			if diff := cmp.Diff(asJSON(t, summary), asJSON(t, got)); diff != "" {
				t.Errorf("%d scenarios, %s: %s", most, how, diff)
			}
		}

		lines := strings.SplitAfter(read(t, x.Out), "\n")
		write(t, x.Out, strings.Join(lines[:1+70], ""))
		runs.Store(0)
		x.Workers, x.Engine = 5, env.Channels
		same("resumed", run(t, x))
		if got := int(runs.Load()); got != summary.Best.Spent-70 {
			t.Errorf("resuming after 70 of %d replications ran %d", summary.Best.Spent, got)
		}

		loaded, err := experiment.Load(staffingModel(nil), x.Out)
		check(t, err)
		merged, err := loaded.Merge(t.Context(), x.Out)
		check(t, err)
		same("merged", merged)

		x.Out, x.Remote = "", remotely(staffingModel(nil))
		same("remote", run(t, x))
	}
}

// remotely runs the assignments from last to first.
func remotely(model experiment.Model) func(context.Context, []experiment.Assignment, func(int, experiment.Result) error) error {
	return func(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
		for i, a := range slices.Backward(assignments) {
			result, err := a.Run(ctx, model)
			if err = errors.Join(err, done(i, result)); err != nil {
				return err
			}
		}
		return nil
	}
}

func TestAResultsFileWithAGoalStillMerges(t *testing.T) {
	const path = "testdata/results-v2-goal.jsonl"
	x, err := experiment.Load(staffingModel(nil), path)
	check(t, err)
	summary, err := x.Merge(t.Context(), path)
	check(t, err)
	if got := summary.Verdict[0]; got != "The best is staff=2, for the lowest value of staff with delay<=8." {
		t.Errorf("got %q", got)
	}
}

func TestBadGoalsAreRefused(t *testing.T) {
	for want, goal := range map[string]experiment.Goal{
		"needs something to minimize":           {},
		"make a condition of the other":         {Minimize: "delay", Maximize: "profit"},
		`metric "dely"; shop has profit, delay`: {Minimize: "dely"},
		`unknown metric "cost"`:                 {Minimize: "delay", Require: []string{"cost<=1"}},
		"shift is the same in all scenarios":    {Minimize: "shift"},
		"staff is a parameter":                  {Require: []string{"staff<=3"}},
		"a shell needs the quotes":              {Require: []string{"delay"}},
		`"1<delay<2" must be one metric`:        {Require: []string{"1<delay<2"}},
		`"delay=<2" must be one metric`:         {Require: []string{"delay=<2"}},
		"must end in a plain number":            {Require: []string{"delay<=NaN"}},
		"cannot serve both delay and profit":    {Minimize: "staff", Require: []string{"delay<=3", "profit>=1"}, Tolerance: 1},
		"the tolerance is -1":                   {Minimize: "delay", Tolerance: -1},
		"it takes at least 30":                  {Minimize: "delay", Budget: 29},
	} {
		_, err := staffing(t, 3, goal, nil).Run(t.Context())
		wantError(t, err, experiment.ErrInvalid, want)
	}
	for want, change := range map[string]func(*experiment.Experiment){
		"a shard cannot find the best": func(x *experiment.Experiment) { x.Shards = 2 },
		"a precision cannot be":        func(x *experiment.Experiment) { x.Precision = 0.1 },
		"shift is not a number": func(x *experiment.Experiment) {
			x.Goal.Minimize = "shift"
			check(t, x.Set("shift", "early", "late"))
		},
	} {
		x := staffing(t, 3, experiment.Goal{Minimize: "delay"}, nil)
		change(x)
		wantError(t, x.Validate(), experiment.ErrInvalid, want)
	}
}
