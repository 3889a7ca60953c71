package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/detail"
)

// entity is a live process, as the animation knows it.
type entity struct {
	id   int // another's once this one has ended
	name string

	look, written  look
	touched, ended bool

	lines []inLine
	holds []holding
	left  inLine // the line that it last left, for a change of priority

	awaited  []*station // whose lines its pending call has joined
	deadline float64    // of that call, or NaN

	move    []float64 // start, duration, points
	carrier *entity
}

type look struct {
	status, mode, icon string
	priority           int
}

type inLine struct {
	station                   *station
	line, priority, seniority int
}

type holding struct {
	station   *station
	amount    float64
	seniority int
}

type entities struct {
	byName  map[string]*entity
	last    *entity // records come in runs about one process
	touched []*entity
	freeIDs []int
	serial  int
}

func (es *entities) find(name string) *entity {
	if es.last == nil || es.last.name != name {
		es.last = es.byName[name]
	}
	return es.last
}

func (es *entities) add(name string) *entity {
	if es.byName == nil {
		es.byName = map[string]*entity{}
	}
	e := &entity{id: len(es.byName), name: name}
	if last := len(es.freeIDs) - 1; last >= 0 {
		e.id, es.freeIDs = es.freeIDs[last], es.freeIDs[:last]
	}
	es.byName[name] = e
	return e
}

func (es *entities) remove(e *entity) {
	delete(es.byName, e.name)
	e.ended, e.carrier, es.last, es.freeIDs = true, nil, nil, append(es.freeIDs, e.id)
}

func (es *entities) touch(e *entity) {
	if !e.touched {
		e.touched, es.touched = true, append(es.touched, e)
	}
}

func (es *entities) settle() {
	for _, e := range es.touched {
		e.written, e.touched = e.look, false
	}
	es.touched = es.touched[:0]
}

func (es *entities) nextSerial() int {
	es.serial++
	return es.serial
}

// restyle returns e's look, to be changed.
func (a *animation) restyle(e *entity) *look {
	if a.rows.on {
		a.entities.touch(e)
	}
	return &e.look
}

func (a *animation) observeProcess(r *env.Record) {
	e := a.entities.find(r.Process)
	if e == nil {
		if r.Status == "data" || strings.HasSuffix(r.Process, ".generator") {
			return
		}
		e = a.entities.add(r.Process)
		e.declare(&a.rows)
	}
	if r.Action == env.ActionHonor || r.Action == env.ActionAbort || r.Action == env.ActionWait || !isBlocked(r.Status) {
		a.endWait(e, r)
	}
	switch {
	case r.Status == "data" && r.Action == env.ActionCancel:
		a.endEntity(e, "canceled")
	case r.Status == "data":
		a.endEntity(e, r.Detail)
	case r.Action == env.ActionMode:
		a.restyle(e).mode = r.Detail
	default:
		a.setStatus(e, r.Status)
	}
	if r.Action == env.ActionWait && r.Entry != 0 {
		e.deadline = r.Due
	}
}

// setStatus shows a job at a shared resource as at work. Its process is still
// requesting, and would look blocked.
func (a *animation) setStatus(e *entity, status string) {
	if status == "requesting" && slices.ContainsFunc(e.holds, func(h holding) bool { return h.station.shared }) {
		status = "scheduled"
	}
	a.restyle(e).status = status
}

func (a *animation) endEntity(e *entity, reason string) {
	a.rows.begin(verbEnd).ints(e.id).text(reason).end()
	a.entities.remove(e)
}

// endWait notes those who give up. The timeout of a Select is honored like any
// other case, and is known by its time.
func (a *animation) endWait(e *entity, r *env.Record) {
	justSet := func(s *station) bool { return s.kind == env.KindState && s.setAt == r.Time }
	if r.Action != env.ActionHonor || r.Time == e.deadline && !slices.ContainsFunc(e.awaited, justSet) {
		for _, s := range e.awaited {
			a.giveUp(e, s)
		}
	}
	e.awaited, e.deadline = e.awaited[:0], math.NaN()
}

func (a *animation) giveUp(e *entity, s *station) {
	s.gaveUp++
	a.stations.touch(s)
	a.writeVisit(verbGiveUp, e, s).end()
}

func (a *animation) writeVisit(v verb, e *entity, s *station) *rows {
	return a.rows.begin(v).ints(e.id, s.index)
}

// visit follows e through what r says of a station.
func (a *animation) visit(e *entity, s *station, r *env.Record) {
	left := e.left
	switch e.left = (inLine{}); r.Action {
	case env.ActionEnqueue:
		a.enqueue(e, s, r, left)
	case env.ActionDequeue:
		a.leave(e, s)
	case env.ActionMove:
		e.awaited = slices.DeleteFunc(e.awaited, func(awaited *station) bool { return awaited == left.station })
		a.writeVisit(verbSwitch, e, s).end()
	case env.ActionGrant:
		a.restyle(e).priority, e.awaited = r.Priority, e.awaited[:0]
		a.hold(e, s, r.Amount)
		a.setStatus(e, e.look.status)
		if r.Detail != "" { // a member of staff
			a.rows.begin(verbServer).ints(e.id).text(r.Detail).end()
		}
	case env.ActionRelease:
		if r.Detail == detail.Unfinished {
			a.giveUp(e, s)
		}
		a.hold(e, s, -r.Amount)
	case env.ActionPreempt:
		a.writeVisit(verbPreempt, e, s).end()
		e.left = inLine{station: s, line: victimLine, seniority: a.hold(e, s, -r.Amount)}
	case env.ActionReject:
		e.awaited = e.awaited[:0]
		a.writeVisit(verbReject, e, s).end()
	case env.ActionPut:
		e.awaited = e.awaited[:0]
		a.writeVisit(verbPut, e, s).floats(r.Amount).end()
	case env.ActionGet:
		e.awaited = e.awaited[:0]
		a.writeVisit(verbGet, e, s).floats(r.Amount).end()
	}
}

func (a *animation) enqueue(e *entity, s *station, r *env.Record, left inLine) {
	place := inLine{s, lineOf(r), r.Priority, a.entities.nextSerial()}
	if left.station == s && s.kind == env.KindResource && (left.priority != r.Priority || left.line == victimLine) {
		place.seniority = left.seniority
	}
	if place.line != victimLine && !slices.Contains(e.awaited, s) {
		e.awaited = append(e.awaited, s)
	}
	a.restyle(e).priority = r.Priority
	a.join(e, place)
}

func (a *animation) join(e *entity, place inLine) {
	e.lines = append(e.lines, place)
	a.arrive(e, place.station)
	e.writeLine(&a.rows, place)
}

func (a *animation) leave(e *entity, s *station) {
	if i := slices.IndexFunc(e.lines, func(l inLine) bool { return l.station == s }); i >= 0 {
		e.left = e.lines[i]
		e.lines = slices.Delete(e.lines, i, i+1)
		a.writeVisit(verbLeave, e, s).end()
	}
}

// hold changes what e holds of s, and returns since when it has.
func (a *animation) hold(e *entity, s *station, change float64) (seniority int) {
	i := slices.IndexFunc(e.holds, func(h holding) bool { return h.station == s })
	if i < 0 {
		i, e.holds = len(e.holds), append(e.holds, holding{station: s, seniority: a.entities.nextSerial()})
	}
	h := e.holds[i]
	if change > 0 {
		a.arrive(e, s)
	}
	if e.holds[i].amount = minus(h.amount, -change); e.holds[i].amount == 0 {
		e.holds = slices.Delete(e.holds, i, i+1)
	}
	a.writeVisit(verbHold, e, s).floats(minus(h.amount, -change)).end()
	return h.seniority
}

// arrive ends a move or a ride, if the station has a place to show e in. The
// scripts do the same; this is for the state at which the rows begin.
func (a *animation) arrive(e *entity, s *station) {
	if (e.move != nil || e.carrier != nil) && a.plan.places(s.name) {
		e.move, e.carrier = nil, nil
	}
}

// declare gives the name as that of its kind and a number, which is shorter.
func (e *entity) declare(w *rows) {
	name, number := e.name, -1
	if dot := strings.LastIndexByte(name, '.'); dot >= 0 {
		if n, err := strconv.ParseUint(name[dot+1:], 10, 31); err == nil && (name[dot+1] != '0' || dot+2 == len(name)) {
			name, number = name[:dot], int(n)
		}
	}
	w.begin(verbBegin).ints(e.id).text(name).ints(number).end()
}

func (e *entity) writeLook(w *rows) {
	if e.look == e.written || e.ended {
		return
	}
	w.begin(verbLook).ints(e.id).text(e.look.status)
	if rest := (look{status: e.look.status}); e.look != rest {
		w.ints(e.look.priority).text(e.look.mode).text(e.look.icon)
	}
	w.end()
}

func (e *entity) writeLine(w *rows, l inLine) {
	w.begin(verbJoin).ints(e.id, l.station.index, l.line, l.priority, l.seniority).end()
}

func (e *entity) writeWhereabouts(w *rows) {
	for _, h := range e.holds {
		w.begin(verbHold).ints(e.id, h.station.index).floats(h.amount).end()
	}
	for _, l := range e.lines {
		e.writeLine(w, l)
	}
	e.writeMove(w)
}

func (e *entity) writeMove(w *rows) {
	if e.move != nil {
		w.begin(verbMove).ints(e.id).floats(e.move...).end()
	} else if e.carrier != nil && !e.carrier.ended {
		w.begin(verbRide).ints(e.id, e.carrier.id).end()
	}
}
