package main

import (
	"context"
	_ "embed"
	"errors"
	"strings"
	_ "time/tzdata" // The zone parameter must work on machines that have no zone database.

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/replay"
	"github.com/batonsim/baton/replay/xlsx"
)

//go:embed desk.csv
var deskLog string

// auto leaves a choice to the file.
const auto = "auto"

var units = []string{auto, "ns", "us", "ms", "s", "min", "h", "day", "hhmm", "hhmmss", "m:ss"}

// Every option that the reader's messages can name is a parameter of the same name.
var (
	logFile    = experiment.File("log", "the log, as CSV or the like, JSON Lines or a workbook; without one, a small built-in log")
	timeColumn = experiment.String("time", "time", "the column of arrival times: a name, a position as #1, or date+time")
	gaps       = experiment.Bool("gaps", false, "the time column holds the gaps between arrivals")
	workColumn = experiment.String("work", "work", "the column of work: a name, a position as #2, or a difference as end-start")
	where      = experiment.String("where", "", "the rows to keep, as class=A, class=A|B or status!=lost")
	sheet      = experiment.String("sheet", "", "the sheet of a workbook: a name, or a position as #2")
	separator  = experiment.Choice("separator", auto, "what separates cells", auto, "comma", "semicolon", "tab", "pipe", "space", "none")
	decimal    = experiment.Choice("decimal", auto, "the decimal mark", auto, "point", "comma")
	dates      = experiment.Choice("dates", auto, "the order of day, month and year", auto, "dmy", "mdy", "ymd")
	zone       = experiment.String("zone", "", "the zone of local times, such as Europe/Paris")
	clock      = experiment.Choice("clock", auto, "how times of day pass midnight", auto, "forward", "nearest", "once")
	unit       = experiment.Choice("unit", auto, "what plain numbers count as times", units...)
	workUnit   = experiment.Choice("work_unit", auto, "what plain numbers count as work", units...)
	durations  = experiment.Choice("durations", auto, "what work such as 1:30 means", auto, "h:mm", "m:ss")
	skip       = experiment.String("skip", "", "lines to leave out, such as 2,40-45; bad for all bad rows")
	maxRows    = experiment.Int("max_rows", 0, "the most rows to read; 0 for 20 million", experiment.AtLeast(0))
	maxBytes   = experiment.Int("max_bytes", 0, "the most bytes to read; 0 for 2 GiB", experiment.AtLeast(0))

	logParams = []experiment.Parameter{
		logFile, timeColumn, gaps, workColumn, where, sheet, separator, decimal, dates, zone, clock, unit, workUnit, durations, skip, maxRows, maxBytes,
	}
)

func options(v experiment.Values) replay.Options {
	stated := func(p experiment.Param[string]) string { return strings.TrimPrefix(p.Get(v), auto) }
	return replay.Options{
		Time:         timeColumn.Get(v),
		Gaps:         gaps.Get(v),
		Values:       []replay.Column{{Name: "work", Header: workColumn.Get(v), Unit: workUnit.Get(v)}},
		Where:        where.Get(v),
		Separator:    stated(separator),
		Decimal:      stated(decimal),
		Dates:        stated(dates),
		Zone:         zone.Get(v),
		Clock:        stated(clock),
		Unit:         stated(unit),
		Durations:    stated(durations),
		Skip:         skip.Get(v),
		MaxRows:      maxRows.Get(v),
		MaxBytes:     int64(maxBytes.Get(v)),
		OptionPrefix: "-set ",
	}
}

func readLog(ctx context.Context, v experiment.Values) (*replay.Log, error) {
	path, opts := logFile.Get(v), options(v)
	switch {
	case opts.Time == "":
		return nil, errors.New("arrivals need times: name their column with -set time=NAME")
	case path == "":
		return xlsx.Read(ctx, strings.NewReader(deskLog), sheet.Get(v), opts)
	}
	return xlsx.ReadFile(ctx, path, sheet.Get(v), opts)
}
