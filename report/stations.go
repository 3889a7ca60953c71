package report

import (
	"math"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/detail"
)

const (
	maxStations = 400
	// maxMembers is how many of a group are told apart. The others are added up.
	maxMembers = 100
)

// station is an object as the animation knows it, or the rest of a large group.
type station struct {
	objectName
	group string // the name without its numbers
	index int
	// shared is true of a resource that serves a process within its call.
	shared bool

	reading
	written reading
	touched bool
	setAt   float64 // when a state was last set
}

type reading struct {
	totals
	value            string
	gaveUp, rejected int
}

type stations struct {
	list    []*station
	byName  map[objectName]*station
	groups  map[objectName][]*station
	touched []*station
	leftOut bool
}

func (a *animation) observeStation(r *env.Record) {
	s := a.stations.find(objectName{r.Kind, r.Object}, &a.rows)
	if s == nil {
		return
	}
	s.update(r)
	a.stations.touch(s)
	switch {
	case r.Action == env.ActionReject:
		s.rejected++
	case r.Kind == env.KindResource && r.Action == env.ActionCreate:
		s.shared = strings.HasPrefix(r.Detail, detail.SharedRate)
	case r.Kind == env.KindState && (r.Action == env.ActionCreate || r.Action == env.ActionSet):
		s.value, s.setAt = r.Detail, r.Time
	case r.Kind == env.KindQueue && a.queueProcess(s, r):
		return
	}
	if e := a.entities.find(r.Process); e != nil {
		a.visit(e, s, r)
	}
}

// queueProcess reports whether the item of a queue is a process, and if so
// shows it as one that stands in line.
func (a *animation) queueProcess(s *station, r *env.Record) bool {
	e := a.entities.find(r.Detail)
	switch {
	case e != nil && r.Action == env.ActionPut:
		a.join(e, inLine{s, mainLine, r.Priority, a.entities.nextSerial()})
	case e != nil && r.Action == env.ActionGet:
		a.leave(e, s)
	}
	return e != nil
}

// find returns the station of a name, which it declares if it is new, or nil if there is no room.
func (ss *stations) find(name objectName, w *rows) *station {
	if s := ss.byName[name]; s != nil {
		return s
	}
	group := objectName{name.kind, withoutNumbers(name.name)}
	members := ss.groups[group]
	switch {
	case len(members) > maxMembers:
		return members[maxMembers]
	case len(ss.list) == maxStations:
		ss.leftOut = true
		return nil
	case ss.byName == nil:
		ss.byName, ss.groups = map[objectName]*station{}, map[objectName][]*station{}
	}
	s := &station{objectName: name, group: group.name, index: len(ss.list), setAt: math.NaN()}
	ss.list, ss.byName[name], ss.groups[group] = append(ss.list, s), s, append(members, s)
	s.declare(w)
	return s
}

// withoutNumbers gives "bed" for "bed 12", "bed-12" and "bed[12]".
func withoutNumbers(name string) string {
	isDigit := func(r rune) bool { return '0' <= r && r <= '9' }
	var words []string
	for _, part := range strings.FieldsFunc(name, isDigit) {
		if part = strings.Trim(part, " .,_-#/[]()"); part != "" {
			words = append(words, part)
		}
	}
	return strings.Join(words, " ")
}

func (ss *stations) touch(s *station) {
	if !s.touched {
		s.touched, ss.touched = true, append(ss.touched, s)
	}
}

func (ss *stations) settle() {
	for _, s := range ss.touched {
		s.written, s.touched = s.shown(), false
	}
	ss.touched = ss.touched[:0]
}

func (s *station) declare(w *rows) {
	w.begin(verbStation).text(string(s.kind)).text(s.name).text(s.group).end()
}

// shown leaves out the queue, which the scripts count for themselves.
func (s *station) shown() reading {
	r := s.reading
	if r.queued = 0; !finite(r.capacity) {
		r.capacity = -1
	}
	return r
}

func (s *station) writeReading(w *rows) {
	if r := s.shown(); r != s.written {
		w.begin(verbReading).ints(s.index).floats(r.level, r.capacity).ints(r.namesakes, r.gaveUp, r.rejected)
		if s.kind == env.KindState {
			w.text(r.value)
		}
		w.end()
	}
}
