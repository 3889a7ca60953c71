package store

import (
	"fmt"
	"iter"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Put waits until there is room, and adds item. If it returns an error, the
// item is still the caller's. Options: [ItemPriority], which orders the items,
// and the waiting options, whose process.Priority orders those who wait to put.
func (s *Store[T]) Put(p *process.Process, item T, opts ...process.Option) error {
	k := process.Kernel(p, seal.Key{})
	if len(opts) != 0 || !k.Plain(s.sim) || !s.hasRoom() {
		return s.putInLine(p, item, opts)
	}
	if s.getters.Len() == 0 && !s.watched {
		s.items.put(shelved[T]{item: item}, 0)
	} else {
		s.accept(item, 0, nil)
	}
	if k.Alone() {
		return nil
	}
	k.Pass().Wait()
	return k.Wake()
}

func (s *Store[T]) putInLine(p *process.Process, item T, opts []process.Option) error {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(s.sim, s.name, &o, "Put", option.Waiting|option.ItemPriority, opts); err != nil {
		return err
	}
	c := s.sparePutters.Get()
	c.store, c.item, c.priority = s, item, o.ItemPriority
	err := k.Block("Put", c, &o)
	if !c.node.Listed() {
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
	s.accept(item, priority, nil)
	return true
}

// Putting is the case of process.Select that is a [Store.Put].
// Options: [ItemPriority].
func (s *Store[T]) Putting(item T, opts ...process.Option) process.Case {
	priority, _ := itemPriority(s.sim, "Putting", opts) // a mistake is reported by the run
	return &putter[T]{store: s, item: item, priority: priority}
}

func (s *Store[T]) hasRoom() bool { return s.items.count < s.capacity }

// accept gives a new item to the first getter that wants it, or else shelves
// it, and honors the putter if there is one.
func (s *Store[T]) accept(item T, priority int, from *ticket) {
	var giver *process.Process
	if from != nil {
		giver = from.process()
	}
	var g *getter[T]
	if s.getters.Len() != 0 {
		g = s.firstGetter(item, giver)
	}
	if g == nil {
		s.items.put(shelved[T]{item, s.sim.Now()}, priority)
	} else {
		*g.into = item
	}
	if s.watched {
		s.notePut(item, priority, from, g)
	}
	switch {
	case g != nil && from != nil:
		process.HonorAll(g.waiter, from.waiter)
	case g != nil:
		g.waiter.Honor()
	case from != nil:
		from.waiter.Honor()
	}
}

func (s *Store[T]) notePut(item T, priority int, from *ticket, to *getter[T]) {
	s.noteMove(env.ActionPut, item, priority, from)
	if to == nil {
		s.added(s.Len())
	} else {
		s.noteGet(shelved[T]{item, s.sim.Now()}, priority, &to.ticket)
	}
}

// firstGetter passes over giver, whose Select can have only one case take effect.
func (s *Store[T]) firstGetter(item T, giver *process.Process) *getter[T] {
	for n := s.getters.Front(); n != nil; n = n.Next() {
		if g := n.Value; g.waiter.Ready() && g.process() != giver && g.wants(item) {
			return g
		}
	}
	return nil
}

func (s *Store[T]) admitPutters() {
	for c := range s.putters.All() {
		if !s.hasRoom() && s.capacity != 0 {
			return
		}
		c.attempt()
	}
}

// putter is the process.Case of a put.
type putter[T any] struct {
	node list.Node[*putter[T]]
	ticket
	store    *Store[T]
	item     T
	priority int
}

func (c *putter[T]) attempt() {
	s := c.store
	if c.waiter.Ready() && (s.hasRoom() || s.capacity == 0 && s.firstGetter(c.item, c.process()) != nil) {
		s.accept(c.item, c.priority, &c.ticket)
	}
}

func (c *putter[T]) Try(w process.Waiter) {
	if c.store.admissible(w, c.node.Listed()) {
		c.ticket = ticket{w, c.store.sim.Now()}
		c.attempt()
	}
}

func (c *putter[T]) Listed(seal.Key) bool { return c.node.Listed() }

func (c *putter[T]) Enter(w process.Waiter) {
	c.waiter, c.node.Value = w, c
	c.store.putters.Add(&c.node, w.Priority())
	c.store.noteLine(env.ActionEnqueue, env.ActionPut, &c.ticket)
}

func (c *putter[T]) Leave(process.Waiter) {
	c.store.putters.Remove(&c.node)
	c.store.noteLine(env.ActionDequeue, env.ActionPut, &c.ticket)
}

func (c *putter[T]) Recheck(w process.Waiter) {
	if c.store.putters.Rerank(&c.node, w.Priority()) {
		c.store.noteMoveInLine(env.ActionPut, &c.ticket)
	}
	c.attempt()
}

func (c *putter[T]) Status() process.Status { return process.Requesting }

func (c *putter[T]) Describe() (string, iter.Seq[*process.Process]) {
	return fmt.Sprintf("room in %s", c.store.Name()), nil
}
