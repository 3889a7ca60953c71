package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/batonsim/baton/experiment"
)

// assignment is the argument of one -set or -sweep.
type assignment struct{ flag, text string }

func (c *command) scenarioTask() task {
	var assignments []assignment
	var variations []string
	var table string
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
			f.Func("sweep", "try several values, as `name=a,b,c`, or a range as name=2:10 or name=20:60:10; repeatable, and sweeps multiply", assign("sweep"))
			f.Func("scenarios", "run the rows of the table in this `file`: a column headed name, and one for each parameter that changes", func(path string) error {
				if !isFileName(path) || table != "" {
					return errors.New("it takes one file, such as scenarios.csv")
				}
				table = path
				return nil
			})
			f.Func("vary", "move each parameter down and up, one at a time, as `a,b=10%` or a=2; repeatable. -report ranks their effects", func(text string) error {
				variations = append(variations, text)
				return nil
			})
		},
		apply: func(x *experiment.Experiment) error {
			if err := c.setParams(x, assignments); err != nil {
				return err
			}
			if table != "" {
				if err := x.ReadScenarios(c.ctx, table); err != nil {
					return err
				}
			}
			return vary(x, variations)
		},
		files: func() []namedFile { return []namedFile{{"scenarios", table, read}} },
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
		set, values := x.Set, []string{value}
		if a.flag == "sweep" {
			set, values = x.Sweep, splitList(value)
		}
		switch err, apart := set(name, values...), c.apart(a); {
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

// vary takes arguments such as a,b=10% and a=10%,b=2.
func vary(x *experiment.Experiment, arguments []string) error {
	for _, text := range arguments {
		var names []string
		for item := range strings.SplitSeq(text, ",") {
			name, amount, ends := strings.Cut(item, "=")
			if names = append(names, strings.TrimSpace(name)); !ends {
				continue
			}
			for _, name := range names {
				if err := x.Vary(name, amount); err != nil {
					return err
				}
			}
			names = nil
		}
		if len(names) > 0 {
			return usagef("-vary %s does not end with an amount; write it as a,b=10%% or a=2.5", text)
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
	if x.Sweep(name, splitList(value)...) == nil {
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
