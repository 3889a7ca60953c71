package list

import "github.com/batonsim/baton/internal/pool"

// index is a treap over a list's nodes. A list builds it at the first search
// that would walk far and keeps it until it is empty, so that a plain
// first-in, first-out list never pays for it.
//
// It is not generic, because the compiler builds every method of a generic type
// anew in each package that can reach it, a model's too.
type index struct {
	root    *branch
	spare   pool.Pool[branch]
	weights uint64
}

type branch struct {
	key    Key // a copy, so that a search touches no nodes
	child  [2]*branch
	parent *branch
	weight uint64
	node   any // a *Node
}

func (x *index) lastUpTo(key Key) (last *branch) {
	for b := x.root; b != nil; {
		if key.before(b.key) {
			b = b.child[0]
		} else {
			last, b = b, b.child[1]
		}
	}
	return last
}

// add indexes a node between its neighbors, either of which may be nil.
func (x *index) add(node any, key Key, prev, next *branch) *branch {
	x.weights = x.weights*6364136223846793005 + 1442695040888963407
	b := x.spare.Get()
	*b = branch{key: key, weight: x.weights, node: node}

	// Of two neighbors in order, one has a free side facing the other.
	switch {
	case x.root == nil:
		x.root = b
	case prev != nil && prev.child[1] == nil:
		b.parent, prev.child[1] = prev, b
	default:
		b.parent, next.child[0] = next, b
	}
	for b.parent != nil && b.weight < b.parent.weight {
		x.lift(b)
	}
	return b
}

func (x *index) remove(b *branch) {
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
	b.node = nil
	x.spare.Put(b)
}

// lift rotates b above its parent.
func (x *index) lift(b *branch) {
	parent, side := b.parent, b.side()
	x.replace(parent, b)
	inner := b.child[1-side]
	parent.child[side] = inner
	if inner != nil {
		inner.parent = parent
	}
	b.child[1-side], parent.parent = parent, b
}

func (x *index) replace(old, heir *branch) {
	if old.parent == nil {
		x.root = heir
	} else {
		old.parent.child[old.side()] = heir
	}
	if heir != nil {
		heir.parent = old.parent
	}
}

func (b *branch) side() int {
	if b.parent.child[0] == b {
		return 0
	}
	return 1
}

// indexNode indexes a node that is already linked, and whose predecessor is indexed.
func indexNode[T any](n *Node[T]) {
	var prev, next *branch
	if n.prev != nil {
		prev = n.prev.branch
	}
	if n.next != nil {
		next = n.next.branch
	}
	n.branch = n.list.index.add(n, n.key, prev, next)
}
