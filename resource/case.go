package resource

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// request is the process.Case behind every way to ask for resources.
type request struct {
	wants   []want
	terms   terms
	oneOf   bool
	leaving *Resource // in an interleave, what to release once there is room
	mistake error

	waiter    process.Waiter
	inLine    bool
	alone     bool // it is for one unit, and is the only case of its call
	rejected  bool
	chosen    *Resource
	offeredBy *Resource // whose offer served it
}

type want struct {
	resource *Resource
	amount   float64
	claim    *claim // nil unless it is in line

	movedFrom *Resource // what it was made with, if it has changed lines

	turnedAway bool // it left no place in line, so there is nothing to offer
}

func (q *request) Status() process.Status { return process.Requesting }

func (q *request) Try(w process.Waiter) {
	if err := q.check(w); err != nil {
		w.Fail(err)
		return
	}
	if first := &q.wants[0]; first.movedFrom != nil { // in an earlier call
		first.resource, first.movedFrom = first.movedFrom, nil
	}
	q.waiter = w
	if q.leaving == nil || q.wants[0].resource.upstream.Len() == 0 {
		q.attempt(nil)
	}
}

func (q *request) check(w process.Waiter) error {
	p := w.Process()
	switch {
	case q.mistake != nil:
		return p.Env().Fail(q.mistake)
	case q.inLine:
		return p.Env().Fail(errors.New("a request case is in use by another call; make one for each"))
	case q.terms.hasLevel && q.terms.level > w.Priority():
		return p.Env().Fail(fmt.Errorf(
			"a preemptible level of %d with a priority of %d: the level may not be greater, or equals would evict each other for ever",
			q.terms.level, w.Priority()))
	}
	for i := range q.wants {
		if r := q.wants[i].resource; r.sim != p.Env() {
			return process.Kernel(p, seal.Key{}).Check(r.sim, r.name)
		}
	}
	return nil
}

// attempt serves the request if it can be served.
func (q *request) attempt(offeredBy *Resource) bool {
	for i := range q.wants {
		switch possible := q.canHave(&q.wants[i]); {
		case possible && q.oneOf:
			q.take(q.wants[i:i+1], offeredBy)
			return true
		case !possible && !q.oneOf:
			return false
		}
	}
	if !q.oneOf {
		q.take(q.wants, offeredBy)
	}
	return !q.oneOf
}

func (q *request) canHave(w *want) bool {
	r, c := w.resource, w.claim
	if q.inLine {
		return c != nil && r.fits(&c.demand) && r.hasTurn(c)
	}
	newcomer := demand{q.waiter.Process(), w.amount, q.waiter.Priority(), q.terms.evictsNobody}
	return r.fits(&newcomer) && r.mayGoFirst(newcomer.priority)
}

func (q *request) claimFor(w *want) *claim {
	c := w.resource.newClaim(demand{q.waiter.Process(), w.amount, q.waiter.Priority(), q.terms.evictsNobody})
	c.request, c.place.Waiter, c.onEvict = q, q.waiter, q.terms.onEvict
	if q.terms.hasLevel {
		c.level = q.terms.level
	}
	return c
}

// take grants wants, and ends the call.
func (q *request) take(wants []want, offeredBy *Resource) {
	var buffer [2]eviction
	evictions := buffer[:0]
	for i := range wants {
		r, c := wants[i].resource, wants[i].claim
		if wants[i].claim = nil; c == nil {
			c = q.claimFor(&wants[i])
		} else {
			r.dequeue(c)
		}
		if r.preemptive {
			evictions = r.makeRoom(&c.demand, evictions)
		}
		r.grant(c)
	}
	q.chosen, q.offeredBy = wants[0].resource, offeredBy
	q.waiter.Honor()
	if len(evictions) != 0 {
		completeEvictions(evictions)
	}
	q.releaseEarlierStage()
}

func (q *request) Listed(seal.Key) bool { return q.inLine }

func (q *request) Enter(w process.Waiter) {
	q.waiter, q.inLine, q.chosen, q.offeredBy, q.rejected, q.alone = w, true, nil, nil, false, false
	for i := range q.wants {
		want := &q.wants[i]
		want.claim, want.turnedAway = q.claimFor(want), false
		want.resource.noteProgress()
	}
	switch {
	case q.leaving != nil:
		q.wants[0].resource.waitUpstream(q.wants[0].claim)
		return
	case q.oneOf:
		q.skipFullLines()
	case len(q.wants) > 1:
		q.rejectIfAnyIsFull()
	}
	for i := 0; i < len(q.wants) && q.inLine; i++ {
		if c := q.wants[i].claim; c != nil {
			c.resource.join(c)
		}
	}
}

// skipFullLines keeps a one-of request out of lines that would reject it, as
// long as one would not.
func (q *request) skipFullLines() {
	left := len(q.wants)
	for i := len(q.wants) - 1; i >= 0 && left > 1; i-- {
		r, c := q.wants[i].resource, q.wants[i].claim
		if r.wouldReject(c) {
			r.recycle(c)
			q.wants[i].claim = nil
			left--
		}
	}
}

// rejectIfAnyIsFull turns an all-at-once request away before it has displaced
// anybody in its other lines.
func (q *request) rejectIfAnyIsFull() {
	for _, want := range q.wants {
		if want.resource.wouldReject(want.claim) {
			want.resource.reject(want.claim)
			return
		}
	}
}

func (q *request) Leave(process.Waiter) {
	q.inLine = false
	q.wants[0].resource.schedules.Progress()
	for i := range q.wants {
		want := &q.wants[i]
		if r, c := want.resource, want.claim; c != nil {
			want.claim, want.turnedAway = nil, !c.place.InLine()
			if r.dequeue(c); q.chosen != nil {
				r.logEnd(c, history.Elsewhere)
				r.recycle(c)
			} else {
				r.endUnserved(c, q.rejected)
			}
		}
	}
	for i := range q.wants {
		if r := q.wants[i].resource; r != q.offeredBy && !q.wants[i].turnedAway {
			r.offer()
		}
	}
}

func (q *request) Recheck(w process.Waiter) {
	for _, want := range q.wants {
		if want.claim != nil {
			want.claim.SetPriority(w.Priority())
		}
	}
	for _, want := range q.wants {
		want.resource.offerAfterChange()
	}
}

// Revoke undoes the grant to a process that lost a claim for good before it could run.
func (q *request) Revoke(p *process.Process) {
	for _, want := range q.wants {
		if !q.oneOf || want.resource == q.chosen {
			want.resource.giveBack(p, want.amount)
		}
	}
}
