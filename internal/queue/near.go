package queue

import (
	"cmp"
	"slices"
)

// near holds the earliest items, with the very earliest at items[0]. Most
// models have only a handful, which a sorted row serves quicker than a heap.
// A sorted row is a heap as well, so outgrowing it costs only a copy.
type near struct {
	items  heap // the tail of row, unless heaped
	heaped bool
	spare  heap // the heap's memory while it is not in use
	row    [rowLength]item
}

const rowLength = 24

func (n *near) push(it item) {
	if n.hasRoomInRow() {
		n.pushInRow(it)
	} else {
		n.pushOnHeap(it)
	}
}

func (n *near) hasRoomInRow() bool { return !n.heaped && len(n.items) < rowLength }

func (n *near) pushInRow(it item) {
	n.items = n.row[rowLength-1-len(n.items):]
	fillFirst(n.items, it)
}

func (n *near) pushOnHeap(it item) {
	if !n.heaped {
		n.items, n.heaped = append(n.spare[:0], n.items...), true
	}
	n.items.push(it)
}

func (n *near) dropTop() {
	if n.heaped {
		n.dropHeapTop()
	} else {
		n.items = n.items[1:]
	}
}

// dropHeapTop goes back to the row only well below its length, so that a
// population that hovers there is not sorted again and again.
func (n *near) dropHeapTop() {
	if n.items.dropTop(); len(n.items) <= rowLength/3 {
		row := n.row[rowLength-len(n.items):]
		copy(row, n.items)
		slices.SortFunc(row, func(a, b item) int { return cmp.Compare(a.time, b.time) })
		n.items, n.spare, n.heaped = row, n.items, false
	}
}

// fillFirst overwrites the first of a sorted row, and keeps it sorted.
func fillFirst(row []item, it item) {
	i := 1
	for ; i < len(row) && row[i].time < it.time; i++ {
		row[i-1] = row[i]
	}
	row[i-1] = it
}
