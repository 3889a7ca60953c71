package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	_ "time/tzdata" // The zone parameter must work on machines that have no zone database.

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/replay"
)

//go:embed desk.csv
var deskLog string

// auto leaves a choice to the file.
const auto = "auto"

// Every option that the reader's messages can name is a parameter of the same name.
var (
	logFile    = experiment.File("log", "the log, as CSV or the like; without one, a small built-in log")
	timeColumn = experiment.String("time", "time", "the column of arrival times: a name, a position as #1, or date+time")
	workColumn = experiment.String("work", "work", "the column of work: a name, or a position as #2")
	separator  = experiment.Choice("separator", auto, "what separates cells", auto, "comma", "semicolon", "tab", "pipe", "space", "none")
	decimal    = experiment.Choice("decimal", auto, "the decimal mark", auto, "point", "comma")
	dates      = experiment.Choice("dates", auto, "the order of day, month and year", auto, "dmy", "mdy", "ymd")
	zone       = experiment.String("zone", "", "the zone of local times, such as Europe/Paris")
	clock      = experiment.Choice("clock", auto, "how times of day pass midnight", auto, "forward", "nearest", "once")
	unit       = experiment.Choice("unit", auto, "what plain numbers count as times", auto, "ns", "us", "ms", "s", "min", "h", "day")
	durations  = experiment.Choice("durations", auto, "what work such as 1:30 means", auto, "h:mm", "m:ss")
	skip       = experiment.String("skip", "", "lines to leave out, such as 2,40-45; bad for all bad rows")
	maxRows    = experiment.Int("max_rows", 0, "the most rows to read; 0 for 20 million", experiment.AtLeast(0))
	maxBytes   = experiment.Int("max_bytes", 0, "the most bytes to read; 0 for 2 GiB", experiment.AtLeast(0))

	logParams = []experiment.Parameter{
		logFile, timeColumn, workColumn, separator, decimal, dates, zone, clock, unit, durations, skip, maxRows, maxBytes,
	}
)

func options(v experiment.Values) replay.Options {
	stated := func(p experiment.Param[string]) string { return strings.TrimPrefix(p.Get(v), auto) }
	return replay.Options{
		Time:         timeColumn.Get(v),
		Values:       []replay.Column{{Name: "work", Header: workColumn.Get(v)}},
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

// A shelf reads each log once, for all scenarios and replications to share.
type shelf struct {
	notes io.Writer
	mu    sync.Mutex
	logs  map[string]shelved
}

type shelved struct {
	log *replay.Log
	err error
}

func (s *shelf) get(v experiment.Values) (*replay.Log, error) {
	path, opts := logFile.Get(v), options(v)
	key := fmt.Sprintf("%q %#v", path, opts)
	if info, err := os.Stat(path); err == nil {
		key += fmt.Sprint(info.Size(), info.ModTime()) // A worker may outlive the file's contents.
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	entry, ok := s.logs[key]
	if !ok {
		entry.log, entry.err = s.read(path, opts)
		s.logs[key] = entry
	}
	return entry.log, entry.err
}

func (s *shelf) read(path string, opts replay.Options) (log *replay.Log, err error) {
	switch {
	case opts.Time == "":
		err = errors.New("arrivals need times: name their column with -set time=NAME")
	case path == "":
		log, err = replay.Read(strings.NewReader(deskLog), opts)
	default:
		log, err = replay.ReadFile(path, opts)
	}
	if err != nil {
		return nil, err
	}
	for _, note := range log.Notes {
		fmt.Fprintln(s.notes, "note:", note)
	}
	return log, nil
}
