// Package pool recycles objects for one owner. Unlike sync.Pool it needs no
// synchronization and never forgets, so a steady state allocates nothing.
package pool

// Pool is a stack of spare objects. The zero value is empty.
type Pool[T any] struct{ spare []*T }

// Get returns a spare object as it was put, or a new zero one.
func (p *Pool[T]) Get() *T {
	last := len(p.spare) - 1
	if last < 0 {
		return new(T)
	}
	x := p.spare[last]
	p.spare = p.spare[:last]
	return x
}

// Put keeps x for a later Get.
func (p *Pool[T]) Put(x *T) { p.spare = append(p.spare, x) }
