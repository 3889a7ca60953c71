package queue

import (
	"math"
	"math/bits"
)

// future is a heap, by time alone, of the entries that are due later. Removing
// one leaves a stale item behind, so that moving an item need not touch its
// entry. The top item is never stale.
type future struct {
	heap  []item
	stale int
}

type item struct {
	time  uint64 // positive floats order like their bits
	entry *Entry
}

func itemFor(e *Entry) item { return item{math.Float64bits(e.Time), e} }

func (it item) valid() bool {
	return it.entry.place == dueLater && math.Float64bits(it.entry.Time) == it.time
}

func (f *future) earliest() float64 {
	if len(f.heap) == 0 {
		return math.Inf(1)
	}
	return math.Float64frombits(f.heap[0].time)
}

func (f *future) push(e *Entry) {
	f.heap = append(f.heap, item{})
	f.siftUp(len(f.heap)-1, itemFor(e))
}

func (f *future) pop() *Entry {
	e := f.heap[0].entry
	f.dropTop()
	return f.release(e)
}

// replace is pop and push in one pass.
func (f *future) replace(with *Entry) *Entry {
	e := f.heap[0].entry
	f.fillTop(itemFor(with))
	return f.release(e)
}

func (f *future) release(e *Entry) *Entry {
	e.place = nowhere
	if f.stale != 0 {
		f.sweepTop()
	}
	return e
}

func (f *future) dropTop() {
	last := len(f.heap) - 1
	it := f.heap[last]
	f.heap[last] = item{}
	if f.heap = f.heap[:last]; last > 0 {
		f.fillTop(it)
	}
}

// fillTop overwrites the top. It sinks the gap to the bottom without
// branching on the data, and lets the item rise from there: most belong low.
func (f *future) fillTop(it item) {
	h, i := f.heap, 0
	for child := 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) {
			_, second := bits.Sub64(h[child+1].time, h[child].time, 0)
			child += int(second)
		}
		h[i], i = h[child], child
	}
	f.siftUp(i, it)
}

func (f *future) siftUp(i int, it item) {
	h := f.heap
	for ; i > 0 && it.time < h[(i-1)/2].time; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = it
}

func (f *future) noteRemoval() {
	f.stale++
	f.sweepTop()
	if f.stale > 32 && 2*f.stale > len(f.heap) {
		f.compact()
	}
}

func (f *future) sweepTop() {
	for len(f.heap) != 0 && !f.heap[0].valid() {
		f.dropTop()
		f.stale--
	}
}

func (f *future) compact() {
	old := f.heap
	f.heap, f.stale = old[:0], 0
	for _, it := range old {
		if it.valid() {
			// An entry that was removed and added for the same time has two
			// items. Unmarking it keeps only the first.
			it.entry.place = nowhere
			f.push(it.entry)
		}
	}
	clear(old[len(f.heap):])
	for _, it := range f.heap {
		it.entry.place = dueLater
	}
}
