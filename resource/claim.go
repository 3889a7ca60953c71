package resource

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/quantity"
	"github.com/batonsim/baton/internal/schedule"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// demand is who asks for how much, and how urgently.
type demand struct {
	process  *process.Process
	amount   float64
	priority int

	evictsNobody bool
}

// claim follows one amount from the line to the holders and, if it is evicted,
// back to a line.
type claim struct {
	demand
	resource  *Resource
	request   *request  // while it is wanted
	movedFrom *Resource // where it was asked for, if it has changed lines
	state     claimState
	onEvict   evictionMode
	resized   bool  // so parts is in use
	level     int   // only a priority below this evicts it
	service   int64 // ranks the start of its service
	since     float64

	// For statistics and visits.
	arrived, waited, activity float64
	visit                     *history.Visit // the latest of those in the records

	holder list.Node[*claim]  // while it is held
	place  line.Place[*claim] // while it waits
	parts  quantity.Sum       // that amount is made of
	work   schedule.Work
}

type claimState uint8

const (
	gone claimState = iota
	wanted
	held
	evicted
	lingering // given up by its process, and released by a timer
)

func (r *Resource) newClaim(d demand) *claim {
	c := r.spareClaims.Get()
	if c.resource == nil {
		c.resource, c.holder.Value = r, c
		c.place.Init(&r.line, c)
	}
	c.demand, c.level, c.movedFrom = d, d.priority, nil
	c.state, c.onEvict, c.resized = wanted, resume, false
	c.since = r.sim.Now()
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
	if state == held && r.holders.Len() < len(holdings) { // search whichever is shorter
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

// grant serves a wanted claim that is in no line.
func (r *Resource) grant(c *claim) {
	r.countService(c)
	r.attach(c)
}

// attach gives c to its process, which is live.
func (r *Resource) attach(c *claim) {
	if merged := r.addHolder(c); merged {
		r.recycle(c)
	} else {
		_ = c.process.Attach(c)
	}
}

// addHolder counts c as held. If its process has a claim here already, that one
// grows instead, and takes on c's terms.
func (r *Resource) addHolder(c *claim) (merged bool) {
	first := r.claimOf(c.process, held)
	if first != nil {
		r.resize(first, c.amount)
		first.priority, first.evictsNobody, first.level, first.onEvict = c.priority, c.evictsNobody, c.level, c.onEvict
		r.holders.Rerank(&first.holder, r.holderKey(first).Rank)
	} else {
		r.inUse.Add(c.amount)
		r.services++
		c.state, c.service, c.since = held, r.services, r.sim.Now()
		r.holders.Insert(&c.holder, r.holderKey(c))
	}
	if r.log != nil {
		r.logGrant(c, first)
	}
	r.watchCycles()
	r.noteUse(env.ActionGrant, c, c.amount)
	return first != nil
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

func (r *Resource) removeHolder(c *claim, action env.Action) {
	r.holders.Remove(&c.holder)
	if r.inUse.Undo(c.amount); r.holders.Len() == 0 {
		r.inUse = quantity.Sum{}
	}
	r.noteUse(action, c, c.amount)
}

// total returns the amount of c, with the rounding that its parts have brought.
func (c *claim) total() quantity.Sum {
	if c.resized {
		return c.parts
	}
	return quantity.Of(c.amount)
}

// resize adds change to a claim that is held.
func (r *Resource) resize(c *claim, change float64) {
	c.parts, c.resized = c.total(), true
	c.parts.Add(change)
	r.inUse.Undo(c.amount)
	c.amount = c.parts.Value()
	r.inUse.Add(c.amount)
}

// Relinquish is called when the claim's process ends.
func (c *claim) Relinquish() { c.resource.release(c) }
