package list

import (
	"iter"
	"slices"
)

// Stable yields the values of lists, one list after the other, for a loop that
// may do anything to them: each that was there at the start comes once, unless
// it has left by its turn. So the loop ends, also if it moves or adds values.
func Stable[T any](lists ...*List[T]) iter.Seq[T] {
	return func(yield func(T) bool) {
		starts := make([]int64, len(lists))
		for i, l := range lists {
			starts[i] = l.insertions
		}
		for i, l := range lists {
			if !yieldEnteredBefore(l, starts[i], yield) {
				return
			}
		}
	}
}

// yieldEnteredBefore copies the rest of the list only once the loop has changed
// it, so that a look at the front stays cheap.
func yieldEnteredBefore[T any](l *List[T], start int64, yield func(T) bool) bool {
	var seen []int64
	for n := l.front; l.insertions == start; {
		if n == nil {
			return true
		}
		key := n.key
		if seen = append(seen, n.entered); !yield(n.Value) {
			return false
		}
		if n.list == l {
			n = n.next
		} else {
			n = l.FirstAfter(key)
		}
	}

	type turn struct {
		node    *Node[T]
		entered int64
	}
	var rest []turn
	slices.Sort(seen)
	for n := l.front; n != nil; n = n.next {
		if _, was := slices.BinarySearch(seen, n.entered); !was && n.entered < start {
			rest = append(rest, turn{n, n.entered})
		}
	}
	for _, t := range rest {
		if t.node.list == l && t.node.entered == t.entered && !yield(t.node.Value) {
			return false
		}
	}
	return true
}
