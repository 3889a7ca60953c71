package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/atomicfile"
	"github.com/batonsim/baton/internal/timeunit"
	"github.com/batonsim/baton/report"
	"github.com/batonsim/baton/trace"
)

// views are the trace and the report of one replication. Both are
// written also if the run fails, since that is when they are wanted most.
type views struct {
	c                     *command
	traceFile, reportFile *atomicfile.File // nil unless asked for
	buffer                *bufio.Writer
	tracer                *trace.Writer
	recorder, beside      *report.Recorder
	scenario              string // the one that is shown, if there are several

	mu               sync.Mutex // an interrupted model may still be running when the views are closed
	closed           bool
	observed, traced bool // there was a record; the filter let one through
}

// openViews finds out before the run whether the files can be written.
func (c *command) openViews() (v *views, err error) {
	if err := c.checkShown(); err != nil {
		return nil, err
	}
	v = &views{c: c}
	if c.report != "" {
		if v.reportFile, err = atomicfile.Create(c.report); err != nil {
			return nil, fmt.Errorf("-report: %w", err)
		}
		v.recorder = &report.Recorder{Warmup: c.x.Warmup, From: c.reportFrom}
		c.x.RecordSeries = c.showsFirst()
	}
	if c.trace == "-" {
		v.tracer = trace.NewWriter(c.shareScreen(), trace.Text, trace.Filter{})
	} else if c.trace != "" {
		if v.traceFile, err = atomicfile.Create(c.trace); err != nil {
			v.reportFile.Discard()
			return nil, fmt.Errorf("-trace: %w", err)
		}
		v.buffer = bufio.NewWriterSize(v.traceFile, 64<<10)
		v.tracer = trace.NewWriter(v.buffer, c.traceFormat, trace.Filter{})
	}
	if c.showsFirst() {
		c.x.FirstOptions = append(c.x.FirstOptions, v.options()...)
	}
	return v, nil
}

// options have a replication watched, if there is any view.
func (v *views) options() []env.Option {
	switch {
	case v.tracer != nil:
		return []env.Option{env.Observe(v.observe)}
	case v.recorder != nil:
		return []env.Option{env.ObserveLinesIf(v.observe, v.recorder.WantsLines)}
	}
	return nil
}

// shareScreen returns where a trace for the screen goes. Standard error is wrapped so
// that notes do not tear its lines, and so that no progress bar is drawn over them.
func (c *command) shareScreen() io.Writer {
	c.stderr = &lockedWriter{out: c.stderr}
	return c.screen()
}

type lockedWriter struct {
	mu  sync.Mutex
	out io.Writer
}

func (w *lockedWriter) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.out.Write(p)
}

func (v *views) observe(r env.Record) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.closed {
		return
	}
	v.observed = true
	if v.tracer != nil && v.c.traceFilter.Match(r) {
		v.traced = true
		v.tracer.Observe(r)
	}
	if v.recorder != nil {
		v.recorder.Observe(r)
	}
}

// close completes the files. If the run failed before there was anything to
// show, it leaves them as they were.
func (v *views) close(summary *experiment.Summary, runErr error) error {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.closed = true
	if runErr != nil && summary == nil && (!v.observed || errors.Is(runErr, experiment.ErrInput)) {
		v.traceFile.Discard()
		v.reportFile.Discard()
		return nil
	}
	return errors.Join(v.closeTrace(), v.writeReport(summary, runErr))
}

func (v *views) closeTrace() error {
	if v.tracer == nil {
		return nil
	}
	if v.observed && !v.traced {
		v.c.note("the trace is empty: nothing matches its filters; a trace without them shows the names and times")
	}
	err := v.tracer.Err()
	if v.traceFile != nil {
		if closeErr := cmp.Or(v.buffer.Flush(), v.traceFile.Commit()); err == nil && closeErr != nil {
			err = fmt.Errorf("writing the trace: %w", closeErr)
		}
	} else if v.c.format == "text" && err == nil {
		fmt.Fprintln(v.c.stdout) // the summary follows, and reports an error
	}
	return err
}

func (v *views) writeReport(summary *experiment.Summary, runErr error) error {
	if v.recorder == nil {
		return nil
	}
	model, x := v.c.model, v.c.x
	v.recorder.Name = v.scenario
	page := report.Page{
		Title: model.Name, Description: model.Doc + "\n\n" + describeSettings(x, model.TimeUnit),
		Summary: summary, Run: v.recorder, Beside: v.beside, RunName: v.runName(), Calendar: calendar(model),
	}
	if x.Shards > 1 {
		page.Notes = append(page.Notes, fmt.Sprintf("This page covers shard %d of %d only.", x.Shard, x.Shards))
	}
	if runErr != nil && summary == nil {
		page.Notes = append(page.Notes, fmt.Sprintf("There are no results, and the run shown may be cut short: %v", runErr))
	} else if runErr != nil {
		page.Notes = append(page.Notes, fmt.Sprintf("A run that is shown is cut short: %v", runErr))
	}
	defer v.reportFile.Discard()
	if err := page.Write(v.reportFile); err != nil {
		return err
	}
	if err := v.reportFile.Commit(); err != nil {
		return fmt.Errorf("writing the report: %w", err)
	}
	return nil
}

func (v *views) runName() string {
	name := "The first replication"
	if v.c.showReplication > 0 {
		name = fmt.Sprint("Replication ", v.c.showReplication)
	}
	switch {
	case v.c.x.Shards > 1 && v.c.showsFirst():
		return name + " of this shard."
	case v.scenario != "":
		return name + " of " + v.scenario + "."
	}
	return name + "."
}

// calendar is nil unless the model says when it begins.
func calendar(model experiment.Model) func(float64) time.Time {
	if model.Start.IsZero() {
		return nil
	}
	sim := env.New(env.Calendar(model.Start, timeunit.Length(model.TimeUnit)))
	_ = sim.Close() // nothing has run, and converting needs no more than the settings
	return sim.ToTime
}

func describeSettings(x *experiment.Experiment, unit string) string {
	text := fmt.Sprintf("Seed %d. Each replication runs until nothing is left", x.Seed)
	if x.Until > 0 && !math.IsInf(x.Until, 1) {
		text = fmt.Sprintf("Seed %d. Each replication runs until time %s", x.Seed, timeIn(x.Until, unit))
	}
	if x.Drain {
		text += ", and then until those inside have left"
	}
	if x.Warmup > 0 {
		text += fmt.Sprintf(", with a warm-up until %s", timeIn(x.Warmup, unit))
	}
	return text + "."
}
