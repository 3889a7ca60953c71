package report

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/internal/floorplan"
)

// maxEntities is more live processes than the animation's bytes can hold.
const maxEntities = animationBytes / 20

// animation writes down who is where, instant by instant. It leaves out the
// future-event list and all that is undone within an instant, so it reaches
// several times as far as the film in a fraction of the bytes.
//
// Before the time at which it begins it only keeps track, and then writes the
// state that it has come to.
type animation struct {
	rows     rows
	entities entities
	stations stations
	plan     floorPlan

	seen, late, full bool
	now              float64
	start, end       float64 // of the instants that are complete
	complete         int     // their bytes
}

func (a *animation) observe(r *env.Record, from float64) {
	if a.full {
		return
	}
	if !a.seen || r.Time != a.now {
		if a.advance(r.Time, from); a.full {
			return
		}
	}
	switch {
	case r.Kind == env.KindProcess:
		a.observeProcess(r)
	case isObject(r.Kind):
		a.observeStation(r)
	case r.Kind == floorplan.Kind:
		a.observeFloor(r)
	case r.Kind == env.KindNote:
		if e := a.entities.find(r.Process); e != nil {
			a.rows.begin(verbNote).ints(e.id).text(r.Detail).end()
		}
	}
	if len(a.rows.data) > animationBytes || len(a.entities.byName) > maxEntities {
		a.stop()
	}
}

// advance completes an instant, and begins the next.
func (a *animation) advance(time, from float64) {
	if !a.rows.on && time >= from {
		if a.late = a.seen; a.late && time > from {
			a.open(from)
		} else {
			a.open(time)
		}
	}
	a.seen = true
	if time == a.now || !a.rows.on {
		a.now = time
		return
	}
	if a.settle(); !a.full {
		a.now = time
		a.rows.begin(verbTime).floats(time).end()
	}
}

// open begins the rows with the state so far.
func (a *animation) open(time float64) {
	a.rows.on, a.start, a.now = true, time, time
	a.rows.begin(verbTime).floats(time).end()
	for _, r := range a.plan.early {
		a.plan.write(&a.rows, r)
	}
	for _, s := range a.stations.list {
		s.declare(&a.rows)
	}
	live := slices.SortedFunc(maps.Values(a.entities.byName), func(a, b *entity) int { return a.id - b.id })
	for _, e := range live {
		e.declare(&a.rows)
		a.entities.touch(e)
	}
	for _, e := range live {
		e.writeWhereabouts(&a.rows)
	}
}

// settle writes what the instant has changed for good.
func (a *animation) settle() {
	a.writeChanges(&a.rows)
	if len(a.rows.data) > animationBytes {
		a.stop()
		return
	}
	a.entities.settle()
	a.stations.settle()
	a.complete, a.end = len(a.rows.data), a.now
}

func (a *animation) writeChanges(w *rows) {
	for _, e := range a.entities.touched {
		e.writeLook(w)
	}
	for _, s := range a.stations.touched {
		s.writeReading(w)
	}
}

func (a *animation) stop() {
	a.full, a.rows, a.entities = true, rows{data: a.rows.data[:a.complete]}, entities{}
}

// finished returns the rows, if there are any, and leaves a as it is.
func (a *animation) finished() json.RawMessage {
	w := rows{on: a.rows.on, data: slices.Clone(a.rows.data), texts: maps.Clone(a.rows.texts)}
	if a.writeChanges(&w); len(w.data) == 0 {
		return nil
	}
	w.data[0] = '['
	return append(w.data, ']')
}

// omissions say what the animation lacks.
func (a *animation) omissions(name string, oneOfTwo bool, end float64) []string {
	subject := "The animation"
	if oneOfTwo && name != "" {
		subject += " of " + name
	}
	texts := slices.Clone(a.plan.faults)
	switch {
	case a.full && a.complete == 0:
		texts = append(texts, subject+" is left out: more happens at once than a page can hold.")
	case a.seen && a.complete == 0 && !a.rows.on:
		texts = append(texts, subject+" is left out: the run ends at time "+display.Number(end)+", before it was to begin.")
	case a.full:
		texts = append(texts, subject+" covers the time from "+display.Number(a.start)+" to "+display.Number(a.end)+".")
	}
	if a.stations.leftOut {
		texts = append(texts, subject+" has only the first "+count(maxStations, "station")+".")
	}
	return texts
}
