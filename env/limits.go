package env

import (
	"fmt"

	"github.com/batonsim/baton/internal/census"
	"github.com/batonsim/baton/internal/queue"
)

const (
	// watchedEntries is how many entries before a limit are taken one by one,
	// to learn who is responsible.
	watchedEntries = 100
	// pollInterval bounds the entries between two looks at the context. Its end
	// alerts the scheduler too, but only once another goroutine gets to run.
	pollInterval = 4096
)

// entriesLeft is the distance to the nearer limit, if the clock stands still.
func (e *Env) entriesLeft() uint64 {
	total, atInstant := e.queue.Taken()
	return min(e.maxEntries-total, e.maxPerInstant-atInstant)
}

func (e *Env) unwatchedEntries() uint64 {
	left := e.entriesLeft()
	return min(left-min(left, watchedEntries), pollInterval)
}

func (e *Env) noteOwner(entry *queue.Entry) {
	total, atInstant := e.queue.Taken()
	if e.entriesLeft() >= watchedEntries || atInstant == 1 && e.maxEntries-total >= watchedEntries {
		e.lastOwners = e.lastOwners[:0]
	}
	if e.entriesLeft() < watchedEntries {
		e.lastOwners = append(e.lastOwners, entry.Owner.String())
	}
}

// withinLimits reports whether an entry may run at the time due, and fails
// the run if not.
func (e *Env) withinLimits(due float64) bool {
	var problem string
	switch total, atInstant := e.queue.Taken(); {
	case total >= e.maxEntries:
		problem = fmt.Sprintf("more than %d entries in all; end the run sooner or raise env.MaxEntries", e.maxEntries)
	case atInstant >= e.maxPerInstant && due == e.Now():
		problem = fmt.Sprintf("more than %d entries at one instant; let time pass in the loop or raise env.MaxEntriesPerInstant", e.maxPerInstant)
	default:
		return true
	}
	_ = e.record(&Error{Time: e.Now(), Err: fmt.Errorf("%w: %s; the last %d were for %s",
		ErrLimit, problem, len(e.lastOwners), census.Commonest(e.lastOwners))})
	return false
}
