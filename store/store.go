package store

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/pool"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/internal/show"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/stats"
)

// Store holds items of type T, by item priority and then arrival, for
// processes that put and get them.
type Store[T any] struct {
	contents
	watched bool // by statistics or an observer
	items   itemList[T]
	getters line.Line[*getter[T]]
	putters line.Line[*putter[T]]

	putWait, getWait *stats.Tally // nil without statistics

	spareGetters pool.Pool[getter[T]]
	sparePutters pool.Pool[putter[T]]
}

// New makes an empty store.
func New[T any](sim *env.Env, name string, opts ...Option) *Store[T] {
	s := &Store[T]{contents: newContents(sim, name, opts)}
	s.watched = s.length != nil || sim.Observed()
	if s.length != nil {
		s.putWait, s.getWait = stats.NewTally(sim), stats.NewTally(sim)
	}
	if sim.Observed() {
		s.getters.Trace = func(action env.Action, c *getter[T]) { s.noteLine(action, env.ActionGet, c.Waiter) }
		s.putters.Trace = func(action env.Action, c *putter[T]) { s.noteLine(action, env.ActionPut, c.Waiter) }
	}
	s.note(env.ActionCreate)
	return s
}

// Name returns the name that the store was made with.
func (s *Store[T]) Name() string { return s.name }

// String returns the name.
func (s *Store[T]) String() string { return s.name }

// Len returns the number of items.
func (s *Store[T]) Len() int { return s.items.count }

// Capacity returns how many items fit: math.MaxInt if there is no bound.
func (s *Store[T]) Capacity() int { return s.capacity }

// SetCapacity changes the capacity. Items beyond a smaller one stay.
func (s *Store[T]) SetCapacity(capacity int) error {
	if err := checkCapacity(s.sim, s.Name(), capacity); err != nil {
		return err
	}
	s.capacity = capacity
	s.note(env.ActionResize)
	s.admitPutters()
	return nil
}

// Items yields the items that there are now, the next to be taken first.
func (s *Store[T]) Items() iter.Seq[T] { return slices.Values(s.items.items()) }

// Getters yields the processes that wait for an item, in line order.
func (s *Store[T]) Getters() iter.Seq[*process.Process] { return line.Processes(&s.getters) }

// Putters yields the processes that wait for room, in line order.
func (s *Store[T]) Putters() iter.Seq[*process.Process] { return line.Processes(&s.putters) }

// Stats describes a store up to now. It is all zeros if statistics are off.
type Stats struct {
	Name             string
	Length           stats.LevelSummary
	Stay             stats.Summary // of the items that have left
	PutWait, GetWait stats.Summary // of the calls that took effect
}

// String is a short report.
func (s Stats) String() string {
	return fmt.Sprintf("%v\n  put wait  %v\n  get wait  %v", QueueStats{s.Name, s.Length, s.Stay}, s.PutWait, s.GetWait)
}

// Stats returns the statistics since the store was made or they were reset.
func (s *Store[T]) Stats() Stats {
	if s.putWait == nil {
		return Stats{Name: s.Name()}
	}
	return Stats{s.name, s.length.Summary(), s.stay.Summary(), s.putWait.Summary(), s.getWait.Summary()}
}

// caller is who makes a put or get, and since when. The zero value stands for
// a call that takes effect at once and needs no honoring.
type caller struct {
	waiter process.Waiter
	since  float64
}

func (c caller) process() *process.Process { return c.waiter.Process() }

// admissible fails w if its call cannot use this store or this case.
func (s *Store[T]) admissible(w process.Waiter, inUse bool) bool {
	err := process.Kernel(w.Process(), seal.Key{}).Check(s.sim, s.name)
	if inUse {
		err = s.sim.Fail(errors.New("a case of " + s.Name() + " is in use by another call; make one for each"))
	}
	if err != nil {
		w.Fail(err)
	}
	return err == nil
}

func (s *Store[T]) record(action env.Action, w process.Waiter) env.Record {
	r := s.describe(env.KindStore, action, s.Len())
	r.Queued = float64(s.getters.Len() + s.putters.Len())
	if p := w.Process(); p != nil {
		r.Process, r.Priority = p.Name(), w.Priority()
	}
	return r
}

func (s *Store[T]) note(action env.Action) {
	if s.sim.Observed() {
		s.sim.Emit(s.record(action, process.Waiter{}))
	}
}

func (s *Store[T]) noteLine(action, call env.Action, w process.Waiter) {
	r := s.record(action, w)
	r.Amount, r.Detail = 1, string(call)
	s.sim.Emit(r)
}

// noteMove counts a put or get that took effect.
func (s *Store[T]) noteMove(action env.Action, item T, priority int, by caller) {
	if s.counting() {
		waits, waited := s.getWait, 0.0
		if action == env.ActionPut {
			waits = s.putWait
		}
		if by.process() != nil {
			waited = s.sim.Now() - by.since
		}
		waits.Add(waited)
	}
	if s.sim.Observed() {
		r := s.record(action, by.waiter)
		r.Amount, r.Priority, r.Detail = 1, priority, show.Value(item)
		s.sim.Emit(r)
	}
}
