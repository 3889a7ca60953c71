package env

import (
	"math"

	"github.com/batonsim/baton/internal/queue"
)

// background holds the entries of schedules. They run ahead of all else at
// their time, and keep an open-ended run going only while that is of use.
type background struct {
	queue  queue.Queue
	chores []chore

	lastRun    uint64  // the count of entries after the last background one
	quietSince float64 // the time of the last entry that was not one
}

// chore owns a background entry.
type chore interface {
	// Needed reports whether going on might still let something happen, when
	// only background entries have run since the time given.
	Needed(quietSince float64) bool
}

func (b *background) needed(main *queue.Queue) bool {
	b.catchUp(main)
	for _, c := range b.chores {
		if c.Needed(b.quietSince) {
			return true
		}
	}
	return false
}

func (b *background) catchUp(main *queue.Queue) {
	if entries, _ := main.Taken(); entries != b.lastRun {
		b.lastRun, b.quietSince = entries, main.Now()
	}
}

// promote moves the next background entry to the very front of main.
func (b *background) promote(main *queue.Queue) {
	b.catchUp(main)
	b.lastRun++
	entry := b.queue.Take(math.Inf(1))
	main.Add(entry, entry.Time, queue.First, true)
}
