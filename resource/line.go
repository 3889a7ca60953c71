package resource

import (
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/quantity"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Who is served, who waits and who is turned away.

func firstReady(l *list.List[*claim]) *claim {
	for n := l.Front(); n != nil; n = n.Next() {
		if n.Value.ready() {
			return n.Value
		}
	}
	return nil
}

// head returns the waiting claim that nobody may pass, or nil.
func (r *Resource) head() *claim {
	if r.victims.Len() != 0 {
		if c := firstReady(&r.victims); c != nil {
			return c
		}
	}
	return firstReady(&r.line)
}

func (r *Resource) nobodyWaits() bool { return r.line.Len()|r.victims.Len()|r.upstream.Len() == 0 }

// aheadOfAll reports whether a newcomer is more urgent than everyone waiting.
func (r *Resource) aheadOfAll(priority int) bool {
	for _, l := range [...]*list.List[*claim]{&r.victims, &r.line} {
		if c := firstReady(l); c != nil && c.priority <= priority {
			return false
		}
	}
	return true
}

// hasTurn reports whether c, in a line or just arrived, is next.
func (r *Resource) hasTurn(c *claim) bool {
	switch {
	case r.overtaking:
		return true
	case c.node.In(&r.line) || c.node.In(&r.victims):
		return r.head() == c
	}
	return r.aheadOfAll(c.priority)
}

func (r *Resource) fits(c *claim) bool {
	return r.inUse.Fits(c.amount, r.capacity) || r.preemptive && r.fitsByEvicting(c)
}

// exhausted reports that nothing can fit.
func (r *Resource) exhausted() bool { return r.inUse.Value() >= r.capacity && !r.preemptive }

// hopeless reports that nothing can fit that is as large and no more urgent.
func (r *Resource) hopeless(amount float64, priority int) bool {
	if next := r.holders.Front(); r.preemptive && next != nil && next.Value.level > priority {
		return false
	}
	return r.exhausted() || !r.inUse.Fits(amount, r.capacity)
}

// offer serves whoever can be served. Serving one process withdraws its other
// cases, which can lead back here; that only asks for another round.
func (r *Resource) offer() {
	if r.offering {
		r.offerMore = true
	} else if !r.nobodyWaits() && !r.closed() {
		r.offerRounds()
	}
}

func (r *Resource) offerRounds() {
	r.offering = true
	for more := true; more; more = r.offerMore {
		r.offerMore = false
		if r.overtaking {
			r.serveAllThatFit()
		} else {
			for !r.exhausted() {
				if c := r.head(); c == nil || !r.fits(c) || !r.serve(c) {
					break
				}
			}
		}
		if r.upstream.Len() != 0 && !r.offerMore {
			r.admitUpstream()
		}
	}
	r.offering = false
}

func (r *Resource) serveAllThatFit() {
	known := r.least
	r.least = math.Inf(1) // a search that gets to the end measures it anew
	for _, l := range [...]*list.List[*claim]{&r.victims, &r.line} {
		for c := range l.All() {
			r.least = min(r.least, c.amount)
			if least := min(r.least, known); r.offerMore || r.hopeless(least, c.priority) {
				r.least = least
				break
			}
			if c.ready() && r.fits(c) {
				r.serve(c)
			}
		}
	}
}

// withoutOffers makes a change of several steps, and puts off the offers that
// they ask for until it is complete.
func (r *Resource) withoutOffers(change func()) {
	was := r.offering
	r.offering = true
	change()
	if r.offering = was; r.offerMore {
		r.offer()
	}
}

// serve serves a claim that fits here and has its turn, unless its request
// lacks something else.
func (r *Resource) serve(c *claim) bool {
	switch q := c.request; {
	case c.state == evicted:
		r.reinstate(c)
	case len(q.wants) == 1:
		q.take(q.wants, r)
	default:
		return q.attempt(r)
	}
	return true
}

func (r *Resource) mayWait(priority int) bool { return r.lowest <= priority && priority <= r.highest }

func (r *Resource) roomInLine(c *claim) bool { return r.queued.Fits(c.amount, r.queueSize) }

func (r *Resource) roomByDisplacing(c *claim) bool {
	staying := r.queued
	for n := r.line.Back(); n != nil && n.Value.priority > c.priority; n = n.Prev() {
		if staying.Undo(n.Value.amount); staying.Fits(c.amount, r.queueSize) {
			return true
		}
	}
	return false
}

func (r *Resource) wouldReject(c *claim) bool {
	return !r.mayWait(c.priority) || !r.roomInLine(c) && !r.roomByDisplacing(c)
}

// join puts a claim that cannot be served in the line, or rejects it.
func (r *Resource) join(c *claim) {
	switch {
	case r.wouldReject(c):
		r.reject(c)
	case r.roomInLine(c):
		r.enqueue(c)
	default:
		r.withoutOffers(func() {
			r.enqueue(c)
			for c.node.In(&r.line) && r.queued.Exceeds(r.queueSize) {
				r.reject(r.line.Back().Value)
			}
		})
	}
}

func (r *Resource) enqueue(c *claim) {
	r.line.Add(&c.node, c.priority)
	r.countWaiting(c)
}

func (r *Resource) countWaiting(c *claim) {
	r.watchCycles()
	if r.queued.Add(c.amount); c.amount < r.least {
		r.least = c.amount
	}
	r.noteQueue(env.ActionEnqueue, c)
}

// dequeue takes c out of whichever line it is in.
func (r *Resource) dequeue(c *claim) {
	switch {
	case c.node.In(&r.line):
		r.line.Remove(&c.node)
	case c.node.In(&r.victims):
		r.victims.Remove(&c.node)
	default:
		r.upstream.Remove(&c.node)
		return
	}
	if r.queued.Undo(c.amount); r.line.Len()|r.victims.Len() == 0 {
		r.queued = quantity.Sum{}
	}
	r.noteQueue(env.ActionDequeue, c)
}

func (r *Resource) reject(c *claim) {
	if c.node.Listed() {
		defer r.offer()
	}
	r.dequeue(c)
	if r.monitor != nil {
		r.monitor.rejected.Add(c.amount)
	}
	r.note(env.ActionReject, c, c.amount)
	k := process.Kernel(c.process, seal.Key{})
	if c.state == wanted {
		c.request.rejected = true
	}
	if c.state == wanted && !k.Evicted() {
		c.request.waiter.Fail(process.ErrRejected)
	} else {
		k.Abort(process.ErrRejected) // a victim learns of it at once, and stops waiting for what it lost
	}
}

// rerank moves a waiting claim to another priority.
func (r *Resource) rerank(c *claim, priority int) {
	if c.priority == priority {
		return
	}
	if c.level == c.priority || c.level > priority {
		c.level = priority
	}
	queued := c.node.In(&r.line) || c.node.In(&r.victims)
	if queued {
		r.note(env.ActionDequeue, c, c.amount)
	}
	c.priority = priority
	for _, l := range [...]*list.List[*claim]{&r.line, &r.victims, &r.upstream} {
		l.Rerank(&c.node, priority)
	}
	if queued {
		r.note(env.ActionEnqueue, c, c.amount)
	}
}
