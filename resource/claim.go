package resource

import (
	"fmt"
	"iter"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/quantity"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// claim follows one amount from the line to the holders and, if it is evicted,
// back to a line.
type claim struct {
	node     list.Node[*claim]
	resource *Resource
	process  *process.Process
	request  *request // while it is wanted

	state    claimState
	onEvict  evictionMode
	amount   float64
	parts    quantity.Sum // amount, once it has grown or shrunk; else 0
	priority int
	level    int   // only a priority below this evicts it
	service  int64 // ranks the start of its service
	since    float64

	// For noteWork.
	leastLeft   float64
	leastLeftAt uint64

	// For statistics and visits.
	arrived, waited, activity float64
}

type claimState uint8

const (
	gone claimState = iota
	wanted
	held
	evicted
	lingering // given up by its process, and released by a timer
)

type evictionMode uint8

const (
	resume evictionMode = iota
	restart
	forfeit
)

func (r *Resource) newClaim(p *process.Process, amount float64, priority int) *claim {
	c := r.spareClaims.Get()
	if c.resource == nil {
		c.resource, c.node.Value = r, c
	}
	c.process, c.state, c.onEvict = p, wanted, resume
	c.amount, c.priority, c.level = amount, priority, priority
	c.since, c.parts = r.sim.Now(), quantity.Sum{}
	c.arrived, c.waited, c.activity = c.since, 0, 0
	return c
}

func (r *Resource) recycle(c *claim) {
	c.state = gone
	r.spareClaims.Put(c)
}

func (r *Resource) claimOf(p *process.Process, state claimState) *claim {
	if p == nil {
		return nil
	}
	holdings := process.Kernel(p, seal.Key{}).Holdings()
	if state == held && r.holders.Len() < len(holdings) { // whichever is shorter
		for n := r.holders.Front(); n != nil; n = n.Next() {
			if c := n.Value; c.process == p && c.state == held {
				return c
			}
		}
		return nil
	}
	for i := len(holdings) - 1; i >= 0; i-- {
		if c, ok := holdings[i].(*claim); ok && c.resource == r && c.state == state {
			return c
		}
	}
	return nil
}

func (r *Resource) heldBy(p *process.Process) *claim { return r.claimOf(p, held) }

// ready reports whether a claim in a line can be served.
func (c *claim) ready() bool {
	if c.state == wanted {
		return c.request.waiter.Ready()
	}
	return process.Kernel(c.process, seal.Key{}).Servable()
}

// grant serves a wanted claim that is in no line.
func (r *Resource) grant(c *claim) {
	if r.watched {
		r.noteService(c)
	}
	if !r.seat(c) {
		_ = c.process.Attach(c) // it is live: it is in a call
	} else {
		r.recycle(c)
	}
}

// seat counts c as held. If its process has a claim here already, that one
// grows instead, and takes on c's terms.
func (r *Resource) seat(c *claim) (merged bool) {
	if first := r.heldBy(c.process); first != nil {
		r.resize(first, c.amount)
		first.priority, first.level, first.onEvict = c.priority, c.level, c.onEvict
		r.holders.Rerank(&first.node, r.holderKey(first).Rank)
		merged = true
	} else {
		r.inUse.Add(c.amount)
		r.services++
		c.state, c.service, c.since = held, r.services, r.sim.Now()
		r.holders.Insert(&c.node, r.holderKey(c))
	}
	r.watchCycles()
	r.noteUse(env.ActionGrant, c, c.amount)
	return merged
}

// total returns the amount of c, with the rounding that its parts have brought.
func (c *claim) total() quantity.Sum {
	if c.parts.Value() == 0 {
		return quantity.Of(c.amount)
	}
	return c.parts
}

// resize adds change to a claim that is held.
func (r *Resource) resize(c *claim, change float64) {
	c.parts = c.total()
	c.parts.Add(change)
	r.inUse.Undo(c.amount)
	c.amount = c.parts.Value()
	r.inUse.Add(c.amount)
}

func (r *Resource) holderKey(c *claim) list.Key {
	key := list.Key{Order: c.service}
	if r.preemptive {
		key.Rank = ^c.level // greatest first
		if r.order == LIFO {
			key.Order = -c.service
		}
	}
	return key
}

func (r *Resource) unseat(c *claim, action env.Action) {
	r.holders.Remove(&c.node)
	if r.inUse.Undo(c.amount); r.holders.Len() == 0 {
		r.inUse = quantity.Sum{}
	}
	r.noteUse(action, c, c.amount)
}

// Relinquish is called when the claim's process ends.
func (c *claim) Relinquish() { c.resource.release(c) }

// Describe, like the methods in preempt.go, serves a claim that is evicted.
func (c *claim) Describe() (string, iter.Seq[*process.Process]) {
	return fmt.Sprintf("%v of %s, from which it was evicted", c.amount, c.resource.name), c.resource.holdingProcesses
}

func (c *claim) HolderSets(seal.Key) iter.Seq2[fmt.Stringer, iter.Seq[*process.Process]] {
	return func(yield func(fmt.Stringer, iter.Seq[*process.Process]) bool) {
		yield(c.resource, c.resource.holdingProcesses)
	}
}

func (r *Resource) holdingProcesses(yield func(*process.Process) bool) {
	for c := range r.holders.All() {
		if c.state == held && !yield(c.process) {
			return
		}
	}
}
