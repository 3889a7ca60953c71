package store

import (
	"fmt"
	"iter"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/show"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/stats"
)

// Queue is a list, by priority and then arrival, that keeps statistics. None
// of its methods blocks.
type Queue[T any] struct {
	contents
	places list.List[*Place[T]]
}

// Place is an item's place in a [Queue].
type Place[T any] struct {
	Item  T
	node  list.Node[*Place[T]]
	queue *Queue[T]
	since float64
}

// NewQueue makes an empty queue.
func NewQueue[T any](sim *env.Env, name string, opts ...Option) *Queue[T] {
	q := &Queue[T]{contents: newContents(sim, name, opts)}
	q.note(env.ActionCreate, nil)
	return q
}

// Name returns the name that the queue was made with.
func (q *Queue[T]) Name() string { return q.name }

// String returns the name.
func (q *Queue[T]) String() string { return q.name }

// Len returns the number of items.
func (q *Queue[T]) Len() int { return q.places.Len() }

// Add puts item behind all of the same or a lower priority. If the queue is
// full it returns process.ErrRejected. Options: [ItemPriority].
func (q *Queue[T]) Add(item T, opts ...process.Option) (*Place[T], error) {
	priority, err := itemPriority(q.sim, "Add", opts)
	if err != nil {
		return nil, err
	}
	if q.Len() >= q.capacity {
		return nil, fmt.Errorf("queue %s is full: %w", q.name, process.ErrRejected)
	}
	place := &Place[T]{Item: item, queue: q, since: q.sim.Now()}
	place.node.Value = place
	q.places.Add(&place.node, priority)
	q.added(q.Len())
	q.note(env.ActionPut, place)
	return place, nil
}

// Pop removes the first item, and reports false if there is none.
func (q *Queue[T]) Pop() (item T, ok bool) {
	place := q.Front()
	if place == nil {
		return item, false
	}
	return place.Item, place.Leave()
}

// Front returns the first place, or nil.
func (q *Queue[T]) Front() *Place[T] { return placeAt(q.places.Front()) }

// Back returns the last place, or nil.
func (q *Queue[T]) Back() *Place[T] { return placeAt(q.places.Back()) }

// All yields the places that there are now, in order. The loop may add, move
// and remove any; each comes once, unless it has left by its turn.
func (q *Queue[T]) All() iter.Seq[*Place[T]] { return list.Stable(&q.places) }

func placeAt[T any](n *list.Node[*Place[T]]) *Place[T] {
	if n == nil {
		return nil
	}
	return n.Value
}

// Leave removes the item from wherever it stands, and reports whether it was
// still there.
func (pl *Place[T]) Leave() bool {
	if !pl.Queued() {
		return false
	}
	q := pl.queue
	q.places.Remove(&pl.node)
	q.removed(q.Len(), pl.since)
	q.note(env.ActionGet, pl)
	return true
}

// Queued reports whether the item is still in its queue.
func (pl *Place[T]) Queued() bool { return pl != nil && pl.node.Listed() }

// Since returns when the item was added.
func (pl *Place[T]) Since() float64 { return pl.since }

// Priority returns the item's priority.
func (pl *Place[T]) Priority() int { return pl.node.Key().Rank }

// SetPriority moves the item to another priority, where it keeps its order of arrival.
func (pl *Place[T]) SetPriority(priority int) { pl.queue.places.Rerank(&pl.node, priority) }

// QueueStats describes a queue up to now. It is all zeros if statistics are off.
type QueueStats struct {
	Name   string
	Length stats.LevelSummary
	Stay   stats.Summary // of the items that have left
}

// String is a short report.
func (s QueueStats) String() string {
	return fmt.Sprintf("%s:\n  length    %v\n  stay      %v", s.Name, s.Length, s.Stay)
}

// Stats returns the statistics since the queue was made or they were reset.
func (q *Queue[T]) Stats() QueueStats {
	if q.length == nil {
		return QueueStats{Name: q.name}
	}
	return QueueStats{q.name, q.length.Summary(), q.stay.Summary()}
}

func (q *Queue[T]) note(action env.Action, place *Place[T]) {
	if q.sim.Observed() {
		r := q.describe(env.KindQueue, action, q.Len())
		if place != nil {
			r.Amount, r.Priority, r.Detail = 1, place.Priority(), show.Value(place.Item)
		}
		q.sim.Emit(r)
	}
}
