package resource

import (
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// PreemptedError is the outcome of losing a claim that was made with [Forfeit].
type PreemptedError struct {
	Resource  *Resource
	By        *process.Process // nil for a cut in capacity
	Remaining float64          // of the hold that was cut short
}

// Error says who took the claim.
func (e *PreemptedError) Error() string {
	if e.By == nil {
		return fmt.Sprintf("lost %s to a cut in capacity", e.Resource.name)
	}
	return fmt.Sprintf("lost %s to %s", e.Resource.name, e.By)
}

type evictionMode uint8

const (
	resume evictionMode = iota
	restart
	forfeit
)

// evictableBy reports whether c must give way to rival. A nil rival is a cut
// in capacity.
func (c *claim) evictableBy(rival *demand) bool {
	return c.state == held && (rival == nil || c.level > rival.priority && c.process != rival.process)
}

func (r *Resource) fitsByEvicting(rival *demand) bool {
	if rival.evictsNobody {
		return false
	}
	staying := r.inUse
	for n := r.holders.Front(); n != nil && n.Value.level > rival.priority; n = n.Next() {
		if n.Value.evictableBy(rival) {
			if staying.Undo(n.Value.amount); staying.Fits(rival.amount, r.capacity) {
				return true
			}
		}
	}
	return false
}

// eviction is one whose consequences are still to come. They can reach
// other resources, so they wait until the grant that caused them is complete.
type eviction struct {
	claim   *claim
	service int64
	process *process.Process
	loss    *PreemptedError
}

// makeRoom evicts until rival fits, or with a nil rival, until the holders do.
func (r *Resource) makeRoom(rival *demand, evictions []eviction) []eviction {
	limit := r.capacity
	if r.finishAtShiftEnd {
		limit = max(limit, r.InUse()) // those who work on after a cut are not in the rival's way
	}
	for n := r.holders.Front(); n != nil && r.overfull(rival, limit); {
		c := n.Value
		if n = n.Next(); c.evictableBy(rival) {
			evictions = append(evictions, r.evict(c, rival))
		}
	}
	return evictions
}

func (r *Resource) overfull(rival *demand, limit float64) bool {
	if rival == nil {
		return r.inUse.Exceeds(limit)
	}
	return !r.inUse.Fits(rival.amount, limit)
}

func (r *Resource) evict(c *claim, rival *demand) eviction {
	r.noteWork(c)
	r.removeHolder(c, env.ActionPreempt)
	if r.monitor != nil {
		r.monitor.preempted.Add(c.amount)
	}
	e := eviction{claim: c, service: c.service, process: c.process}
	if c.onEvict == forfeit {
		e.loss = &PreemptedError{Resource: r, Remaining: c.process.Remaining()}
		if rival != nil {
			e.loss.By = rival.process
		}
		c.process.Detach(c)
		r.endVisit(c, false)
		return e
	}
	c.state, c.since = evicted, r.sim.Now()
	c.place.Waiter = process.Kernel(c.process, seal.Key{}).Evict(c, c.onEvict == restart)
	if !r.strict {
		r.enqueue(c, &r.victims, list.Key{Rank: c.priority, Order: c.service})
	}
	return e
}

func completeEvictions(evictions []eviction) {
	for _, e := range evictions {
		c := e.claim
		switch {
		case e.loss != nil:
			process.Kernel(e.process, seal.Key{}).Abort(e.loss)
		case c.state == evicted && c.service == e.service && !c.place.InLine():
			c.resource.join(c)
		}
	}
	// An eviction may free more than was needed. As in simmer, that waits for
	// the next offer, unless every request that fits is to be served, the claim
	// was as good as released, or no holder is left whose release would offer it.
	for _, e := range evictions {
		if r := e.claim.resource; r.overtaking || e.loss != nil || r.holders.Len() == 0 {
			r.offer()
		}
	}
}

func (r *Resource) evictExcess() {
	if r.cutsEvict() {
		r.withoutOffers(func() { completeEvictions(r.makeRoom(nil, nil)) })
	}
}

// reinstate gives an evicted claim back.
func (r *Resource) reinstate(c *claim) {
	var buffer [2]eviction
	r.dequeue(c)
	evictions := r.makeRoom(&c.demand, buffer[:0])
	p, merged := c.process, r.addHolder(c)
	process.Kernel(p, seal.Key{}).Restore(c)
	if merged {
		p.Detach(c)
		r.recycle(c)
	}
	completeEvictions(evictions)
}

// Abandon gives up an evicted claim, whose process has been told to move on.
func (c *claim) Abandon() {
	if r := c.resource; c.state == evicted {
		r.noteProgress()
		stoodInLine := c.place.InLine()
		r.dequeue(c)
		c.process.Detach(c)
		r.endVisit(c, false)
		if stoodInLine {
			r.offer()
		}
	}
}

func (c *claim) Recheck() { c.resource.offerAfterChange() }

// passes reports whether c, which may be nil, is served before a victim. Any
// other urgent request lets the victim go first, and then evicts it again.
func (c *claim) passes(victim *claim) bool {
	return c != nil && c.evictsNobody && c.priority < victim.priority && c.resource.fits(&c.demand)
}

// serveAheadOfVictims is for a resource with overtaking, whose lines have no head.
func (r *Resource) serveAheadOfVictims() {
	for c := range r.line.Ready {
		victim := r.victims.First()
		if victim == nil || c.priority >= victim.priority || r.rounds.Again() || !r.inUse.Fits(r.line.Least(), r.capacity) {
			return
		}
		if c.passes(victim) {
			(*servingRule)(r).Serve(c)
		}
	}
}
