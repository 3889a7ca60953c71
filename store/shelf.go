package store

import (
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/pool"
)

// shelf holds a store's items in order. Most have priority 0, and lie in a
// ring; the others are in a list, partly ahead of the ring and partly behind.
type shelf[T any] struct {
	count      int
	head, tail uint
	ring       []shelved[T] // its length is a power of two
	ranked     list.List[shelved[T]]
	spare      pool.Pool[list.Node[shelved[T]]]
}

type shelved[T any] struct {
	item  T
	since float64
}

func (s *shelf[T]) at(i uint) *shelved[T] { return &s.ring[i&uint(len(s.ring)-1)] }

func (s *shelf[T]) put(x shelved[T], priority int) {
	s.count++
	if priority != 0 {
		n := s.spare.Get()
		n.Value = x
		s.ranked.Add(n, priority)
		return
	}
	if s.tail-s.head == uint(len(s.ring)) {
		ring := make([]shelved[T], max(4, 2*len(s.ring)))
		for i := range s.ring {
			ring[i] = *s.at(s.head + uint(i))
		}
		s.head, s.tail, s.ring = 0, uint(len(s.ring)), ring
	}
	*s.at(s.tail) = x
	s.tail++
}

// shift removes the first item of the ring.
func (s *shelf[T]) shift() (x shelved[T]) {
	first := s.at(s.head)
	x, *first = *first, x
	s.head++
	s.count--
	return x
}

// take removes the first item that passes filter; nil passes all.
func (s *shelf[T]) take(filter func(T) bool) (x shelved[T], priority int, ok bool) {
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

func (s *shelf[T]) unlist(n *list.Node[shelved[T]]) (x shelved[T], priority int, ok bool) {
	s.ranked.Remove(n)
	s.count--
	x, n.Value = n.Value, x
	s.spare.Put(n)
	return x, n.Key().Rank, true
}

func (s *shelf[T]) items() []T {
	items := make([]T, 0, s.count)
	s.take(func(item T) bool {
		items = append(items, item)
		return false
	})
	return items
}
