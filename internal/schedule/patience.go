package schedule

import (
	"cmp"
	"math"
	"slices"

	"github.com/batonsim/baton/internal/queue"
)

// The rule for a run with no end, once only changes are left. It goes on
//
//   - while a schedule that does not repeat has a change to come, or
//   - while a cycle has somebody whom a change could wake, until the cycles
//     have been through all their combinations without any progress.
//
// After that they would only repeat themselves.

// Cycle is a schedule that repeats. Embed it in what implements Stakes.
type Cycle struct {
	Start, Period float64
	Stakes        Stakes
	// NeedsAll, unless nil, reports whether somebody depends on it and on
	// schedules that do not know it, so that all count as entangled.
	NeedsAll func() bool
	watched  bool
}

// Stakes tells who depends on a cycle.
type Stakes interface {
	// CanWake reports whether a change might end somebody's wait.
	CanWake() bool
	// Entangled reports whether somebody depends on it and on other schedules
	// at once, and how many may take turns at what it offers.
	Entangled() (entangled bool, turns int)
}

type patience struct {
	cycles  []*Cycle
	watched []*Cycle // all that can wake somebody, and some that no longer can
	oneOffs int      // schedules that do not repeat and are not over

	ownEntries, modelEntries uint64
	progressAt               float64
	hopeUntil                float64 // as last worked out; 0 after progress
}

// maxPeriods is how many of their longest period cycles get to line up.
const maxPeriods = 10_000

// AddCycle registers a schedule that repeats.
func (s *Set) AddCycle(c *Cycle) { s.cycles = append(s.cycles, c) }

// CountOneOffs notes that a schedule that does not repeat begins (1) or is over (-1).
func (s *Set) CountOneOffs(change int) { s.oneOffs += change }

// Watch says that c may have become able to wake somebody.
func (s *Set) Watch(c *Cycle) {
	if !c.watched {
		c.watched, s.watched = true, append(s.watched, c)
	}
}

// Progress says that the model has got somewhere, although no entry of its own
// shows it: the host has changed a line, or a job has been worked on.
func (s *Set) Progress() { s.progressAt, s.hopeUntil = s.main.Now(), 0 }

// Discount says that an entry is a change or only completes one, and so is no progress.
func (s *Set) Discount() { s.ownEntries++ }

// Work is the least that was left of a job, since the model's last entry.
type Work struct {
	leastLeft float64
	entries   uint64
}

// NoteWork counts it as progress if a job that is about to be stopped has got
// further than ever. It has left to do, and would have ended at end, in the same unit.
func (s *Set) NoteWork(w *Work, left, end float64, mayRestart bool) {
	s.countEntries()
	gain, roundoff := w.leastLeft-left, queue.Roundoff(end, s.modelEntries)
	lengthened := gain < -roundoff && !mayRestart // by the host
	if s.modelEntries != w.entries || gain > roundoff || lengthened {
		*w = Work{left, s.modelEntries}
		s.Progress()
	}
}

func (s *Set) countEntries() {
	if all, _ := s.main.Taken(); all-s.ownEntries != s.modelEntries {
		s.modelEntries = all - s.ownEntries
		s.Progress()
	}
}

// Needed reports whether the next change is worth running, when nothing else is left.
func (s *Set) Needed() bool {
	s.countEntries()
	if s.oneOffs > 0 {
		return true
	}
	witness := s.firstThatCanWake()
	if witness == nil {
		return false
	}
	if next := s.Next(); next > s.after(witness, witness.Period) && next > s.hopeUntil {
		s.hopeUntil = s.lastHope() // dear, but needed at most once in a period
		return next <= s.hopeUntil
	}
	return true
}

func (s *Set) firstThatCanWake() *Cycle {
	for last := len(s.watched) - 1; last >= 0; last-- {
		if c := s.watched[last]; c.Stakes.CanWake() {
			return c
		}
		s.watched[last].watched, s.watched = false, s.watched[:last]
	}
	return nil
}

// after returns when c will have run for span without progress.
func (s *Set) after(c *Cycle, span float64) float64 {
	end := max(s.progressAt, c.Start) + span
	return end + float64(end*1e-12) // the change at the very end counts, however it is rounded
}

// lastHope returns the time after which the cycles can only repeat themselves.
func (s *Set) lastHope() (until float64) {
	var together []*Cycle
	rounds := 1.0
	all := slices.ContainsFunc(s.cycles, func(c *Cycle) bool { return c.NeedsAll != nil && c.NeedsAll() })
	for _, c := range s.cycles {
		if entangled, turns := c.Stakes.Entangled(); entangled || all {
			together, rounds = append(together, c), rounds*float64(max(1, turns))
		} else if c.Stakes.CanWake() {
			until = max(until, s.after(c, float64(c.Period*float64(max(1, turns)))))
		}
	}
	if len(together) != 0 {
		span := commonSpan(together, rounds)
		for _, c := range together {
			until = max(until, s.after(c, span))
		}
	}
	return until
}

// commonSpan returns rounds times the least common multiple of the periods, up to maxPeriods.
func commonSpan(cycles []*Cycle, rounds float64) float64 {
	longest := slices.MaxFunc(cycles, func(a, b *Cycle) int { return cmp.Compare(a.Period, b.Period) }).Period
	common, limit := longest, maxPeriods*longest
	for _, c := range cycles {
		step := common
		for common < limit && math.Abs(math.Remainder(common, c.Period)) > 1e-11*common {
			common += step
		}
	}
	return min(common*rounds, limit)
}
