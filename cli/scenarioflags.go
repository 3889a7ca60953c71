package cli

import (
	"fmt"
	"slices"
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
		apply: func(x *experiment.Experiment) error { return c.setParams(x, assignments) },
	}
}

func (c *command) setParams(x *experiment.Experiment, assignments []assignment) error {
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
			values = splitList(value)
		}
		err, apart := x.Set(name, values...), c.apart(a)
		switch {
		case err != nil && apart != "":
			return fmt.Errorf("%w; give each parameter its own flag: %s", err, apart)
		case err != nil && a.flag == "set":
			return fmt.Errorf("%w%s", err, commaAdvice(x, name, value))
		case err != nil:
			return err
		case apart != "":
			c.note("all of %q went to %s; to set several parameters, write %s", value, name, apart)
		}
	}
	return nil
}

// apart rewrites an argument that holds several parameters, as in a=2,b=4. It is empty for any other.
func (c *command) apart(a assignment) string {
	var arguments []string
	for _, item := range splitList(a.text) {
		name, _, assigns := strings.Cut(item, "=")
		isName := func(p experiment.Parameter) bool { return p.Name() == strings.TrimSpace(name) }
		if len(arguments) == 0 || assigns && slices.ContainsFunc(c.model.Params, isName) {
			arguments = append(arguments, strings.TrimSpace(item))
		} else {
			arguments[len(arguments)-1] += "," + item
		}
	}
	if len(arguments) < 2 {
		return ""
	}
	for i, argument := range arguments {
		arguments[i] = "-" + a.flag + " " + shellQuote(argument)
	}
	return strings.Join(arguments, " ")
}

// commaAdvice names the readings of a refused value that would be valid. It spoils x.
func commaAdvice(x *experiment.Experiment, name, value string) (advice string) {
	if number := strings.Replace(value, ",", ".", 1); x.Set(name, number) == nil {
		advice += fmt.Sprintf("; for a decimal write a point, as in -set %s=%s", name, number)
	}
	if x.Set(name, splitList(value)...) == nil {
		advice += fmt.Sprintf("; for several values use -sweep %s=%s", name, value)
	}
	return advice
}

// splitList splits at commas, but not inside a pair of parentheses, as in gamma(4, 18).
func splitList(list string) []string {
	var items []string
	depth, start := 0, 0
	for i, r := range list {
		switch {
		case r == '(':
			depth++
		case r == ')' && depth > 0:
			depth--
		case r == ',' && depth == 0:
			items, start = append(items, list[start:i]), i+1
		}
	}
	if depth > 0 {
		return append(items, strings.Split(list[start:], ",")...)
	}
	return append(items, list[start:])
}
