package resource

import (
	"fmt"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/repeat"
	"github.com/batonsim/baton/internal/schedule"
	"github.com/batonsim/baton/internal/seal"
)

// Schedule is a value that changes by the clock: from Times[i] on it is
// Values[i], and before the first time the resource keeps what it was made
// with. With a Period above 0 the whole repeats. A periodic schedule keeps
// env.Run going only while it may still serve somebody.
type Schedule struct {
	Times, Values []float64
	Period        float64
}

func (s Schedule) check() error {
	return schedule.Table(s).Check(func(v float64) error { return checkSize("value", v) })
}

// follower applies a schedule to a resource.
type follower struct {
	schedule.Cursor
	cycle      schedule.Cycle // if it has a period
	entry      queue.Entry
	resource   *Resource
	ofCapacity bool // else of the queue size
}

func (r *Resource) follow(s Schedule, ofCapacity bool) {
	if err := s.check(); err != nil {
		_ = r.check(fmt.Errorf("schedule: %w", err))
		return
	}
	f := &follower{Cursor: schedule.Table(s).CursorAt(r.sim.Now()), resource: r, ofCapacity: ofCapacity}
	f.entry.Owner = f
	if s.Period > 0 {
		f.cycle = schedule.Cycle{Start: s.Times[0], Period: s.Period, Stakes: f}
		r.cycles = append(r.cycles, f)
		r.schedules.AddCycle(&f.cycle)
		repeat.Note(r.sim, s.Period)
	} else {
		r.schedules.CountOneOffs(1)
	}
	f.catchUp(r.sim.Now())
}

// Fire makes the change that is due, which may have been aligned with one a little earlier.
func (f *follower) Fire() {
	if f.Period == 0 {
		f.resource.schedules.Progress()
	}
	f.catchUp(f.Next())
}

// catchUp applies the latest value that is due by now, and queues the next change.
func (f *follower) catchUp(now float64) {
	r := f.resource
	switch value, changed, err := f.Advance(now); {
	case err != nil:
		_ = r.check(fmt.Errorf("schedule: %w", err))
		return
	case changed && f.ofCapacity:
		r.changeShift(value)
	case changed:
		r.setQueueSize(value)
	}
	if next := f.Next(); !math.IsInf(next, 1) {
		r.schedules.Add(&f.entry, next, f.nextPriority())
	} else if f.Period == 0 {
		r.schedules.CountOneOffs(-1)
	}
}

// nextPriority puts cuts in capacity ahead of the other changes at their
// instant, since those might grant what the cut is about to take.
func (f *follower) nextPriority() int {
	if f.ofCapacity && f.NextValue() < f.resource.capacity {
		return -1
	}
	return 0
}

func (f *follower) String() string { return "schedule of " + f.resource.name }

// changeShift sets the capacity now, but evicts only when everything else that
// is due now has run, so that a job that ends with the shift can finish.
func (r *Resource) changeShift(capacity float64) {
	grows := capacity > r.capacity
	r.setCapacity(capacity)
	if r.cutsEvict() && r.inUse.Exceeds(capacity) {
		end := &shiftEnd{resource: r}
		end.entry.Owner = end
		env.Kernel(r.sim, seal.Key{}).Call(&end.entry, r.sim.Now(), queue.Last, false)
	} else if grows {
		r.offer()
	}
}

type shiftEnd struct {
	entry    queue.Entry
	resource *Resource
}

func (s *shiftEnd) String() string { return "end of shift at " + s.resource.name }

func (s *shiftEnd) Fire() {
	r := s.resource
	r.schedules.Discount()
	r.evictExcess()
}
