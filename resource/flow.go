package resource

import (
	"errors"
	"fmt"
	"iter"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/quantity"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/stats"
)

type direction uint8

const (
	inward direction = iota
	outward
)

// side is a container's puts or its gets. It is their line.Rule.
type side struct {
	container *Container
	direction direction
	line      line.Line[*flow]
	waits     *stats.Tally // nil without statistics
}

func (s *side) action() env.Action { return [...]env.Action{env.ActionPut, env.ActionGet}[s.direction] }

func (s *side) allows(amount float64) bool {
	if c := s.container; s.direction == inward {
		return c.level.Fits(amount, c.capacity)
	}
	return s.container.level.Covers(amount)
}

func (s *side) mayGoFirst(priority int) bool {
	first := s.line.First()
	return first == nil || s.container.overtaking || priority < first.Priority()
}

func (s *side) Hopeless(amount float64, _ int) bool { return !s.allows(amount) }

func (s *side) Serve(f *flow) bool {
	if !s.allows(f.Amount) {
		return false
	}
	c := s.container
	f.pour(c.sim.Now() - f.since)
	f.served = true
	f.Waiter.Honor()
	if puts := &c.sides[inward]; s != puts && puts.line.Len() != 0 && puts.allows(puts.line.Least()) {
		c.offer() // puts go first, and there may be room for one now
	}
	return true
}

// offer serves whoever can be served.
func (c *Container) offer() {
	if !c.rounds.Defer() && !c.closed() {
		c.rounds.Run(func() {
			for i := range c.sides {
				c.sides[i].line.Offer(&c.sides[i], c.overtaking, &c.rounds)
			}
		})
	}
}

// flow is the process.Case of a put or get at a container.
type flow struct {
	line.Place[*flow]
	side   *side
	since  float64
	served bool // by an offer, which goes on by itself
}

func (f *flow) init(s *side, amount float64) *flow {
	f.side, f.Amount = s, amount
	f.Init(&s.line, f)
	return f
}

// check allows 0, so that "fill it up" works on a full tank.
func (f *flow) check() error {
	if f.Amount == 0 {
		return nil
	}
	return f.side.container.check(checkAmount(f.Amount))
}

func (f *flow) pour(waited float64) {
	c := f.side.container
	switch { // within rounding of full or empty is just that
	case f.side.direction == inward:
		if c.level.Add(f.Amount); f.Amount > 0 && c.level.Covers(c.capacity) {
			c.level = quantity.Of(c.capacity)
		}
	case c.level.Exceeds(f.Amount):
		c.level.Add(-f.Amount)
	default:
		c.level = quantity.Sum{}
	}
	if c.levels != nil && !c.closed() {
		c.levels.Set(c.Level())
		f.side.waits.Add(waited)
	}
	c.trace(f.side.action(), f)
}

func (f *flow) Try(w process.Waiter) {
	c := f.side.container
	err := errors.Join(process.Kernel(w.Process(), seal.Key{}).Check(c.sim, c.name), f.check())
	if f.InLine() {
		err = c.check(errors.New("a case is in use by another call; make one for each"))
	}
	if err != nil {
		w.Fail(err)
		return
	}
	f.Waiter, f.since, f.served = w, c.sim.Now(), false
	if f.side.allows(f.Amount) && f.side.mayGoFirst(w.Priority()) {
		f.pour(0)
		w.Honor()
		c.offer()
	}
}

func (f *flow) Leave(w process.Waiter) {
	if f.Place.Leave(w); !f.served {
		f.side.container.offer()
	}
}

func (f *flow) Recheck(w process.Waiter) {
	f.Place.Recheck(w)
	f.side.container.offer()
}

func (f *flow) Status() process.Status { return process.Requesting }

func (f *flow) Describe() (string, iter.Seq[*process.Process]) {
	if f.side.direction == inward {
		return fmt.Sprintf("room for %v in %s", f.Amount, f.side.container.name), nil
	}
	return fmt.Sprintf("%v from %s", f.Amount, f.side.container.name), nil
}
