package store

import (
	"errors"
	"iter"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Get waits until there is an item, and takes the first. It takes the waiting
// options except process.OnBehalf; for that, pass [Store.Getting] to process.Block.
func (s *Store[T]) Get(p *process.Process, opts ...process.Option) (T, error) {
	k := process.Kernel(p, seal.Key{})
	if len(opts) != 0 || !k.Plain(s.sim) || s.capacity == 0 || s.items.ranked.Len() != 0 {
		return s.GetIf(p, nil, opts...)
	}
	if s.items.count == 0 {
		c := s.newGetter(nil)
		c.since = p.Now()
		k.Stand(c).Wait()
		err := k.Wake()
		return c.collect(), err
	}
	x := s.items.shift()
	if s.watched {
		s.noteGet(x, 0, nil)
	}
	if s.putters.Len() != 0 {
		s.admitPutters()
	}
	if k.Alone() {
		return x.item, nil
	}
	k.Pass().Wait()
	return x.item, k.Wake()
}

// GetIf is like [Store.Get], but takes the first item that passes filter; nil
// passes all. A waiting filter is asked only about new items.
func (s *Store[T]) GetIf(p *process.Process, filter func(T) bool, opts ...process.Option) (item T, err error) {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(s.sim, s.name, &o, "Get", option.Waiting&^option.OnBehalf, opts); err != nil {
		return item, err
	}
	c := s.newGetter(filter)
	err = k.Block("Get", c, &o)
	return c.collect(), err
}

func (s *Store[T]) newGetter(filter func(T) bool) *getter[T] {
	c := s.spareGetters.Get()
	c.store, c.filter, c.into = s, filter, &c.item
	return c
}

// collect returns what a getter from the pool has got, and recycles it.
func (c *getter[T]) collect() (item T) {
	item, c.item = c.item, item
	c.store.spareGetters.Put(c)
	return item
}

// TryGet takes the first item if a Get would not have to wait, and reports
// whether it did. It needs no process.
func (s *Store[T]) TryGet() (item T, ok bool) { return s.TryGetIf(nil) }

// TryGetIf is to [Store.GetIf] what [Store.TryGet] is to Get.
func (s *Store[T]) TryGetIf(filter func(T) bool) (item T, ok bool) {
	c := getter[T]{store: s, filter: filter, into: &item, ticket: ticket{since: s.sim.Now()}}
	ok = c.attempt()
	return item, ok
}

// Getting is the case of process.Select that is a [Store.Get]. If it takes
// effect, the item is in *into.
func (s *Store[T]) Getting(into *T) process.Case { return s.GettingIf(into, nil) }

// GettingIf is to [Store.GetIf] what [Store.Getting] is to Get.
func (s *Store[T]) GettingIf(into *T, filter func(T) bool) process.Case {
	if into == nil {
		_ = s.sim.Fail(errors.New("a get from " + s.Name() + " needs a place for the item, not nil"))
		into = new(T)
	}
	return &getter[T]{store: s, filter: filter, into: into}
}

func (s *Store[T]) noteGet(x shelved[T], priority int, by *ticket) {
	s.removed(s.Len(), x.since)
	s.noteMove(env.ActionGet, x.item, priority, by)
}

// getter is the process.Case of a get.
type getter[T any] struct {
	node list.Node[*getter[T]]
	ticket
	store  *Store[T]
	filter func(T) bool
	into   *T
	item   T
}

func (c *getter[T]) wants(item T) bool { return c.filter == nil || c.filter(item) }

// attempt takes an item from the shelf or, at capacity 0, from a putter.
func (c *getter[T]) attempt() bool {
	s := c.store
	if x, priority, ok := s.items.take(c.filter); ok {
		*c.into = x.item
		s.noteGet(x, priority, &c.ticket)
		if c.process() != nil {
			c.waiter.Honor()
		}
		s.admitPutters()
		return true
	}
	for n := s.putters.Front(); n != nil && s.capacity == 0; n = n.Next() {
		if from := n.Value; from.waiter.Ready() && from.process() != c.process() && c.wants(from.item) {
			*c.into = from.item
			s.notePut(from.item, from.priority, &from.ticket, c)
			if c.process() != nil {
				process.HonorAll(from.waiter, c.waiter)
			} else {
				from.waiter.Honor()
			}
			return true
		}
	}
	return false
}

func (c *getter[T]) Try(w process.Waiter) {
	if c.store.admissible(w, c.node.Listed()) {
		c.ticket = ticket{w, c.store.sim.Now()}
		c.attempt()
	}
}

func (c *getter[T]) Listed(seal.Key) bool { return c.node.Listed() }

func (c *getter[T]) Enter(w process.Waiter) {
	c.waiter, c.node.Value = w, c
	c.store.getters.Add(&c.node, w.Priority())
	c.store.noteLine(env.ActionEnqueue, env.ActionGet, &c.ticket)
}

func (c *getter[T]) Leave(process.Waiter) {
	c.store.getters.Remove(&c.node)
	c.store.noteLine(env.ActionDequeue, env.ActionGet, &c.ticket)
}

func (c *getter[T]) Recheck(w process.Waiter) {
	if c.store.getters.Rerank(&c.node, w.Priority()) {
		c.store.noteMoveInLine(env.ActionGet, &c.ticket)
	}
	if w.Ready() {
		c.attempt()
	}
}

func (c *getter[T]) Status() process.Status { return process.Requesting }

func (c *getter[T]) Describe() (string, iter.Seq[*process.Process]) {
	return "an item from " + c.store.Name(), nil
}
