package line

import (
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// First returns the first value that is ready to be served, or the zero T.
func (l *Line[T]) First() (value T) {
	if pl := l.readyFrom(l.searched().Front()); pl != nil {
		value = pl.value
	}
	return value
}

// After is First for those behind pl, which must be ready.
func (l *Line[T]) After(pl *Place[T]) (value T) {
	if next := l.readyFrom(l.nodeOf(pl).Next()); next != nil {
		value = next.value
	}
	return value
}

// Ready yields the values that are ready to be served. The loop may change the
// line: the next value is always the first behind where the last one stood.
func (l *Line[T]) Ready(yield func(T) bool) {
	for pl := l.readyFrom(l.searched().Front()); pl != nil; {
		key := pl.node.Key()
		if !yield(pl.value) {
			return
		}
		pl = l.readyBehind(pl, key)
	}
}

func (l *Line[T]) readyBehind(pl *Place[T], key list.Key) *Place[T] {
	if n := l.nodeOf(pl); n != nil && n.In(l.searched()) && n.Key() == key {
		return l.readyFrom(n.Next())
	}
	return l.readyFrom(l.searched().FirstAfter(key))
}

func (l *Line[T]) searched() *list.List[*Place[T]] {
	if l.hasFrozen {
		return &l.thawed
	}
	return &l.all
}

func (l *Line[T]) nodeOf(pl *Place[T]) *list.Node[*Place[T]] {
	if l.hasFrozen {
		return pl.thawedNode
	}
	return &pl.node
}

func (l *Line[T]) readyFrom(n *list.Node[*Place[T]]) *Place[T] {
	for ; n != nil; n = l.passOver(n.Value) {
		if n.Value.Waiter.Ready() {
			return n.Value
		}
	}
	return nil
}

// passOver returns the node behind pl, and sets pl aside if it is frozen.
func (l *Line[T]) passOver(pl *Place[T]) *list.Node[*Place[T]] {
	if !process.Kernel(pl.Waiter.Process(), seal.Key{}).NotifyOnThaw(pl) {
		return l.nodeOf(pl).Next() // its call is over, and it is about to leave
	}
	if !l.hasFrozen {
		l.hasFrozen = true
		for each := range l.all.All() {
			each.Thaw()
		}
	}
	next := pl.thawedNode.Next()
	l.thawed.Remove(pl.thawedNode)
	return next
}

// Thaw has searches look at pl again, if it still stands in line.
func (pl *Place[T]) Thaw() {
	if pl.thawedNode == nil {
		pl.thawedNode = &list.Node[*Place[T]]{Value: pl}
	}
	if l := pl.line; pl.InLine() && l.hasFrozen && !pl.thawedNode.Listed() {
		l.thawed.Insert(pl.thawedNode, pl.node.Key())
		l.least = min(l.least, pl.Amount)
	}
}
