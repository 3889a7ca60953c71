package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/atomicfile"
	"github.com/batonsim/baton/report"
	"github.com/batonsim/baton/trace"
)

// views are the trace and the report of the first replication. Both are
// written also if the run fails, since that is when they are wanted most.
type views struct {
	c                     *command
	traceFile, reportFile *atomicfile.File // nil unless asked for
	buffer                *bufio.Writer
	tracer                *trace.Writer
	recorder              *report.Recorder

	mu               sync.Mutex // an interrupted model may still be running when the views are closed
	closed           bool
	observed, traced bool // there was a record; the filter let one through
}

// openViews finds out before the run whether the files can be written.
func (c *command) openViews() (v *views, err error) {
	v = &views{c: c}
	if c.report != "" {
		if v.reportFile, err = atomicfile.Create(c.report); err != nil {
			return nil, fmt.Errorf("-report: %w", err)
		}
		v.recorder = &report.Recorder{Warmup: c.x.Warmup, From: c.reportFrom}
		c.x.RecordSeries = true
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
	if v.tracer != nil || v.recorder != nil {
		c.x.FirstOptions = append(c.x.FirstOptions, env.Observe(v.observe))
	}
	return v, nil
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
	if runErr != nil && !v.observed {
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
	page := report.Page{
		Title: model.Name, Description: model.Doc + "\n\n" + describeSettings(x),
		Summary: summary, Run: v.recorder, RunName: "The first replication.",
	}
	if summary != nil && len(summary.Scenarios) > 1 {
		var swept experiment.Scenario
		shown := summary.Scenarios[0].Params
		if summary.Best != nil {
			shown = summary.Best.Params
		}
		for i, setting := range shown {
			if varies(summary, i) {
				swept = append(swept, setting)
			}
		}
		page.RunName = fmt.Sprintf("The first replication of %v.", swept)
	}
	if x.Shards > 1 {
		page.RunName = "The first replication of this shard."
		page.Notes = append(page.Notes, fmt.Sprintf("This page covers shard %d of %d only.", x.Shard, x.Shards))
	}
	if runErr != nil {
		page.Notes = append(page.Notes, fmt.Sprintf("There are no results, and the run shown may be cut short: %v", runErr))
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

func describeSettings(x *experiment.Experiment) string {
	text := fmt.Sprintf("Seed %d. Each replication runs until nothing is left", x.Seed)
	if x.Until > 0 && !math.IsInf(x.Until, 1) {
		text = fmt.Sprintf("Seed %d. Each replication runs until time %v", x.Seed, x.Until)
	}
	if x.Warmup > 0 {
		text += fmt.Sprintf(", with a warm-up until %v", x.Warmup)
	}
	return text + "."
}
