package event

import (
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/seal"
)

// Member is an [Event] of any type.
type Member interface {
	Name() string
	Triggered() bool
	Delivered() bool
	base() *core
}

// Kernel is the seam for Baton's other packages. It cannot be called from
// outside them, and is not part of the API.
func Kernel(m Member, _ seal.Key) *core { //nolint:revive // unexported, to stay out of the API
	if m == nil {
		return nil
	}
	return m.base()
}

type stage uint8

const (
	pending stage = iota
	triggered
	delivered
)

// core is the part of an event that does not depend on the type of its value.
type core struct {
	entry     queue.Entry
	sim       *env.Env
	name      string
	stage     stage
	automatic bool // settled by the library, not by the model
	err       error
	unheard   *env.Error // what fails the run if nobody is listening
	heard     *bool      // whether anybody was; shared with the combinations that fail by it
	detach    func()     // has a combination stop listening
	listeners list.List[func()]
	parents   list.List[membership] // the pending combinations that it is a member of
	nested    bool                  // it has been a member of one, or is part of a join
}

func (c *core) Env() *env.Env   { return c.sim }
func (c *core) Err() error      { return c.err }
func (c *core) Delivered() bool { return c.stage == delivered }
func (c *core) String() string  { return "event " + c.name }

// Automate keeps the model from settling the event. If it is over, it counts as
// delivered earlier with err.
func (c *core) Automate(over bool, err error) {
	if c.automatic = true; over {
		c.stage, c.err = delivered, err
	}
}

// Nest makes a combination count as waiting only while it is awaited itself.
func (c *core) Nest() { c.nested = true }

// Discard lets go of a combination that nobody can reach any more.
func (c *core) Discard() { c.detach() }

func (c *core) Listen(n *list.Node[func()])   { c.listeners.Add(n, 0) }
func (c *core) Unlisten(n *list.Node[func()]) { c.listeners.Remove(n) }

func (c *core) checkOpen() error {
	switch {
	case env.Kernel(c.sim, seal.Key{}).Closed():
		return env.ErrClosed
	case c.automatic:
		return c.sim.Fail(fmt.Errorf("event %s settles by itself; make one with event.New to settle it yourself", c.name))
	case c.stage != pending:
		return c.sim.Fail(fmt.Errorf("event %s is settled twice; check Triggered first", c.name))
	}
	return nil
}

// Trigger settles the event. A failure with no unheard error is harmless
// even if nobody waits.
func (c *core) Trigger(err error, unheard *env.Error) {
	c.stage, c.err, c.unheard = triggered, err, unheard
	if c.sim.Observed() {
		r := env.Record{Kind: env.KindEvent, Action: env.ActionSucceed, Object: c.name}
		if err != nil {
			r.Action, r.Detail = env.ActionFail, err.Error()
		}
		c.sim.Emit(r)
	}
	env.Kernel(c.sim, seal.Key{}).Call(&c.entry, c.sim.Now(), 0, false)
}

// Fire delivers the event.
func (c *core) Fire() {
	kernel := env.Kernel(c.sim, seal.Key{})
	c.stage = delivered
	if c.unheard != nil {
		if c.heard == nil {
			c.heard = new(bool)
		}
		if *c.heard = *c.heard || c.listeners.Len() != 0; !*c.heard && !c.awaited() {
			kernel.Record(c.unheard)
		}
	}
	for n := c.listeners.Front(); n != nil && kernel.Failure() == nil; n = c.listeners.Front() {
		c.listeners.Remove(n)
		n.Value()
	}
	// Combinations come last, so that the event's own waiters run before theirs.
	for n := c.parents.Front(); n != nil && kernel.Failure() == nil; n = c.parents.Front() {
		c.parents.Remove(n)
		n.Value.parent.hear(n.Value.member)
	}
}

// awaited reports whether anybody is waiting for the event.
func (c *core) awaited() bool {
	if c.listeners.Len() != 0 {
		return true
	}
	for m := range c.parents.All() {
		if !m.parent.outlived() {
			return true
		}
	}
	return false
}
