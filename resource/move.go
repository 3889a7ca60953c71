package resource

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/detail"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Move takes the request that p has waiting here to the resource to, where it
// arrives like a newcomer but keeps its timeout and the time that it has waited.
// p's call goes on as if nothing had happened, and releasing r gives back what
// it got there. If to would reject it, it stays, and Move returns
// process.ErrRejected.
//
// Only a request for one resource can move, by a process that holds neither.
func (r *Resource) Move(p *process.Process, to *Resource) error {
	if r.closed() {
		return env.ErrClosed
	}
	if err := process.Kernel(p, seal.Key{}).Check(r.sim, r.name); err != nil {
		return err
	}
	c := r.waitingClaimOf(p)
	if err := checkMove(c, to); err != nil {
		return r.check(fmt.Errorf("%s cannot move: %w", p, err))
	}
	switch {
	case to == r:
	case !to.takesAtOnce(c) && to.wouldReject(c):
		return process.ErrRejected
	default:
		r.move(c, to)
	}
	return nil
}

func (r *Resource) waitingClaimOf(p *process.Process) *claim {
	for c := range process.Kernel(p, seal.Key{}).Cases {
		q, ok := c.(*request)
		for i := 0; ok && i < len(q.wants); i++ {
			if c := q.wants[i].claim; c != nil && c.place.In(&r.line) {
				return c
			}
		}
	}
	return nil
}

func checkMove(c *claim, to *Resource) error {
	switch {
	case c == nil || c.state != wanted:
		return errors.New("it has no request in this line; the evicted have none")
	case to == nil:
		return errors.New("the resource to move to is nil")
	case to.sim != c.resource.sim:
		return errors.New("the resource to move to belongs to a different environment")
	case len(c.request.wants) > 1:
		return errors.New("its request is for several resources")
	}
	for _, h := range process.Kernel(c.process, seal.Key{}).Holdings() {
		if other, ok := h.(*claim); ok && (other.resource == to || other.origin() == c.origin() || other.resource == c.origin()) {
			return errors.New("it has a claim already that a release could not tell from this one")
		}
	}
	return nil
}

// origin returns the resource that was asked for.
func (c *claim) origin() *Resource {
	if c.movedFrom != nil {
		return c.movedFrom
	}
	return c.resource
}

// takesAtOnce reports whether c would be served if it came now.
func (r *Resource) takesAtOnce(c *claim) bool {
	return c.place.Waiter.Ready() && r.fits(&c.demand) && r.mayGoFirst(c.priority)
}

// move gives c's request a claim of to in its place, since each resource recycles its own.
func (r *Resource) move(c *claim, to *Resource) {
	q, moved := c.request, to.newClaim(c.demand)
	moved.request, moved.place.Waiter, moved.onEvict, moved.level = q, c.place.Waiter, c.onEvict, c.level
	moved.arrived, moved.since, moved.movedFrom = c.arrived, c.since, c.origin()
	if moved.visit, c.visit = c.visit, nil; moved.visit != nil {
		moved.visit.Resource = to.name
	}
	q.wants[0] = want{resource: to, amount: c.amount, claim: moved, movedFrom: moved.movedFrom}
	r.hasMoved, r.plain = true, false

	r.dequeue(c)
	r.recycle(c)
	if r.sim.Observed() {
		to.emit(env.ActionMove, moved, moved.amount, detail.MovedFrom+r.name)
	}
	if to.noteProgress(); to.takesAtOnce(moved) {
		q.take(q.wants, nil)
	} else {
		to.join(moved)
	}
	r.offerAfterChange()
}

// movedClaimOf returns what p asked for here, and was granted elsewhere.
func (r *Resource) movedClaimOf(p *process.Process) *claim {
	if !r.hasMoved {
		return nil
	}
	for _, h := range process.Kernel(p, seal.Key{}).Holdings() {
		if c, ok := h.(*claim); ok && c.movedFrom == r && c.resource != r {
			return c
		}
	}
	return nil
}

// Balance has waiters change lines as long as that gets them further: the last
// in the longest line moves to the shortest, by the measure of
// [Group.ShortestQueue]. Call it after a departure. A member whose capacity is
// 0 loses its line and gains nobody. Whoever is frozen, or would be refused by
// [Resource.Move], stays.
func (g Group) Balance() {
	for len(g) != 0 && !g[0].closed() {
		var mover *claim
		var target *Resource
		for _, r := range g {
			if mover != nil && r.capacity > 0 && (mover.resource.capacity == 0 || !mover.resource.lessBusyThan(r, 0)) {
				continue
			}
			if c, to := g.lastToGain(r); c != nil {
				mover, target = c, to
			}
		}
		if mover == nil {
			return
		}
		mover.resource.move(mover, target)
	}
}

// lastToGain returns the last at r who is free to move, and where to, if any line is better.
func (g Group) lastToGain(r *Resource) (mover *claim, best *Resource) {
	for c := range r.line.Backward {
		if !c.place.Waiter.Ready() || checkMove(c, r) != nil {
			continue
		}
		for _, to := range g {
			if to != r && (best == nil || to.lessBusyThan(best, 0)) && c.gainsAt(to) {
				mover, best = c, to
			}
		}
		break
	}
	return mover, best
}

// gainsAt is strict, so that each move makes the lines more even and Balance ends.
func (c *claim) gainsAt(to *Resource) bool {
	from := c.resource
	return c.amount <= to.capacity && (from.capacity == 0 || to.lessBusyThan(from, c.amount)) &&
		(to.takesAtOnce(c) || !to.wouldReject(c)) && checkMove(c, to) == nil
}
