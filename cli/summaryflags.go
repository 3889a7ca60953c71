package cli

import (
	"errors"
	"slices"

	"github.com/batonsim/baton/experiment"
)

func (c *command) summaryTask() task {
	c.format = "text"
	return task{
		title: "The summary",
		declare: func(f *flagGroup) {
			f.Func("format", "write the summary as `text|json|csv` (default text)", c.setFormat)
			f.BoolVar(&c.compare, "compare", false, "add each scenario's paired difference from the first")
			f.Func("baseline", "compare with this `scenario` instead: a name, settings such as servers=3, or a number from 0", c.setBaseline)
			f.Float64Var(&c.given.Confidence, "confidence", c.given.Confidence, "the `level` of all intervals")
			f.BoolVar(&c.histograms, "histograms", false, "add the model's histograms to a text or JSON summary")
		},
		apply: func(x *experiment.Experiment) error {
			if x.Baseline = c.given.Baseline; c.wasGiven("confidence") {
				x.Confidence = c.given.Confidence
			}
			if x.Confidence == 0 {
				return usagef("confidence is 0; it must be at least 0.5 and below 1, such as 0.99 for 99%%")
			}
			if c.histograms && c.format == "csv" {
				return usagef("-histograms does not fit into a CSV table; use -format text or json")
			}
			return nil
		},
	}
}

func (c *command) setBaseline(scenario string) error {
	if scenario == "" {
		return errors.New("it takes a scenario, such as base or servers=3")
	}
	c.given.Baseline, c.compare = scenario, true
	return nil
}

func (c *command) setFormat(format string) error {
	if !slices.Contains([]string{"text", "json", "csv"}, format) {
		return errors.New("the formats are text, json and csv")
	}
	c.format = format
	return nil
}
