package resource

import (
	"fmt"
	"iter"

	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// How requests and evicted claims explain themselves to traces and stall reports.

func (q *request) Describe() (string, iter.Seq[*process.Process]) {
	var what, conjunction string
	for _, want := range q.wants {
		if what, conjunction = what+conjunction+want.resource.describe(want.amount), " and "; q.oneOf {
			conjunction = " or "
		}
	}
	return what, q.holdersInTheWay
}

// describe remembers the last amount, since most requests are alike.
func (r *Resource) describe(amount float64) string {
	if amount != r.described.amount {
		r.described.amount, r.described.text = amount, fmt.Sprintf("%v of %s", amount, r.name)
	}
	return r.described.text
}

func (q *request) holdersInTheWay(yield func(*process.Process) bool) {
	for _, holders := range q.HolderSets(seal.Key{}) {
		for holder := range holders {
			if !yield(holder) {
				return
			}
		}
	}
}

// HolderSets yields each resource that is in the request's way, with its holders.
func (q *request) HolderSets(seal.Key) iter.Seq2[fmt.Stringer, iter.Seq[*process.Process]] {
	return func(yield func(fmt.Stringer, iter.Seq[*process.Process]) bool) {
		for i, want := range q.wants {
			if want.claim != nil && !q.canHave(&q.wants[i]) && !yield(want.resource, want.resource.holdingProcesses) {
				return
			}
		}
	}
}

func (c *claim) Describe() (string, iter.Seq[*process.Process]) {
	return c.resource.describe(c.amount) + ", from which it was evicted", c.resource.holdingProcesses
}

func (c *claim) HolderSets(seal.Key) iter.Seq2[fmt.Stringer, iter.Seq[*process.Process]] {
	return func(yield func(fmt.Stringer, iter.Seq[*process.Process]) bool) {
		yield(c.resource, c.resource.holdingProcesses)
	}
}

func (r *Resource) holdingProcesses(yield func(*process.Process) bool) {
	for c := range r.holders.All() {
		if c.state == held && !yield(c.process) {
			return
		}
	}
}
