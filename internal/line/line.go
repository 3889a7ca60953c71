// Package line is the waiting line under resources, containers, stores,
// batchers and states. It keeps waiters in order of priority and then arrival,
// and passes over those who are frozen. A primitive adds its rule of who can be served.
package line

import (
	"iter"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Line is a waiting line of cases of type T. The zero value is empty.
type Line[T any] struct {
	// Trace, unless nil, is told of each env.ActionEnqueue and env.ActionDequeue.
	Trace func(action env.Action, value T)

	all list.List[*Place[T]]
	// Once a search has met a frozen waiter, and until the line is empty,
	// searches go through thawed instead, so that they meet each only once.
	thawed    list.List[*Place[T]]
	hasFrozen bool
	least     float64 // no amount that could be served is smaller
}

// Place is where one waiter stands. A case that embeds it and calls Init has
// the methods Enter, Leave and Recheck of process.Case, and can add to them.
type Place[T any] struct {
	Waiter process.Waiter
	Amount float64 // what it asks for, in a line that has amounts

	value      T
	line       *Line[T]
	node       list.Node[*Place[T]]
	thawedNode *list.Node[*Place[T]]
}

// Init makes pl the place of value in l, which it has not entered yet.
func (pl *Place[T]) Init(l *Line[T], value T) { pl.line, pl.value, pl.node.Value = l, value, pl }

// Enter puts w behind all of the same or a lower priority.
func (pl *Place[T]) Enter(w process.Waiter) {
	pl.Waiter = w
	pl.Join(pl.line, pl.line.BackOf(w.Priority()))
}

// BackOf returns the key of a newcomer.
func (l *Line[T]) BackOf(priority int) list.Key { return l.all.NextKey(priority) }

// Join is Enter for a place that goes from line to line with its Waiter.
func (pl *Place[T]) Join(l *Line[T], key list.Key) {
	if pl.line = l; l.all.Len() == 0 || pl.Amount < l.least {
		l.least = pl.Amount
	}
	l.all.Insert(&pl.node, key)
	if l.hasFrozen {
		pl.Thaw()
	}
	l.trace(env.ActionEnqueue, pl)
}

// Leave takes pl out of its line.
func (pl *Place[T]) Leave(process.Waiter) {
	l := pl.line
	l.all.Remove(&pl.node)
	if l.hasFrozen {
		l.thawed.Remove(pl.thawedNode)
		l.hasFrozen = l.all.Len() != 0
	}
	l.trace(env.ActionDequeue, pl)
}

// Recheck moves pl to the priority that w has now.
func (pl *Place[T]) Recheck(w process.Waiter) { pl.Rerank(w.Priority()) }

// Rerank moves pl to another priority, where it keeps its order of arrival.
func (pl *Place[T]) Rerank(priority int) {
	if l := pl.line; pl.node.Listed() && priority != pl.Priority() {
		l.trace(env.ActionDequeue, pl)
		l.all.Rerank(&pl.node, priority)
		if l.hasFrozen {
			l.thawed.Rerank(pl.thawedNode, priority)
		}
		l.trace(env.ActionEnqueue, pl)
	}
}

func (l *Line[T]) trace(action env.Action, pl *Place[T]) {
	if l.Trace != nil {
		l.Trace(action, pl.value)
	}
}

// Listed keeps a Select from entering one case twice.
func (pl *Place[T]) Listed(seal.Key) bool { return pl.InLine() }

// InLine reports whether pl stands in a line.
func (pl *Place[T]) InLine() bool { return pl.node.Listed() }

// In reports whether pl stands in l.
func (pl *Place[T]) In(l *Line[T]) bool { return pl.node.In(&l.all) }

// IsLast reports whether nobody stands behind pl.
func (pl *Place[T]) IsLast() bool { return pl.node.Next() == nil }

// Priority returns the priority at which pl stands, or last stood.
func (pl *Place[T]) Priority() int { return pl.node.Key().Rank }

// Len returns the number of waiters.
func (l *Line[T]) Len() int { return l.all.Len() }

// Front returns the value at the front of a line that is not empty, ready or not.
func (l *Line[T]) Front() T { return l.all.Front().Value.value }

// Last returns the value at the back of a line that is not empty.
func (l *Line[T]) Last() T { return l.all.Back().Value.value }

// Backward yields all values from the back, for a loop that changes nothing.
func (l *Line[T]) Backward(yield func(T) bool) {
	for n := l.all.Back(); n != nil && yield(n.Value.value); {
		n = n.Prev()
	}
}

// Values yields the values of lines, as list.Stable does, for the model's loops.
func Values[T any](lines ...*Line[T]) iter.Seq[T] {
	lists := make([]*list.List[*Place[T]], len(lines))
	for i, l := range lines {
		lists[i] = &l.all
	}
	return func(yield func(T) bool) {
		list.Stable(lists...)(func(pl *Place[T]) bool { return yield(pl.value) })
	}
}

// Processes yields who waits, as list.Stable does, for the model's loops.
func Processes[T any](l *Line[T]) iter.Seq[*process.Process] {
	return func(yield func(*process.Process) bool) {
		list.Stable(&l.all)(func(pl *Place[T]) bool { return yield(pl.Waiter.Process()) })
	}
}
