package event

import (
	"fmt"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
)

// Fired lists the members of a combined event that had been delivered when it
// was triggered, in the order of their delivery.
type Fired []Member

// Has reports whether m is among them.
func (f Fired) Has(m Member) bool { return slices.Contains(f, m) }

// Any makes an event that succeeds with the first of members, or fails if
// that one fails. With no members it succeeds at once.
func Any(sim *env.Env, members ...Member) *Event[Fired] {
	return combine(sim, "any-of", min(1, len(members)), members)
}

// All makes an event that succeeds with the last of members, or fails with
// the first that fails. With no members it succeeds at once.
func All(sim *env.Env, members ...Member) *Event[Fired] {
	return combine(sim, "all-of", len(members), members)
}

// AtLeast makes an event that succeeds with the nth of members, or fails with
// the first that fails before that.
func AtLeast(sim *env.Env, n int, members ...Member) *Event[Fired] {
	return combine(sim, fmt.Sprintf("%d-of", n), n, members)
}

type combination struct {
	*Event[Fired]
	needed      int
	members     []Member
	memberships []list.Node[membership] // one for each member
}

type membership struct {
	parent *combination
	member Member
}

// outlived reports whether c is a leftover part of a larger combination, or
// of a join, that has been decided without it.
func (c *combination) outlived() bool { return c.core.nested && !c.core.awaited() }

func combine(sim *env.Env, name string, needed int, members []Member) *Event[Fired] {
	c := &combination{New[Fired](sim, name), needed, slices.Clone(members), make([]list.Node[membership], len(members))}
	c.core.automatic, c.core.detach = true, c.stopListening
	if err := c.check(); err != nil {
		_ = sim.Fail(fmt.Errorf("%s: %w", name, err))
		return c.Event
	}
	if needed == 0 {
		c.settle(nil, false)
	}
	for i, m := range c.members {
		m.base().nested = true
		switch {
		case !m.Delivered() && !c.Triggered():
			c.memberships[i].Value = membership{c, m}
			m.base().parents.Add(&c.memberships[i], 0)
		case m.Delivered():
			c.hear(m)
		}
	}
	return c.Event
}

func (c *combination) check() error {
	if c.needed < 0 || c.needed > len(c.members) {
		return fmt.Errorf("there are %d members", len(c.members))
	}
	for i, m := range c.members {
		if m == nil || m.base() == nil {
			return fmt.Errorf("member %d is nil", i)
		}
		if m.base().sim != c.core.sim {
			return fmt.Errorf("event %s belongs to another environment", m.Name())
		}
	}
	return nil
}

func (c *combination) hear(m Member) {
	err := m.base().err
	if err == nil && c.core.err == nil {
		c.value = append(c.value, m)
	}
	if !c.Triggered() && (err != nil || len(c.value) == c.needed) {
		c.core.heard = m.base().heard
		c.settle(err, m.base().unheard != nil)
	}
}

// settle stops listening too: a triggered combination no longer counts as
// waiting, and must not be kept alive by members that never fire. A failure
// must be heard only if it was so for the member.
func (c *combination) settle(err error, mustBeHeard bool) {
	c.stopListening()
	var unheard *env.Error
	if err != nil {
		c.value = nil
	}
	if mustBeHeard && !c.outlived() {
		unheard = &env.Error{Time: c.core.sim.Now(), Err: fmt.Errorf("%s failed and nobody was waiting for it: %w", c.core.name, err)}
	}
	c.core.Trigger(err, unheard)
}

func (c *combination) stopListening() {
	for i := range c.memberships {
		if c.memberships[i].Listed() {
			c.members[i].base().parents.Remove(&c.memberships[i])
		}
	}
}
