package resource

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/quantity"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

type direction uint8

const (
	inward direction = iota
	outward
)

// flow is the process.Case of a put or get at a container.
type flow struct {
	node      list.Node[*flow]
	container *Container
	direction direction
	amount    float64
	waiter    process.Waiter
	since     float64
}

func (f *flow) line() *list.List[*flow] { return &f.container.lines[f.direction] }

func (f *flow) action() env.Action {
	return [...]env.Action{env.ActionPut, env.ActionGet}[f.direction]
}

// check allows 0, so that "fill it up" works on a full tank.
func (f *flow) check() error {
	if f.amount == 0 {
		return nil
	}
	return f.container.check(checkAmount(f.amount))
}

func (f *flow) possible() bool { return f.container.allows(f.direction, f.amount) }

func (c *Container) allows(d direction, amount float64) bool {
	if d == inward {
		return c.level.Fits(amount, c.capacity)
	}
	return c.level.Covers(amount)
}

func (f *flow) aheadOfAll(priority int) bool {
	for n := f.line().Front(); n != nil && !f.container.overtaking; n = n.Next() {
		if n.Value.waiter.Ready() {
			return priority < n.Key().Rank
		}
	}
	return true
}

func (f *flow) pour(waited float64) {
	c := f.container
	switch { // within rounding of full or empty is just that
	case f.direction == outward && c.level.Exceeds(f.amount):
		c.level.Add(-f.amount)
	case f.direction == outward:
		c.level = quantity.Sum{}
	default:
		if c.level.Add(f.amount); c.level.Covers(c.capacity) && f.amount > 0 {
			c.level = quantity.Of(c.capacity)
		}
	}
	if c.levels != nil && !c.closed() {
		c.levels.Set(c.Level())
		c.waits[f.direction].Add(waited)
	}
	c.note(f.action(), f)
}

func (f *flow) Try(w process.Waiter) {
	c := f.container
	err := errors.Join(process.Kernel(w.Process(), seal.Key{}).Check(c.sim, c.name), f.check())
	if f.node.Listed() {
		err = c.check(errors.New("a case is in use by another call; make one for each"))
	}
	if err != nil {
		w.Fail(err)
		return
	}
	if f.waiter = w; f.possible() && f.aheadOfAll(w.Priority()) {
		f.pour(0)
		w.Honor()
		c.offer()
	}
}

func (f *flow) Listed(seal.Key) bool { return f.node.Listed() }

func (f *flow) Enter(w process.Waiter) {
	f.waiter, f.node.Value, f.since = w, f, f.container.sim.Now()
	f.line().Add(&f.node, w.Priority())
	f.container.least[f.direction] = min(f.container.least[f.direction], f.amount)
	f.container.note(env.ActionEnqueue, f)
}

func (f *flow) Leave(process.Waiter) {
	f.line().Remove(&f.node)
	f.container.note(env.ActionDequeue, f)
	f.container.offer()
}

func (f *flow) Recheck(w process.Waiter) {
	if f.line().Rerank(&f.node, w.Priority()) {
		f.container.note(env.ActionDequeue, f)
		f.container.note(env.ActionEnqueue, f)
	}
	f.container.offer()
}

func (f *flow) Status() process.Status { return process.Requesting }

func (f *flow) Describe() (string, iter.Seq[*process.Process]) {
	if f.direction == inward {
		return fmt.Sprintf("room for %v in %s", f.amount, f.container.name), nil
	}
	return fmt.Sprintf("%v from %s", f.amount, f.container.name), nil
}

// offer serves one flow a round, since each changes what is possible in both
// lines. The departure of the one served asks for the next round.
func (c *Container) offer() {
	if c.again = true; c.offering || c.closed() {
		return
	}
	for c.offering = true; c.again; {
		c.again = false
		if f := c.nextFlow(); f != nil {
			f.pour(c.sim.Now() - f.since)
			f.waiter.Honor()
		}
	}
	c.offering = false
}

func (c *Container) nextFlow() *flow {
	if f := c.nextIn(inward); f != nil {
		return f
	}
	return c.nextIn(outward)
}

func (c *Container) nextIn(d direction) *flow {
	if !c.allows(d, c.least[d]) {
		return nil
	}
	least := math.Inf(1)
	for n := c.lines[d].Front(); n != nil; n = n.Next() {
		f := n.Value
		if least = min(least, f.amount); !f.waiter.Ready() {
			continue
		}
		if f.possible() {
			return f
		}
		if !c.overtaking {
			return nil
		}
	}
	c.least[d] = least
	return nil
}
