package cli

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/trace"
)

// viewOptions are the values of the flags for the trace and the report.
type viewOptions struct {
	trace, report   string
	traceFormat     trace.Format
	traceFilter     trace.Filter
	reportFrom      float64
	show            []string
	showReplication int
}

func (c *command) viewTask() task {
	return task{
		title:   "Looking inside",
		declare: c.declareViewFlags,
		apply:   func(*experiment.Experiment) error { return c.checkViewFlags() },
		files: func() []namedFile {
			return []namedFile{{"series", c.series, replaced}, {"trace", c.trace, replaced}, {"report", c.report, replaced}}
		},
	}
}

func (c *command) declareViewFlags(f *flagGroup) {
	f.Func("series", "write one replication's series to this CSV `file`, or with - to the screen", c.setSeries)
	f.Func("trace", "write one replication's trace to this .txt, .csv or .jsonl `file`, or with - to the screen", c.setTrace)
	f.Func("trace-process", "trace only these `processes`, separated by commas; ship stands for ship.0, ship.1 and so on", c.addTraced)
	f.Float64Var(&c.traceFilter.From, "trace-from", 0, "trace from this `time` on")
	f.Float64Var(&c.traceFilter.Until, "trace-until", 0, "trace only what comes before this `time`")
	f.Func("report", "write the summary, charts, an animation and a player of one replication to this HTML `file`", c.setReport)
	f.Float64Var(&c.reportFrom, "report-from", 0, "begin the report's animation and player at this `time`, for a run too long to play in full")
	f.Func("show", "the `scenario` that -series, -trace and -report show, given as for -baseline or as best; twice to animate two side by side (default the best, or else the first)", c.addShown)
	f.Var(wholeNumber[int]{&c.showReplication}, "show-replication", "show replication `n`, counted from 0")
}

func (c *command) setSeries(path string) error {
	if path != "-" && !isFileName(path) {
		return errors.New("it takes a file name, or - for the screen")
	}
	c.series = path
	return nil
}

func (c *command) setTrace(path string) error {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case path != "-" && !isFileName(path):
		return errors.New("it takes a file name, or - for the screen")
	case extension == ".csv":
		c.traceFormat = trace.CSV
	case extension == ".jsonl":
		c.traceFormat = trace.JSONLines
	case extension == ".txt" || extension == ".log" || extension == "":
		c.traceFormat = trace.Text
	default:
		return errors.New("the file's ending picks the format, and must be .txt, .csv or .jsonl")
	}
	c.trace = path
	return nil
}

func (c *command) setReport(path string) error {
	if !isFileName(path) {
		return errors.New("it takes a file name, such as report.html")
	}
	c.report = path
	return nil
}

func (c *command) addTraced(list string) error {
	names := strings.Split(list, ",")
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	if slices.Contains(names, "") {
		return errors.New("it takes names of processes separated by commas, and one is empty")
	}
	c.traceFilter.Processes = append(c.traceFilter.Processes, names...)
	return nil
}

func (c *command) checkViewFlags() error {
	for _, name := range []string{"trace-process", "trace-from", "trace-until", "report-from"} {
		if main, _, _ := strings.Cut(name, "-"); c.wasGiven(name) && !c.wasGiven(main) {
			return usagef("-%s refines -%s, which is not given", name, main)
		}
	}
	isTime := func(t float64) bool { return t >= 0 && !math.IsInf(t, 1) }
	switch filter := c.traceFilter; {
	case !isTime(filter.From):
		return usagef("trace-from is %v; it must be a finite time, 0 or more", filter.From)
	case !isTime(c.reportFrom):
		return usagef("report-from is %v; it must be a finite time, 0 or more", c.reportFrom)
	case c.wasGiven("trace-until") && !(filter.Until > filter.From):
		return usagef("trace-until is %v, which leaves nothing to trace: it must be a time after %v", filter.Until, filter.From)
	case c.trace == "-" && c.series == "-":
		return usagef("-trace and -series cannot both go to the screen; give one of them a file")
	}
	return nil
}
