// Package history takes each visit to a resource and each life of a process to
// whoever keeps records. An observer could piece them together, but it would
// turn off the kernel's shortcuts, and knows processes only by name.
package history

import (
	"math"

	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/pool"
)

// Process names a process without building a string.
type Process struct {
	Family string
	Number int // negative if the name has none
}

// Life is one activation of a process. A time that has not come is NaN.
type Life struct {
	Process        Process
	Started, Ended float64
	Outcome        string // empty if it has not ended
}

// Visit follows one request. A time that has not come is NaN.
type Visit struct {
	Process                 Process
	Resource                string
	Arrived, Started, Ended float64
	Outcome                 string // empty if it has not ended

	amount  float64
	earlier *Visit // of the same claim, since requests by one process add up
	open    list.Node[*Visit]
}

// The outcomes of a visit.
const (
	Served    = "served"
	Abandoned = "abandoned"
	Rejected  = "rejected"
	Preempted = "preempted"
	Elsewhere = "elsewhere" // it stood in several lines, and another was quicker
)

// Writer is told of each visit and life once.
type Writer interface {
	// Visit must not keep v.
	Visit(v *Visit)
	Life(l Life)
}

// Log keeps the visits that are under way. The zero Log writes nothing.
type Log struct {
	writer Writer
	open   list.List[*Visit] // by arrival
	spare  pool.Pool[Visit]
}

// Begin starts a run, and forgets what is left of an earlier one.
func (l *Log) Begin(w Writer) { l.writer, l.open = w, list.List[*Visit]{} }

// End writes the visits that are still open, and from then on nothing.
func (l *Log) End() {
	for v := range l.open.All() {
		l.writer.Visit(v)
	}
	l.writer = nil
}

// Life passes a life on.
func (l *Log) Life(life Life) {
	if l.writer != nil {
		l.writer.Life(life)
	}
}

// Arrive opens a visit.
func (l *Log) Arrive(p Process, resource string, amount, now float64) *Visit {
	v := l.spare.Get()
	v.Process, v.Resource, v.Outcome = p, resource, ""
	v.Arrived, v.Started, v.Ended = now, math.NaN(), math.NaN()
	v.amount, v.earlier, v.open.Value = amount, nil, v
	l.open.Add(&v.open, 0)
	return v
}

// Start notes a grant, unless that only ends an eviction.
func (v *Visit) Start(now float64) {
	if math.IsNaN(v.Started) {
		v.Started = now
	}
}

// Join returns the visits of a claim that has grown by the claim of later.
func (v *Visit) Join(later *Visit) *Visit {
	first := later
	for first.earlier != nil {
		first = first.earlier
	}
	first.earlier = v
	return later
}

// Leave ends all visits of a claim, which may have none.
func (l *Log) Leave(v *Visit, now float64, outcome string) {
	for v != nil {
		v = l.end(v, now, outcome)
	}
}

// LeavePart takes an amount from the latest visits of a claim that keeps some,
// and returns those that remain.
func (l *Log) LeavePart(v *Visit, now, amount float64) *Visit {
	const rounding = 1e-9
	slack := amount * rounding
	for v.earlier != nil && v.amount <= amount+slack {
		amount -= v.amount
		v = l.end(v, now, Served)
	}
	v.amount -= amount
	return v
}

func (l *Log) end(v *Visit, now float64, outcome string) (earlier *Visit) {
	if v.Ended, v.Outcome = now, outcome; l.writer != nil {
		l.writer.Visit(v)
	}
	l.open.Remove(&v.open)
	l.spare.Put(v)
	return v.earlier
}
