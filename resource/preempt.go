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

// evictableBy reports whether c must give way to rival. A nil rival is a cut
// in capacity.
func (c *claim) evictableBy(rival *claim) bool {
	return c.state == held && (rival == nil || c.level > rival.priority && c.process != rival.process)
}

func (r *Resource) fitsByEvicting(rival *claim) bool {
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

// casualty is an eviction whose consequences are still to come. They can reach
// other resources, so they wait until the grant that caused them is complete.
type casualty struct {
	claim   *claim
	service int64
	process *process.Process
	loss    *PreemptedError
}

// makeRoom evicts until rival fits, or with a nil rival, until the holders do.
func (r *Resource) makeRoom(rival *claim, casualties []casualty) []casualty {
	for n := r.holders.Front(); n != nil && r.overfull(rival); {
		c := n.Value
		if n = n.Next(); c.evictableBy(rival) {
			casualties = append(casualties, r.evict(c, rival))
		}
	}
	return casualties
}

func (r *Resource) overfull(rival *claim) bool {
	if rival == nil {
		return r.inUse.Exceeds(r.capacity)
	}
	return !r.inUse.Fits(rival.amount, r.capacity)
}

func (r *Resource) evict(c, rival *claim) casualty {
	r.noteWork(c)
	r.unseat(c, env.ActionPreempt)
	if r.monitor != nil {
		r.monitor.preempted.Add(c.amount)
	}
	hit := casualty{claim: c, service: c.service, process: c.process}
	if c.onEvict == forfeit {
		hit.loss = &PreemptedError{Resource: r, Remaining: c.process.Remaining()}
		if rival != nil {
			hit.loss.By = rival.process
		}
		c.process.Detach(c)
		r.endVisit(c, false)
		return hit
	}
	c.state, c.since = evicted, r.sim.Now()
	process.Kernel(c.process, seal.Key{}).Evict(c, c.onEvict == restart)
	if !r.strict {
		r.victims.Insert(&c.node, list.Key{Rank: c.priority, Order: c.service})
		r.countWaiting(c)
	}
	return hit
}

func settle(casualties []casualty) {
	for _, hit := range casualties {
		c := hit.claim
		switch {
		case hit.loss != nil:
			process.Kernel(hit.process, seal.Key{}).Abort(hit.loss)
		case c.state == evicted && c.service == hit.service && !c.node.Listed():
			c.resource.join(c)
		}
	}
	// An eviction may free more than was needed. As in simmer, that waits for
	// the next offer, unless every request that fits is to be served, the claim
	// was as good as released, or no holder is left whose release would offer it.
	for _, hit := range casualties {
		if r := hit.claim.resource; r.overtaking || hit.loss != nil || r.holders.Len() == 0 {
			r.offer()
		}
	}
}

func (r *Resource) evictExcess() {
	if r.preemptive {
		r.withoutOffers(func() { settle(r.makeRoom(nil, nil)) })
	}
}

// reinstate gives an evicted claim back.
func (r *Resource) reinstate(c *claim) {
	var buffer [4]casualty
	r.dequeue(c)
	casualties := r.makeRoom(c, buffer[:0])
	p, merged := c.process, r.seat(c)
	process.Kernel(p, seal.Key{}).Restore(c)
	if merged {
		p.Detach(c)
		r.recycle(c)
	}
	settle(casualties)
}

// Abandon gives up an evicted claim, whose process has been told to move on.
func (c *claim) Abandon() {
	if r := c.resource; c.state == evicted {
		r.noteProgress()
		stoodInLine := c.node.Listed()
		r.dequeue(c)
		c.process.Detach(c)
		r.endVisit(c, false)
		if stoodInLine {
			r.offer()
		}
	}
}

func (c *claim) SetPriority(priority int) { c.resource.rerank(c, priority) }

func (c *claim) Recheck() {
	c.resource.noteProgress()
	c.resource.offer()
}
