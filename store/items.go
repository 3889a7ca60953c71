package store

import (
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/pool"
)

// itemList holds a store's items in order. Most have priority 0, and lie in a
// ring; the others are in a list, partly ahead of the ring and partly behind.
type itemList[T any] struct {
	count      int
	head, tail uint
	ring       []stored[T] // its length is a power of two
	ranked     list.List[stored[T]]
	spare      pool.Pool[list.Node[stored[T]]]
}

type stored[T any] struct {
	item  T
	since float64
}

func (s *itemList[T]) at(i uint) *stored[T] { return &s.ring[i&uint(len(s.ring)-1)] }

func (s *itemList[T]) put(x stored[T], priority int) {
	s.count++
	if priority != 0 {
		n := s.spare.Get()
		n.Value = x
		s.ranked.Add(n, priority)
		return
	}
	if s.tail-s.head == uint(len(s.ring)) {
		ring := make([]stored[T], max(4, 2*len(s.ring)))
		for i := range s.ring {
			ring[i] = *s.at(s.head + uint(i))
		}
		s.head, s.tail, s.ring = 0, uint(len(s.ring)), ring
	}
	*s.at(s.tail) = x
	s.tail++
}

// shift removes the first item of the ring.
func (s *itemList[T]) shift() (x stored[T]) {
	first := s.at(s.head)
	x, *first = *first, x
	s.head++
	s.count--
	return x
}

// take removes the first item that passes filter; nil passes all.
func (s *itemList[T]) take(filter func(T) bool) (x stored[T], priority int, ok bool) {
	n := s.ranked.Front()
	for ; n != nil && n.Key().Rank < 0; n = n.Next() {
		if filter == nil || filter(n.Value.item) {
			return s.unlist(n)
		}
	}
	for i := s.head; i != s.tail; i++ {
		if filter == nil || filter(s.at(i).item) {
			for ; i != s.head; i-- { // no dearer than the search was
				*s.at(i), *s.at(i - 1) = *s.at(i - 1), *s.at(i)
			}
			return s.shift(), 0, true
		}
	}
	for ; n != nil; n = n.Next() {
		if filter == nil || filter(n.Value.item) {
			return s.unlist(n)
		}
	}
	return x, 0, false
}

func (s *itemList[T]) unlist(n *list.Node[stored[T]]) (x stored[T], priority int, ok bool) {
	s.ranked.Remove(n)
	s.count--
	x, n.Value = n.Value, x
	s.spare.Put(n)
	return x, n.Key().Rank, true
}

func (s *itemList[T]) items() []T {
	items := make([]T, 0, s.count)
	s.take(func(item T) bool {
		items = append(items, item)
		return false
	})
	return items
}
