package share

// heap is a binary heap, least key first, from which any node can be removed.
// Unlike container/heap it compares without calls through an interface.
type heap[T any] []*node[T]

type node[T any] struct {
	key   wide
	order int64 // among equal keys
	index int
	value T
}

func (n *node[T]) before(other *node[T]) bool {
	switch {
	case n.key.high != other.key.high:
		return n.key.high < other.key.high
	case n.key.low != other.key.low:
		return n.key.low < other.key.low
	}
	return n.order < other.order
}

func (h *heap[T]) push(n *node[T]) {
	n.index, *h = len(*h), append(*h, n)
	h.fix(n)
}

func (h *heap[T]) remove(n *node[T]) {
	end := len(*h) - 1
	last := (*h)[end]
	if (*h)[end], *h = nil, (*h)[:end]; last != n {
		last.index = n.index
		h.fix(last)
	}
}

// fix moves n from its index to where its key belongs.
func (h heap[T]) fix(n *node[T]) {
	i := n.index
	for parent := (i - 1) / 2; i > 0 && n.before(h[parent]); i, parent = parent, (parent-1)/2 {
		h.put(i, h[parent])
	}
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].before(h[child]) {
			child++
		}
		if !h[child].before(n) {
			break
		}
		h.put(i, h[child])
	}
	h.put(i, n)
}

func (h heap[T]) put(i int, n *node[T]) { h[i], n.index = n, i }
