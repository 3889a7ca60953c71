package cli

import (
	"fmt"
	"strings"

	"github.com/batonsim/baton/experiment"
)

// assignment is the argument of one -set or -sweep.
type assignment struct{ flag, text string }

func (c *command) scenarioTask() task {
	var assignments []assignment
	assign := func(name string) func(string) error {
		return func(text string) error {
			assignments = append(assignments, assignment{name, text})
			return nil
		}
	}
	return task{
		title: "Scenarios",
		declare: func(f *flagGroup) {
			f.Func("set", "set a parameter, as `name=value`; repeatable", assign("set"))
			f.Func("sweep", "try several values of a parameter, as `name=a,b,c`; repeatable, and sweeps multiply", assign("sweep"))
		},
		apply: func(x *experiment.Experiment) error { return setParams(x, assignments) },
	}
}

func setParams(x *experiment.Experiment, assignments []assignment) error {
	assigned := map[string]bool{}
	for _, a := range assignments {
		name, value, ok := strings.Cut(a.text, "=")
		name = strings.TrimSpace(name)
		if !ok {
			// With no values, Set names the parameters or the valid values.
			return fmt.Errorf("-%s %s lacks =: %w", a.flag, a.text, x.Set(name))
		}
		if assigned[name] {
			return usagef("parameter %s is given twice; for several values use -sweep %s=a,b", name, name)
		}
		assigned[name] = true
		values := []string{value}
		if a.flag == "sweep" {
			values = strings.Split(value, ",")
		}
		if err := x.Set(name, values...); err != nil {
			if a.flag == "set" && strings.Contains(value, ",") && x.Set(name, strings.Split(value, ",")...) == nil {
				return fmt.Errorf("%w; for several values use -sweep %s", err, a.text)
			}
			return err
		}
	}
	return nil
}
