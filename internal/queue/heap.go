package queue

import "math/bits"

// heap is a binary heap of items, earliest first.
type heap []item

func (h *heap) push(it item) {
	*h = append(*h, it)
	h.siftUp(len(*h)-1, it)
}

func (h *heap) dropTop() {
	last := len(*h) - 1
	it := (*h)[last]
	if *h = (*h)[:last]; last > 0 {
		h.fillTop(it)
	}
}

// fillTop overwrites the top. It sinks the gap to the bottom without
// branching on the data, and lets the item rise from there: most belong low.
func (h heap) fillTop(it item) {
	i, right := 0, 2
	for ; right < len(h); right = 2*i + 2 {
		_, leftIsEarlier := bits.Sub64(h[right-1].time, h[right].time, 0)
		child := right - int(leftIsEarlier)
		h[i], i = h[child], child
	}
	if right == len(h) {
		h[i], i = h[right-1], right-1
	}
	h.siftUp(i, it)
}

func (h heap) siftUp(i int, it item) {
	for i > 0 {
		parent := (i - 1) >> 1
		if h[parent].time <= it.time {
			break
		}
		h[i], i = h[parent], parent
	}
	h[i] = it
}
