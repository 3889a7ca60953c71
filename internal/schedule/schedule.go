// Package schedule holds the changes that happen by the clock alone, such as
// shifts. They run ahead of all else at their time. Since a cycle of them never
// ends, they are kept apart from the model's entries, and patience.go decides
// how long they keep a run going.
package schedule

import (
	"math"

	"github.com/batonsim/baton/internal/queue"
)

// Set is the schedules of one simulation.
type Set struct {
	main    *queue.Queue
	changes queue.Queue // the next of each schedule
	patience
}

// Init ties the set to the queue of the model's entries.
func (s *Set) Init(main *queue.Queue) { s.main = main }

// Add queues a schedule's next change, for a time after now.
func (s *Set) Add(change *queue.Entry, at float64, priority int) {
	s.changes.Add(change, at, priority, false)
	s.main.StopDirect() // its horizon may be too far now
}

// Next returns the time of the next change, or +Inf.
func (s *Set) Next() float64 { return s.changes.Peek() }

// Horizon returns the time before which entries can run without a look at the set.
func (s *Set) Horizon() float64 {
	next := s.Next()
	if math.IsInf(next, 1) {
		return next
	}
	return next - queue.Roundoff(next, math.MaxUint64)
}

// Align moves whatever is due within rounding of the next change to that very
// instant, if nothing else comes before. Jobs that fill a shift then end with
// it, although their durations do not add up in floats.
func (s *Set) Align() {
	next, due := s.Next(), s.main.Peek()
	if math.IsInf(next, 1) || min(next, due) <= s.main.Now() {
		return
	}
	entries, _ := s.main.Taken() // each has added at most one duration
	if roundoff := queue.Roundoff(next, entries); due >= next-roundoff {
		s.main.Align(next+roundoff, next)
		s.changes.Align(next+roundoff, next)
	}
}

// Promote moves the next change to the very front of the model's entries.
func (s *Set) Promote() {
	s.countEntries()
	s.Discount()
	change := s.changes.Take(math.Inf(1))
	s.main.Add(change, change.Time, queue.First, true)
}
