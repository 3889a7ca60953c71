// Package list is an intrusive ordered list. Taking the front, appending and
// removing cost O(1); inserting in the middle costs O(log n).
package list

import "iter"

// Key orders nodes: by Rank, then by Order, lowest first.
type Key struct {
	Rank  int
	Order int64
}

func (k Key) before(other Key) bool {
	return k.Rank < other.Rank || k.Rank == other.Rank && k.Order < other.Order
}

// Node is a place in a list. Embed it in the value, so that listing allocates nothing.
type Node[T any] struct {
	Value      T
	key        Key
	entered    int64 // the list's count of insertions when it came in; a rerank keeps it
	prev, next *Node[T]
	list       *List[T]
	branch     *branch
}

// Key returns the key that n has, or had when it was last listed.
func (n *Node[T]) Key() Key { return n.key }

// Listed reports whether n is in a list.
func (n *Node[T]) Listed() bool { return n.list != nil }

// In reports whether n is in l.
func (n *Node[T]) In(l *List[T]) bool { return n.list == l }

// Next returns the node behind n, or nil.
func (n *Node[T]) Next() *Node[T] { return n.next }

// Prev returns the node ahead of n, or nil.
func (n *Node[T]) Prev() *Node[T] { return n.prev }

// List is a set of nodes in key order. The zero value is empty.
type List[T any] struct {
	front, back *Node[T]
	length      int
	insertions  int64
	index       index
}

// Len returns the number of nodes.
func (l *List[T]) Len() int { return l.length }

// Front returns the first node, or nil.
func (l *List[T]) Front() *Node[T] { return l.front }

// Back returns the last node, or nil.
func (l *List[T]) Back() *Node[T] { return l.back }

// Add puts n behind all nodes of the same or a lower rank.
func (l *List[T]) Add(n *Node[T], rank int) { l.Insert(n, l.NextKey(rank)) }

// NextKey returns the key that Add would give.
func (l *List[T]) NextKey(rank int) Key { return Key{rank, l.insertions} }

// Insert puts n where key belongs. Keys must be distinct.
func (l *List[T]) Insert(n *Node[T], key Key) {
	prev := l.back
	if prev != nil && key.before(prev.key) {
		prev = l.lastUpTo(key)
	}
	n.key, n.list, n.prev, n.entered = key, l, prev, l.insertions
	if prev == nil {
		n.next, l.front = l.front, n
	} else {
		n.next, prev.next = prev.next, n
	}
	if n.next == nil {
		l.back = n
	} else {
		n.next.prev = n
	}
	l.length++
	l.insertions++
	if l.index.root != nil {
		indexNode(n)
	}
}

// TryAppend is Insert for a key that is behind all others, small enough to be
// inlined. It reports false, and does nothing, if the list is empty or has an index.
func (l *List[T]) TryAppend(n *Node[T], key Key) bool {
	if l.back == nil || l.index.root != nil {
		return false
	}
	n.key, n.list, n.prev, n.entered = key, l, l.back, l.insertions
	l.back.next, l.back = n, n
	l.length++
	l.insertions++
	return true
}

// Remove takes n out, and does nothing if it is not in l.
func (l *List[T]) Remove(n *Node[T]) {
	if n.list != l {
		return
	}
	if n.prev == nil {
		l.front = n.next
	} else {
		n.prev.next = n.next
	}
	if n.next == nil {
		l.back = n.prev
	} else {
		n.next.prev = n.prev
	}
	n.list, n.prev, n.next = nil, nil, nil
	l.length--
	if n.branch != nil {
		l.index.remove(n.branch)
		n.branch = nil
	}
}

// Rerank moves n to another rank, where it keeps its order of arrival.
func (l *List[T]) Rerank(n *Node[T], rank int) (moved bool) {
	if moved = n.list == l && n.key.Rank != rank; moved {
		entered := n.entered
		l.Remove(n)
		l.Insert(n, Key{rank, n.key.Order})
		n.entered = entered
	}
	return moved
}

// All yields the values in order. The loop's body may change the list in any
// way: the next value is always the first behind the last one's key.
func (l *List[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		for n := l.front; n != nil; {
			key, next, insertions := n.key, n.next, l.insertions
			if !yield(n.Value) {
				return
			}
			if l.insertions != insertions || next != nil && next.list != l {
				next = l.FirstAfter(key)
			}
			n = next
		}
	}
}

// FirstAfter returns the first node whose key is after key, or nil.
func (l *List[T]) FirstAfter(key Key) *Node[T] {
	if prev := l.lastUpTo(key); prev != nil {
		return prev.next
	}
	return l.front
}

// shortWalk is how far a search walks before it pays for an index.
const shortWalk = 16

// lastUpTo returns the last node whose key is not after key, or nil.
func (l *List[T]) lastUpTo(key Key) *Node[T] {
	if l.front == nil || key.before(l.front.key) {
		return nil
	}
	if l.index.root == nil {
		n := l.back
		for range shortWalk {
			if !key.before(n.key) {
				return n
			}
			n = n.prev
		}
		for n := l.front; n != nil; n = n.next {
			indexNode(n)
		}
	}
	return l.index.lastUpTo(key).node.(*Node[T])
}
