package store

import (
	"errors"
	"iter"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Get waits until there is an item, and takes the first. It takes the waiting
// options except process.OnBehalf; for that, pass [Store.Getting] to process.Block.
func (s *Store[T]) Get(p *process.Process, opts ...process.Option) (T, error) {
	k := process.Kernel(p, seal.Key{})
	if len(opts) != 0 || !k.CanShortcut(s.sim) || s.capacity == 0 || s.items.ranked.Len() != 0 {
		return s.GetIf(p, nil, opts...)
	}
	if s.items.count == 0 {
		c := s.newGetter(nil)
		c.since = p.Now()
		c.Enter(k.Enqueue(c, p.Priority(), math.Inf(1)))
		k.Suspend().Wait()
		err := k.Wake(nil)
		return c.collect(), err
	}
	x := s.items.shift()
	if s.watched {
		s.noteGet(x, 0, caller{})
	}
	if s.putters.Len() != 0 {
		s.admitPutters()
	}
	if k.NothingElseDue() {
		return x.item, nil
	}
	k.Yield().Wait()
	return x.item, k.Wake(nil)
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
	_, err = k.Block("Get", &o, c)
	return c.collect(), err
}

func (s *Store[T]) newGetter(filter func(T) bool) *getter[T] {
	c := s.spareGetters.Get()
	return c.init(s, filter, &c.item)
}

func (c *getter[T]) init(s *Store[T], filter func(T) bool, into *T) *getter[T] {
	c.store, c.filter, c.into = s, filter, into
	c.Init(&s.getters, c)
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
	c := getter[T]{store: s, filter: filter, into: &item}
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
	return new(getter[T]).init(s, filter, into)
}

func (s *Store[T]) noteGet(x stored[T], priority int, by caller) {
	s.removed(s.Len(), x.since)
	s.noteMove(env.ActionGet, x.item, priority, by)
}

// getter is the process.Case of a get.
type getter[T any] struct {
	line.Place[*getter[T]]
	since  float64
	store  *Store[T]
	filter func(T) bool
	into   *T
	item   T
}

func (c *getter[T]) wants(item T) bool { return c.filter == nil || c.filter(item) }

// attempt takes an item from the store or, at capacity 0, from a putter.
func (c *getter[T]) attempt() bool {
	s, p := c.store, c.Waiter.Process()
	if x, priority, ok := s.items.take(c.filter); ok {
		*c.into = x.item
		s.noteGet(x, priority, caller{c.Waiter, c.since})
		if p != nil {
			c.Waiter.Honor()
		}
		s.admitPutters()
		return true
	}
	if s.capacity != 0 {
		return false
	}
	for from := range s.putters.Ready {
		if from.Waiter.Process() != p && c.wants(from.item) {
			*c.into = from.item
			s.notePut(from.item, from.priority, caller{from.Waiter, from.since}, c)
			honorInOrder(from.Waiter, c.Waiter)
			return true
		}
	}
	return false
}

func (c *getter[T]) Try(w process.Waiter) {
	if c.store.admissible(w, c.InLine()) {
		c.Waiter, c.since = w, c.store.sim.Now()
		c.attempt()
	}
}

func (c *getter[T]) Recheck(w process.Waiter) {
	if c.Place.Recheck(w); w.Ready() {
		c.attempt()
	}
}

func (c *getter[T]) Status() process.Status { return process.Requesting }

func (c *getter[T]) Describe() (string, iter.Seq[*process.Process]) {
	return "an item from " + c.store.Name(), nil
}
