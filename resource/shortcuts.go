package resource

import (
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Quicker forms of the commonest steps: one unit, at a resource that is plain.
// Each names the general path that it must equal, and leaves the same state.
// An observed resource is not plain, so the tests compare the two.

// canShortcut reports that the resource is plain, and that its amounts are whole.
func (r *Resource) canShortcut() bool { return r.plain && r.inUse.Whole() && r.upstream.Len() == 0 }

func (r *Resource) hasFreeUnit() bool { return !(r.inUse.Value()-r.capacity+1 > 0) }

// isNewHere reports that a grant to p would not be merged with a claim that it has.
func (r *Resource) isNewHere(p *process.Process) bool {
	return process.Kernel(p, seal.Key{}).HoldsNothing() || r.claimOf(p, held) == nil
}

// grantQuickly is grant, for a process that is new here.
func (r *Resource) grantQuickly(c *claim) {
	now := r.sim.Now()
	r.inUse.AddWhole(1)
	r.services++
	c.state, c.service, c.since, c.waited = held, r.services, now, now-c.arrived
	if key := (list.Key{Order: c.service}); !r.holders.TryAppend(&c.holder, key) {
		r.holders.Insert(&c.holder, key)
	}
	process.Kernel(c.process, seal.Key{}).Attach(c)
	r.watchCycles()
	if m := r.monitor; m != nil {
		m.wait.Add(c.waited)
		m.inUse.Set(r.InUse())
	}
	if r.onLeave != nil {
		c.activity = -c.process.Activity()
	}
	if r.log != nil {
		r.logGrant(c, nil)
	}
}

// enterQuickly is newRequest and Enter, for a spare request.
func (r *Resource) enterQuickly(q *request, w process.Waiter, priority int) {
	if !r.plain || !r.queued.Whole() {
		q.reset(r, 1, terms{}, nil)
		q.Enter(w)
		return
	}
	if !q.alone { // or else its last use was here too, and left it right
		q.reset(r, 1, terms{}, nil)
	}
	c := r.newClaim(demand{process: w.Process(), amount: 1, priority: priority})
	c.request, c.place.Waiter, c.place.Amount = q, w, 1
	q.wants[0].claim, q.wants[0].turnedAway = c, false
	q.waiter, q.inLine, q.chosen, q.offeredBy, q.rejected = w, true, nil, nil, false
	q.alone = true
	r.queued.AddWhole(1)
	if r.monitor != nil {
		r.monitor.countRequest(c, 1, r.Queued())
	}
	r.logArrival(c)
	c.place.Join(&r.line, r.line.BackOf(priority))
	r.noteProgress()
}

// releaseQuickly is Release, for the claim that the running process got last.
func (r *Resource) releaseQuickly(p *process.Process) bool {
	k := process.Kernel(p, seal.Key{})
	if !k.CanShortcut(r.sim) || !r.canShortcut() {
		return false
	}
	c, ok := k.LastHolding().(*claim)
	if !ok || c.resource != r || c.amount != 1 {
		return false
	}
	k.DetachLast()
	r.holders.Remove(&c.holder)
	r.inUse.AddWhole(-1)
	if m := r.monitor; m != nil {
		m.inUse.Set(r.InUse())
		m.stay.Add(r.sim.Now() - c.arrived - c.waited)
	}
	if r.onLeave != nil {
		r.reportVisit(c, true)
	}
	r.logEnd(c, history.Served)
	if r.recycle(c); r.line.Len() != 0 && (!r.serveQuickly() || !r.exhausted()) {
		r.offerAfterChange()
	}
	return true
}

// serveQuickly is offerAfterChange as far as the head of the line, if that waits for nothing else.
func (r *Resource) serveQuickly() bool {
	c := r.line.Front()
	q := c.request
	if !q.alone || !r.hasFreeUnit() || !r.queued.Whole() || r.rounds.Running() || !r.isNewHere(c.process) {
		return false
	}
	// The honor can come before the grant, because it calls no Leave that could see the difference.
	if !process.Kernel(c.process, seal.Key{}).HonorAlone(q.waiter) {
		return false
	}
	q.wants[0].claim, q.inLine, q.chosen, q.offeredBy = nil, false, r, r
	r.queued.AddWhole(-1)
	if r.monitor != nil {
		r.monitor.countRequest(c, -1, r.Queued())
	}
	c.place.Leave(q.waiter)
	r.schedules.Progress()
	r.grantQuickly(c)
	return true
}
