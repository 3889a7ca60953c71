package records

import (
	"cmp"
	"errors"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/process"
)

// Tracker turns what happens in one run into the rows of visits and processes.
// A row is written when it is complete, so only those under way are in memory.
type Tracker struct {
	visits, processes *Table

	actors map[string]*actor
	latest *actor // of the last record, and mostly of the next
	spare  []*actor

	serial     int64 // orders arrivals and grants
	inCallback bool
	canceled   bool  // the process that ended last
	lastStart  stamp // of that process
	now        stamp
}

// actor is a process that has begun to run, or has visits.
type actor struct {
	name    string
	cell    []byte // the name, after a comma
	started stamp  // empty unless it is live and has run
	visits  []visit
}

// stamp is a time as a cell. Most times are in several rows, and are spelled
// once, since that is the costliest part of a row. The zero stamp is empty.
type stamp struct {
	time   float64
	length uint8
	text   [31]byte
}

func (s *stamp) appendTo(b []byte) []byte { return append(append(b, ','), s.text[:s.length]...) }

// Track adds the tables of visits and processes, and returns what fills them.
func (p *Part) Track() *Tracker {
	t := &p.tracker
	for _, a := range t.actors {
		t.forget(a)
	}
	if t.actors == nil {
		t.actors = map[string]*actor{}
	}
	*t = Tracker{
		actors: t.actors, spare: t.spare,
		visits:    p.Table(Visits, "process", "resource", "arrived", "started", "ended", "outcome"),
		processes: p.Table(Processes, "process", "started", "ended", "outcome"),
	}
	return t
}

// Observe is for [env.ObserveLinesIf]: it needs no lines.
func (t *Tracker) Observe(r env.Record) {
	switch {
	case r.Kind == env.KindResource:
		t.observeResource(&r)
	case r.Kind == env.KindCallback:
		t.inCallback = t.inCallback || r.Action == env.ActionFire
	case r.Kind != env.KindProcess:
	case r.Action == env.ActionRun:
		t.inCallback = false
		a := t.actor(r.Process)
		if a.started.length == 0 {
			a.started = t.stamp(r.Time)
		}
		t.writeEnded(a)
	case r.Action == env.ActionWait, r.Action == env.ActionAbort:
		t.writeEnded(t.actor(r.Process))
	case r.Action == env.ActionRestore:
		t.restore(t.actor(r.Process))
	case r.Action == env.ActionEnd, r.Action == env.ActionCancel:
		t.canceled = r.Action == env.ActionCancel
		a := t.actor(r.Process)
		t.writeEnded(a)
		t.lastStart, a.started = a.started, stamp{}
		t.forgetIfIdle(a)
	}
}

// ProcessEnded is for [process.OnEnd], which has the error that a record only quotes.
func (t *Tracker) ProcessEnded(life process.Life) {
	outcome := "failed"
	switch {
	case t.canceled:
		outcome = "canceled"
	case life.Err == nil:
		outcome = "finished"
	case errors.Is(life.Err, process.ErrTimeout), errors.Is(life.Err, process.ErrRejected):
		outcome = "unfinished"
	}
	if t.lastStart.length > 0 && t.lastStart.time != life.Start { // it shares its name with another
		t.lastStart = t.stamp(life.Start)
	}
	ended := t.stamp(life.End)
	t.writeProcess(life.Process.Name(), &t.lastStart, &ended, outcome)
}

// End writes what is still under way. Call it before sim is closed.
func (t *Tracker) End(sim *env.Env) {
	type open struct {
		*actor
		*visit
	}
	var all []open
	for _, a := range t.actors {
		for i := range a.visits {
			all = append(all, open{a, &a.visits[i]})
		}
	}
	slices.SortFunc(all, func(a, b open) int { return cmp.Compare(a.serial, b.serial) })
	for _, o := range all {
		t.writeVisit(o.actor, o.visit)
	}
	for p := range process.Live(sim) {
		t.writeProcess(p.Name(), &t.actor(p.Name()).started, &stamp{}, "")
	}
}

func (t *Tracker) writeProcess(name string, started, ended *stamp, outcome string) {
	b := display.AppendCell(append(t.processes.StartRow(), ','), name)
	b = ended.appendTo(started.appendTo(b))
	t.processes.EndRow(append(append(b, ','), outcome...))
}

func (t *Tracker) stamp(time float64) stamp {
	if s := &t.now; time != s.time || s.length == 0 {
		s.time, s.length = time, uint8(len(AppendNumber(s.text[:0], time)))
	}
	return t.now
}

func (t *Tracker) actor(name string) *actor {
	if t.latest != nil && t.latest.name == name {
		return t.latest
	}
	a := t.actors[name]
	if a == nil {
		if last := len(t.spare) - 1; last >= 0 {
			a, t.spare = t.spare[last], t.spare[:last]
		} else {
			a = &actor{}
		}
		a.name, a.cell, t.actors[name] = name, display.AppendCell(append(a.cell, ','), name), a
	}
	t.latest = a
	return a
}

// forgetIfIdle keeps an ended process whose claim is yet to be released by a timer.
func (t *Tracker) forgetIfIdle(a *actor) {
	if a.started.length == 0 && len(a.visits) == 0 {
		t.forget(a)
	}
}

func (t *Tracker) forget(a *actor) {
	delete(t.actors, a.name)
	*a = actor{cell: a.cell[:0], visits: a.visits[:0]}
	t.latest, t.spare = nil, append(t.spare, a)
}
