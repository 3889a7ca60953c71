package store

import (
	"fmt"
	"iter"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Put waits until there is room, and adds item. If it returns an error, the
// item is still the caller's. Options: [ItemPriority], which orders the items,
// and the waiting options, whose process.Priority orders those who wait to put.
func (s *Store[T]) Put(p *process.Process, item T, opts ...process.Option) error {
	k := process.Kernel(p, seal.Key{})
	if len(opts) != 0 || !k.CanShortcut(s.sim) || !s.hasRoom() {
		return s.putInLine(p, item, opts)
	}
	if s.getters.Len() == 0 && !s.watched {
		s.items.put(stored[T]{item: item}, 0)
	} else {
		s.accept(item, 0, caller{})
	}
	if k.NothingElseDue() {
		return nil
	}
	k.Yield().Wait()
	return k.Wake(nil)
}

func (s *Store[T]) putInLine(p *process.Process, item T, opts []process.Option) error {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(s.sim, s.name, &o, "Put", option.Waiting|option.ItemPriority, opts); err != nil {
		return err
	}
	c := s.sparePutters.Get().init(s, item, o.ItemPriority)
	_, err := k.Block("Put", &o, c)
	if !c.InLine() {
		c.item = *new(T)
		s.sparePutters.Put(c)
	}
	return err
}

// TryPut adds item if a Put would not have to wait, and reports whether it
// did. It needs no process. Options: [ItemPriority].
func (s *Store[T]) TryPut(item T, opts ...process.Option) bool {
	priority, err := itemPriority(s.sim, "TryPut", opts)
	if err != nil || !s.hasRoom() && (s.capacity != 0 || s.firstGetter(item, nil) == nil) {
		return false
	}
	s.accept(item, priority, caller{})
	return true
}

// Putting is the case of process.Select that is a [Store.Put].
// Options: [ItemPriority].
func (s *Store[T]) Putting(item T, opts ...process.Option) process.Case {
	priority, _ := itemPriority(s.sim, "Putting", opts) // a mistake is reported by the run
	return new(putter[T]).init(s, item, priority)
}

func (s *Store[T]) hasRoom() bool { return s.items.count < s.capacity }

// accept gives a new item to the first getter that wants it, or else stores
// it, and honors the putter if there is one.
func (s *Store[T]) accept(item T, priority int, from caller) {
	var (
		g     *getter[T]
		taker process.Waiter
	)
	if s.getters.Len() != 0 {
		g = s.firstGetter(item, from.process())
	}
	if g == nil {
		s.items.put(stored[T]{item, s.sim.Now()}, priority)
	} else {
		*g.into, taker = item, g.Waiter
	}
	if s.watched {
		s.notePut(item, priority, from, g)
	}
	honorInOrder(taker, from.waiter)
}

// honorInOrder honors those of first and second that are not zero.
func honorInOrder(first, second process.Waiter) {
	switch hasFirst, hasSecond := first.Process() != nil, second.Process() != nil; {
	case hasFirst && hasSecond:
		process.HonorAll(first, second)
	case hasFirst:
		first.Honor()
	case hasSecond:
		second.Honor()
	}
}

func (s *Store[T]) notePut(item T, priority int, from caller, to *getter[T]) {
	s.noteMove(env.ActionPut, item, priority, from)
	if to == nil {
		s.added(s.Len())
	} else {
		s.noteGet(stored[T]{item, s.sim.Now()}, priority, caller{to.Waiter, to.since})
	}
}

// firstGetter passes over giver, whose Select can have only one case take effect.
func (s *Store[T]) firstGetter(item T, giver *process.Process) *getter[T] {
	g := s.getters.First()
	for g != nil && (g.Waiter.Process() == giver || !g.wants(item)) {
		g = s.getters.After(&g.Place)
	}
	return g
}

func (s *Store[T]) admitPutters() {
	for c := range s.putters.Ready {
		if !s.hasRoom() && s.capacity != 0 {
			return
		}
		c.attempt()
	}
}

// putter is the process.Case of a put.
type putter[T any] struct {
	line.Place[*putter[T]]
	since    float64
	store    *Store[T]
	item     T
	priority int
}

func (c *putter[T]) init(s *Store[T], item T, priority int) *putter[T] {
	c.store, c.item, c.priority = s, item, priority
	c.Init(&s.putters, c)
	return c
}

func (c *putter[T]) attempt() {
	s := c.store
	if c.Waiter.Ready() && (s.hasRoom() || s.capacity == 0 && s.firstGetter(c.item, c.Waiter.Process()) != nil) {
		s.accept(c.item, c.priority, caller{c.Waiter, c.since})
	}
}

func (c *putter[T]) Try(w process.Waiter) {
	if c.store.admissible(w, c.InLine()) {
		c.Waiter, c.since = w, c.store.sim.Now()
		c.attempt()
	}
}

func (c *putter[T]) Recheck(w process.Waiter) {
	c.Place.Recheck(w)
	c.attempt()
}

func (c *putter[T]) Status() process.Status { return process.Requesting }

func (c *putter[T]) Describe() (string, iter.Seq[*process.Process]) {
	return fmt.Sprintf("room in %s", c.store.Name()), nil
}
