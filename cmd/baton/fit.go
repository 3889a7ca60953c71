package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/batonsim/baton/internal/atomicfile"
	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/internal/sheet"
	"github.com/batonsim/baton/report"
)

func fitCommand() command {
	return command{
		name: "fit", operand: "FILE", summary: "Turn recorded data into the inputs of a model",
		details: `FILE is a table: CSV or the like, JSON Lines, or a workbook. Name one column of it:

  baton fit -column "Talk time" calls.csv    a distribution for its values
  baton fit -time Received calls.csv         rates of arrival, and whether they are Poisson
  baton fit -rates "Per hour" hours.csv      your own table of rates, as Go code

A column is given by its name, or by its position as #2. The flags that say how
to read the file are seldom needed: a message names the one that is. Times and
durations become seconds; for a model that counts minutes, add -model_unit=min.`,
		declare: func(flags *flag.FlagSet) action {
			f := &fitFlags{set: flags}
			f.declare()
			return f.run
		},
	}
}

type fitFlags struct {
	set           *flag.FlagSet
	input         input
	column, rates string
	period, cycle float64
	inSeconds     bool // the period or the cycle was given with a unit
	modelUnit     string
	json          bool
	report        string
}

func (f *fitFlags) declare() {
	f.set.Func("column", "fit a distribution to this `column`, or to a difference of two, as end-start", oneColumn(&f.column))
	f.set.Func("time", "fit arrivals to the times in this `column`, or in two, as date+time", oneColumn(&f.input.options.Time))
	f.set.Func("rates", "take this `column` as the mean arrivals in each period, by default an hour", oneColumn(&f.rates))
	f.set.Func("period", "how long each rate holds: a `length` such as 15m, or a number in the unit of the times", func(text string) (err error) {
		f.period, err = f.parseLength(text)
		return err
	})
	f.set.Func("cycle", "after how long the rates repeat: day, week, none or a `length`", func(text string) (err error) {
		if f.cycle = math.Inf(1); text != "none" {
			f.cycle, err = f.parseLength(text)
		}
		return err
	})
	f.set.Func("model_unit", "write the code for a model whose `unit` of time is this, such as min or h", f.setModelUnit)
	f.set.Func("format", "write the result as `text|json` (default text)", func(text string) error {
		if f.json = text == "json"; !f.json && text != "text" {
			return errors.New("the formats are text and json")
		}
		return nil
	})
	f.set.StringVar(&f.report, "report", "", "also write a page with charts to this HTML `file`")
	f.input.declare(f.set)
}

func oneColumn(column *string) func(string) error {
	return func(text string) error {
		if *column != "" {
			return errors.New("it is given twice; fit one column at a time")
		}
		*column = text
		return nil
	}
}

// parseLength gives seconds, unless text is a plain number.
func (f *fitFlags) parseLength(text string) (float64, error) {
	length, err := strconv.ParseFloat(text, 64)
	if err != nil {
		duration, _ := time.ParseDuration(text) // 0 if it is none
		length = cmp.Or(map[string]float64{"hour": hour, "day": day, "week": week}[text], duration.Seconds())
		f.inSeconds = true
	}
	if !(length > 0 && length <= math.MaxFloat64) {
		return 0, errors.New("it takes a length of time above 0, such as 900, 15m, 2h, day or week")
	}
	return length, nil
}

// finding is what one form of the command found.
type finding struct {
	json   any
	page   sheet.Page
	charts func() []sheet.Section // only the HTML page needs them
}

// choose returns the form that the flags ask for, and refuses those that it cannot use.
func (f *fitFlags) choose() (func(context.Context) (*finding, error), error) {
	form, name, unused := f.fitValues, "column", "time rates period cycle gaps unit"
	switch {
	case f.input.options.Time != "":
		form, name, unused = f.fitArrivals, "time", "column rates column_unit"
	case f.rates != "":
		form, name, unused = f.takeRates, "rates", "time column cycle gaps unit column_unit"
	}
	var err error
	f.set.Visit(func(given *flag.Flag) {
		switch {
		case given.Name == "unit" && name == "column":
			err = usagef("-unit is for -time; the unit of a -column is -column_unit")
		case slices.Contains(strings.Fields(unused), given.Name):
			err = usagef("-%s has no use with -%s; fit one column at a time", given.Name, name)
		}
	})
	return form, err
}

func (f *fitFlags) run(ctx context.Context, path string, stdout, stderr io.Writer) error {
	f.input.path = path
	form, err := f.choose()
	if err != nil {
		return err
	}
	var page *atomicfile.File
	if f.report != "" {
		if strings.HasPrefix(f.report, "-") || atomicfile.Same(f.report, path) {
			return usagef("-report needs the name of a file other than the input, such as fit.html, got %s", f.report)
		}
		if page, err = atomicfile.Create(f.report); err != nil {
			return err
		}
		defer page.Discard()
	}
	found, err := form(ctx)
	if err != nil {
		return err
	}
	if err := found.print(stdout, f.json); err != nil {
		return err
	}
	for _, note := range found.page.Notes {
		fmt.Fprintln(stderr, "note:", display.Escape(note))
	}
	if page == nil {
		return nil
	}
	found.page.Sections = append(found.page.Sections, found.charts()...)
	if err := report.Kernel(seal.Key{}, page, found.page); err != nil {
		return err
	}
	return page.Commit()
}

func (f *finding) print(w io.Writer, asJSON bool) error {
	if asJSON {
		data, err := json.MarshalIndent(f.json, "", "  ")
		if err == nil {
			_, err = fmt.Fprintf(w, "%s\n", display.JSON(data))
		}
		return err
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n%s\n", display.Escape(f.page.Title), f.page.Description)
	for _, s := range f.page.Sections {
		fmt.Fprintf(&b, "\n%s\n\n", wrap(s.Lead))
		table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
		for _, row := range s.Table {
			fmt.Fprintf(table, "  %s\n", strings.Join(row, "\t"))
		}
		table.Flush()
		if s.Code != "" {
			fmt.Fprintf(&b, "  %s\n", strings.ReplaceAll(s.Code, "\n", "\n  "))
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func wrap(text string) string {
	const width = 100
	var lines []string
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
