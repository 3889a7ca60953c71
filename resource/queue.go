package resource

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/quantity"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Who may wait, and who is turned away.

func (r *Resource) mayWait(priority int) bool { return r.lowest <= priority && priority <= r.highest }

func (r *Resource) roomInLine(c *claim) bool { return r.queued.Fits(c.amount, r.queueSize) }

func (r *Resource) roomByDisplacing(c *claim) bool {
	staying := r.queued
	for last := range r.line.Backward {
		if last.priority <= c.priority {
			break
		}
		if staying.Undo(last.amount); staying.Fits(c.amount, r.queueSize) {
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
	case r.mayWait(c.priority) && r.roomInLine(c):
		r.enqueue(c, &r.line, r.line.BackOf(c.priority))
	case r.wouldReject(c):
		r.reject(c)
	default:
		r.withoutOffers(func() {
			r.enqueue(c, &r.line, r.line.BackOf(c.priority))
			for c.place.In(&r.line) && r.queued.Exceeds(r.queueSize) {
				r.reject(r.line.Last())
			}
		})
	}
}

// isQueued reports whether c counts in the queue's length, as one that is upstream does not.
func (r *Resource) isQueued(c *claim) bool { return c.place.In(&r.line) || c.place.In(&r.victims) }

func (r *Resource) enqueue(c *claim, l *line.Line[*claim], key list.Key) {
	r.queued.Add(c.amount)
	r.countQueue(c, 1)
	r.logArrival(c)
	c.place.Amount = c.amount
	c.place.Join(l, key)
	r.watchCycles()
}

// dequeue takes c out of whichever line it is in.
func (r *Resource) dequeue(c *claim) {
	if r.isQueued(c) {
		if r.queued.Undo(c.amount); r.line.Len()+r.victims.Len() == 1 {
			r.queued = quantity.Sum{}
		}
		r.countQueue(c, -1)
	}
	if c.place.InLine() {
		c.place.Leave(c.place.Waiter)
	}
}

func (r *Resource) reject(c *claim) {
	if c.place.InLine() {
		defer r.offer()
	}
	r.dequeue(c)
	if r.monitor != nil {
		r.monitor.rejected.Add(c.amount)
	}
	r.logArrival(c)
	r.logEnd(c, history.Rejected)
	r.trace(env.ActionReject, c, c.amount)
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

// SetPriority moves a waiting claim to another priority.
func (c *claim) SetPriority(priority int) {
	if c.level == c.priority || c.level > priority {
		c.level = priority
	}
	c.priority = priority
	c.place.Rerank(priority)
}
