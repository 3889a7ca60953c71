package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/trace"
)

const (
	maxLinesPerStep = 40
	// maxChanges is more tiles than the player's bytes can hold.
	maxChanges = playerBytes / 40
)

// film cuts the records into the player's steps. A step is one event: an entry
// comes up, and its owner runs until it yields. Between steps the model is at
// rest, which it is not between records. The first step is all that happened
// before the first event, or before the time at which the film begins.
type film struct {
	scene *scene // nil before the first record, and once the film is full
	full  bool
	steps []json.RawMessage
	bytes int

	start, end float64 // the times of the first and the last of steps

	open step

	events, skipped int64
	now             float64
	timedOut        string // the process whose timeout began this event, until it runs
}

type step struct {
	Time    float64     `json:"time"`
	Lines   [][4]string `json:"lines,omitempty"` // process, action, detail, source
	More    int64       `json:"more,omitempty"`  // lines that were left out
	Changes []*tile     `json:"changes,omitempty"`
}

func (f *film) observe(r *env.Record, o *object, from float64) {
	if f.scene == nil && !f.full {
		f.scene, f.now = newScene(), r.Time
	}
	if f.beginsEvent(r) {
		f.events++
		if r.Time < from {
			f.skipped++
		} else {
			f.cut()
		}
	}
	if f.full {
		return
	}
	f.open.Time = drawable(r.Time)
	f.scene.observe(r, o)
	switch {
	case r.Time < from && f.skipped > 0:
		f.open.Lines, f.open.More = nil, 0
	case len(f.scene.changed) > maxChanges:
		f.stop()
	case len(f.open.Lines) < maxLinesPerStep:
		f.open.Lines = append(f.open.Lines, line(r))
	default:
		f.open.More++
	}
}

// beginsEvent allows for a timeout, whose records come before its process runs.
func (f *film) beginsEvent(r *env.Record) bool {
	later := r.Time != f.now
	f.now = r.Time
	switch {
	case r.Kind == env.KindProcess && r.Action == env.ActionRun:
		begun := !later && f.timedOut != "" && f.timedOut == r.Process
		f.timedOut = ""
		return !begun
	case r.Kind == env.KindProcess && r.Action == env.ActionAbort && r.Detail == process.ErrTimeout.Error(),
		r.Kind == env.KindProcess && r.Action == env.ActionHonor && later: // the timeout of a Select
		f.timedOut = r.Process
		return true
	case later, r.Kind == env.KindCallback && r.Action == env.ActionFire:
		f.timedOut = ""
		return true
	}
	return false
}

func line(r *env.Record) [4]string {
	source := ""
	if r.File != "" {
		source = clip(r.File, nameLength) + ":" + strconv.Itoa(r.Line)
	}
	return [4]string{clip(r.Process, nameLength), clip(string(r.Action), nameLength), clip(trace.Describe(*r), detailLength), source}
}

// cut ends the open step.
func (f *film) cut() {
	if f.full {
		return
	}
	if !f.keepOpen() {
		f.stop()
		return
	}
	f.scene.settle()
	f.open = step{}
}

func (f *film) keepOpen() (fits bool) {
	s := f.open
	s.Changes = slices.SortedFunc(maps.Values(f.scene.changed), func(a, b *tile) int { return cmp.Compare(a.ID, b.ID) })
	data, err := json.Marshal(s)
	if f.bytes += len(data) + 1; err != nil || f.bytes > playerBytes {
		return false
	}
	if len(f.steps) == 0 {
		f.start = s.Time
	}
	f.steps, f.end = append(f.steps, data), s.Time
	return true
}

func (f *film) stop() { f.full, f.scene, f.open = true, nil, step{} }

// finished returns the film with its open step ended, and leaves f as it is.
func (f film) finished() film {
	if f.steps = slices.Clip(f.steps); f.scene != nil && !f.keepOpen() {
		f.full = true
	}
	return f
}

// within returns a finished film without the steps that take it beyond so many bytes.
func (f film) within(bytes int) film {
	for i, data := range f.steps {
		if bytes -= len(data) + 1; bytes < 0 {
			var last step
			if i > 0 {
				_ = json.Unmarshal(f.steps[i-1], &last) // it was marshaled from one
			}
			f.steps, f.end, f.full = f.steps[:i], last.Time, true
			break
		}
	}
	return f
}

// omission says what a finished film lacks, or nothing.
func (f film) omission(end float64) string {
	played := int64(len(f.steps)) - 1
	switch {
	case played < 0 && f.full:
		return "The player and the timeline are left out: the model has more processes and items at once than a page can hold."
	case played <= 0 && f.skipped > 0 && !f.full:
		return "The player shows only the final state: the last event, at time " + display.Number(end) + ", comes before the time at which it was to begin."
	case f.full || f.skipped > 0:
		return fmt.Sprintf("The player and the timeline cover %s of the run's %s, from time %s to %s. "+
			"For another part, run again with -report-from TIME (in Go, set Recorder.From).",
			grouped(played), count(f.events, "event"), display.Number(f.start), display.Number(f.end))
	}
	return ""
}
