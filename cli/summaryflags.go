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
			f.BoolVar(&c.histograms, "histograms", false, "add the model's histograms to a text or JSON summary")
		},
		apply: func(*experiment.Experiment) error {
			if c.histograms && c.format == "csv" {
				return usagef("-histograms does not fit into a CSV table; use -format text or json")
			}
			return nil
		},
	}
}

func (c *command) setFormat(format string) error {
	if !slices.Contains([]string{"text", "json", "csv"}, format) {
		return errors.New("the formats are text, json and csv")
	}
	c.format = format
	return nil
}
