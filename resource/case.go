package resource

import (
	"errors"
	"fmt"
	"iter"
	"strings"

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
	rejected  bool
	chosen    *Resource
	offeredBy *Resource // whose offer served it
}

type want struct {
	resource *Resource
	amount   float64
	claim    *claim // nil unless it is being tried or is in line

	turnedAway bool // it left no place in line, so there is nothing to offer
}

func (q *request) Status() process.Status { return process.Requesting }

func (q *request) Try(w process.Waiter) {
	if err := q.check(w); err != nil {
		w.Fail(err)
		return
	}
	q.waiter = w
	if q.leaving != nil && q.wants[0].resource.upstream.Len() != 0 {
		return
	}
	q.makeClaims()
	q.attempt(nil)
	q.dropClaims()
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
		r := q.wants[i].resource
		if r.sim != p.Env() {
			return process.Kernel(p, seal.Key{}).Check(r.sim, r.name)
		}
	}
	return nil
}

func (q *request) makeClaims() {
	p, priority := q.waiter.Process(), q.waiter.Priority()
	for i := range q.wants {
		want := &q.wants[i]
		c := want.resource.newClaim(p, want.amount, priority)
		c.request, c.onEvict = q, q.terms.onEvict
		if q.terms.hasLevel {
			c.level = q.terms.level
		}
		want.claim, want.turnedAway = c, false
	}
}

func (q *request) dropClaims() {
	for i := range q.wants {
		if want := &q.wants[i]; want.claim != nil {
			want.resource.recycle(want.claim)
			want.claim = nil
		}
	}
}

// attempt serves the request if it can be served.
func (q *request) attempt(offeredBy *Resource) bool {
	for i := range q.wants {
		r, c := q.wants[i].resource, q.wants[i].claim
		possible := c != nil && r.fits(c) && r.hasTurn(c)
		if possible && q.oneOf {
			q.take(q.wants[i:i+1], offeredBy)
			return true
		}
		if !possible && !q.oneOf {
			return false
		}
	}
	if !q.oneOf {
		q.take(q.wants, offeredBy)
	}
	return !q.oneOf
}

func (q *request) take(wants []want, offeredBy *Resource) {
	var buffer [4]casualty
	casualties := buffer[:0]
	for i := range wants {
		r, c := wants[i].resource, wants[i].claim
		wants[i].claim = nil
		if c.node.Listed() {
			r.dequeue(c)
		}
		if r.preemptive {
			casualties = r.makeRoom(c, casualties)
		}
		r.grant(c)
	}
	q.chosen, q.offeredBy = wants[0].resource, offeredBy
	q.waiter.Honor()
	settle(casualties)
	q.moveOn()
}

func (q *request) Listed(seal.Key) bool { return q.inLine }

func (q *request) Enter(w process.Waiter) {
	q.waiter, q.inLine, q.chosen, q.offeredBy, q.rejected = w, true, nil, nil, false
	for _, want := range q.wants {
		want.resource.noteProgress()
	}
	q.makeClaims()
	if q.leaving != nil {
		r, c := q.wants[0].resource, q.wants[0].claim
		r.upstream.Add(&c.node, c.priority)
		r.offer()
		return
	}
	if q.oneOf {
		q.skipFullLines()
	} else if len(q.wants) > 1 {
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
	q.wants[0].resource.noteProgress()
	for i := range q.wants {
		if r, c := q.wants[i].resource, q.wants[i].claim; c != nil {
			q.wants[i].claim, q.wants[i].turnedAway = nil, !c.node.Listed()
			r.dequeue(c)
			if q.chosen != nil {
				r.recycle(c)
				continue
			}
			if r.monitor != nil && !q.rejected && !r.closed() {
				r.monitor.abandoned.Add(c.amount)
			}
			r.endVisit(c, false)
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
			want.resource.rerank(want.claim, w.Priority())
		}
	}
	for _, want := range q.wants {
		want.resource.noteProgress()
		want.resource.offer()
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

func (q *request) Describe() (string, iter.Seq[*process.Process]) {
	parts := make([]string, len(q.wants))
	for i, want := range q.wants {
		parts[i] = fmt.Sprintf("%v of %s", want.amount, want.resource.name)
	}
	conjunction := " and "
	if q.oneOf {
		conjunction = " or "
	}
	return strings.Join(parts, conjunction), func(yield func(*process.Process) bool) {
		for _, holders := range q.HolderSets(seal.Key{}) {
			for holder := range holders {
				if !yield(holder) {
					return
				}
			}
		}
	}
}

// HolderSets yields each resource that is in the request's way, with its holders.
func (q *request) HolderSets(seal.Key) iter.Seq2[fmt.Stringer, iter.Seq[*process.Process]] {
	return func(yield func(fmt.Stringer, iter.Seq[*process.Process]) bool) {
		for _, want := range q.wants {
			r, c := want.resource, want.claim
			if c != nil && (!r.fits(c) || !r.hasTurn(c)) && !yield(r, r.holdingProcesses) {
				return
			}
		}
	}
}
