package report

import (
	"math"
	"slices"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/detail"
)

// waits measures how long each call waited, and files that under the object
// that served it.
type waits struct {
	pending map[string]*wait // by process
	evicted map[string]bool

	// Records come in runs about one process, so one look-up serves several.
	lastName string
	last     *wait
	spare    []*wait
}

// of returns the wait of a process, or nil.
func (ws *waits) of(name string) *wait {
	if name != ws.lastName {
		ws.lastName, ws.last = name, ws.pending[name]
	}
	return ws.last
}

func (ws *waits) begin(name string, time float64) {
	var w *wait
	if n := len(ws.spare); n > 0 {
		w, ws.spare = ws.spare[n-1], ws.spare[:n-1]
	} else {
		w = &wait{}
	}
	w.since, w.lines = time, w.lines[:0]
	ws.pending[name], ws.lastName, ws.last = w, name, w
}

func (ws *waits) end(name string) {
	ws.spare = append(ws.spare, ws.of(name))
	ws.last = nil
	delete(ws.pending, name)
}

type wait struct {
	since float64
	lines []place
}

// place is one of an object's two lines: that to put, or the other.
type place struct {
	*object
	toPut bool
}

func (p place) spread() *spread {
	if p.toPut {
		return &p.putWaits
	}
	return &p.waits
}

func (ws *waits) observe(r *env.Record, o *object, counts bool) {
	if ws.pending == nil {
		ws.pending, ws.evicted = map[string]*wait{}, map[string]bool{}
	}
	switch {
	case r.Kind == env.KindProcess:
		ws.observeProcess(r, counts)
	case o == nil || o.kind == env.KindQueue: // its items wait, and no process
	case r.Action == env.ActionEnqueue:
		line := place{o, lineOf(r) == putLine}
		if w := ws.of(r.Process); w != nil && !ws.evicted[r.Process] && !slices.Contains(w.lines, line) {
			w.lines = append(w.lines, line)
		}
	case r.Action == env.ActionMove:
		if w := ws.of(r.Process); w != nil {
			w.lines = append(slices.DeleteFunc(w.lines, func(l place) bool { return l.object == o || isLeftBy(r, l.objectName) }), place{o, false})
		}
	case !counts:
	case r.Action == env.ActionGrant, r.Action == env.ActionGet, r.Action == env.ActionPut:
		line := place{o, r.Action == env.ActionPut}
		if w := ws.of(r.Process); w != nil && slices.Contains(w.lines, line) {
			line.spread().add(r.Time - w.since)
			// The call goes on at a shared resource, and may yet fail.
			w.lines = slices.DeleteFunc(w.lines, func(l place) bool { return l == line })
		} else if !ws.evicted[r.Process] { // a victim was counted when it first came
			line.spread().add(0)
		}
	}
}

func (ws *waits) observeProcess(r *env.Record, counts bool) {
	w := ws.of(r.Process)
	over := r.Action == env.ActionHonor || r.Action == env.ActionAbort || r.Action == env.ActionWait
	if !isBlocked(r.Status) {
		over = true
		delete(ws.evicted, r.Process)
	}
	if over && w != nil {
		if counts {
			w.conclude(r)
		}
		ws.end(r.Process)
	}
	switch r.Action {
	case env.ActionWait:
		ws.begin(r.Process, r.Time)
	case env.ActionEvict:
		ws.evicted[r.Process] = true
	case env.ActionRestore:
		delete(ws.evicted, r.Process)
	}
}

// isLeftBy reports whether the record of a move is that of leaving the object.
func isLeftBy(move *env.Record, o objectName) bool {
	return o.kind == env.KindResource && o.name == strings.TrimPrefix(move.Detail, detail.MovedFrom)
}

// isBlocked reports whether a process of that status may have a call pending.
func isBlocked(status string) bool {
	return status == "requesting" || status == "waiting" || status == "interrupted"
}

func (w *wait) conclude(r *env.Record) {
	for _, line := range w.lines {
		if r.Action != env.ActionHonor {
			line.spread().unserved++
		} else if line.kind == env.KindState { // a state has no record of serving
			line.spread().add(r.Time - w.since)
		}
	}
}

const spreadBins = 32

// spread is a histogram that needs no range beforehand: its bins double in
// width until the longest wait fits.
type spread struct {
	served, atOnce, unserved int64
	mean, longest            float64
	width                    float64
	bins                     [spreadBins]int64 // of the waits above 0
}

func (s *spread) add(wait float64) {
	if !finite(wait) {
		return
	}
	s.served++
	s.mean += (wait - s.mean) / float64(s.served)
	s.longest = max(s.longest, wait)
	if wait <= 0 {
		s.atOnce++
		return
	}
	if s.width == 0 {
		_, exponent := math.Frexp(wait)
		s.width = max(math.Ldexp(1.0/spreadBins, exponent), math.SmallestNonzeroFloat64)
	}
	for wait/s.width >= spreadBins {
		var wider [spreadBins]int64
		for i, n := range s.bins {
			wider[i/2] += n
		}
		s.bins, s.width = wider, 2*s.width
	}
	s.bins[int(wait/s.width)]++
}
