package cli

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/batonsim/baton/experiment"
)

func (c *command) goalTask() task {
	var goal experiment.Goal
	objective := func(name *string) func(string) error {
		return func(text string) error {
			if goal.Minimize+goal.Maximize != "" {
				return errors.New("only one thing can be minimized or maximized; make a -require of the other")
			}
			if *name = strings.TrimSpace(text); *name == "" || text[0] == '-' {
				return errors.New("it takes the name of a metric or of a numeric parameter")
			}
			return nil
		}
	}
	return task{
		title: "Finding the best scenario",
		declare: func(f *flagGroup) {
			f.Func("minimize", "find the scenario in which this `metric`, or numeric parameter, is lowest", objective(&goal.Minimize))
			f.Func("maximize", "find the one in which this `metric`, or numeric parameter, is highest", objective(&goal.Maximize))
			f.Func("require", "allow only scenarios that meet this `condition` on a metric's mean, such as 'wait<=0.5'; repeatable", func(text string) error {
				goal.Require = append(goal.Require, text)
				return nil
			})
			f.Func("tolerance", "the `difference` that does not matter, such as 0.5 or 2% (default 1%)", func(text string) error {
				return setTolerance(&goal, text)
			})
			f.Var(wholeNumber[int]{&goal.Budget}, "budget", "spend at most `n` replications in all, and search if they cannot try every scenario (default 1000 a scenario, up to 10000)")
		},
		apply: func(x *experiment.Experiment) error { return c.setGoal(x, goal) },
	}
}

func setTolerance(goal *experiment.Goal, text string) error {
	number, isShare := strings.CutSuffix(strings.TrimSpace(text), "%")
	x, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	switch {
	case err != nil || !(x > 0) || math.IsInf(x, 1):
		return errors.New("it takes a number above 0, such as 0.5, or a share, such as 2%")
	case isShare:
		goal.ToleranceShare = x / 100
	default:
		goal.Tolerance = x
	}
	return nil
}

func (c *command) setGoal(x *experiment.Experiment, goal experiment.Goal) error {
	switch {
	case c.wasGiven("budget") && goal.Budget == 0:
		return usagef("the budget is 0; it must be a number of replications, such as 3000")
	case goal.Minimize+goal.Maximize != "" || len(goal.Require) > 0:
		return c.replaceGoal(x, goal)
	case c.wasGiven("tolerance") || c.wasGiven("budget"):
		return usagef("-tolerance and -budget refine -minimize, -maximize or -require, none of which is given")
	}
	return nil
}

func (c *command) replaceGoal(x *experiment.Experiment, goal experiment.Goal) error {
	switch {
	case len(c.merge) > 0 && x.Goal == nil && goal.Budget == 0:
		// The files hold a fixed number of replications, and a merge runs no more.
		scenarios, err := x.Scenarios()
		if err != nil {
			return err
		}
		goal.Budget = len(scenarios) * x.Replications
	case len(c.merge) == 0 && !c.wasGiven("replications"):
		// The model's number is meant for estimates, and would be spent on every clear loser.
		x.Replications = 1
	}
	x.Goal = &goal
	return nil
}
