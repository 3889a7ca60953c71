package list

import "github.com/batonsim/baton/internal/pool"

// index is a treap over a list's nodes. A list builds it at the first search
// that would walk far and keeps it until it is empty, so that a plain
// first-in, first-out list never pays for it.
type index[T any] struct {
	root    *branch[T]
	spare   pool.Pool[branch[T]]
	weights uint64
}

type branch[T any] struct {
	key    Key // a copy, so that a search touches no nodes
	child  [2]*branch[T]
	parent *branch[T]
	weight uint64
	node   *Node[T]
}

func (x *index[T]) lastUpTo(key Key) (last *Node[T]) {
	for b := x.root; b != nil; {
		if key.before(b.key) {
			b = b.child[0]
		} else {
			last, b = b.node, b.child[1]
		}
	}
	return last
}

// add indexes a node that is already linked, and whose predecessor is indexed.
func (x *index[T]) add(n *Node[T]) {
	x.weights = x.weights*6364136223846793005 + 1442695040888963407
	b := x.spare.Get()
	*b = branch[T]{key: n.key, weight: x.weights, node: n}
	n.branch = b

	// Of two neighbors in order, one has a free side facing the other.
	switch {
	case x.root == nil:
		x.root = b
	case n.prev != nil && n.prev.branch.child[1] == nil:
		b.parent, n.prev.branch.child[1] = n.prev.branch, b
	default:
		b.parent, n.next.branch.child[0] = n.next.branch, b
	}
	for b.parent != nil && b.weight < b.parent.weight {
		x.lift(b)
	}
}

func (x *index[T]) remove(n *Node[T]) {
	b := n.branch
	for b.child[0] != nil && b.child[1] != nil {
		if b.child[0].weight < b.child[1].weight {
			x.lift(b.child[0])
		} else {
			x.lift(b.child[1])
		}
	}
	heir := b.child[0]
	if heir == nil {
		heir = b.child[1]
	}
	x.replace(b, heir)
	n.branch, b.node = nil, nil
	x.spare.Put(b)
}

// lift rotates b above its parent.
func (x *index[T]) lift(b *branch[T]) {
	parent, side := b.parent, b.side()
	x.replace(parent, b)
	inner := b.child[1-side]
	parent.child[side] = inner
	if inner != nil {
		inner.parent = parent
	}
	b.child[1-side], parent.parent = parent, b
}

func (x *index[T]) replace(old, heir *branch[T]) {
	if old.parent == nil {
		x.root = heir
	} else {
		old.parent.child[old.side()] = heir
	}
	if heir != nil {
		heir.parent = old.parent
	}
}

func (b *branch[T]) side() int {
	if b.parent.child[0] == b {
		return 0
	}
	return 1
}
