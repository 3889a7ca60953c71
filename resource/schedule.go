package resource

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/queue"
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
	if len(s.Times) == 0 || len(s.Times) != len(s.Values) {
		return fmt.Errorf("it has %d times and %d values, and needs as many of each and at least one", len(s.Times), len(s.Values))
	}
	for i, t := range s.Times {
		if !(t >= 0 && t <= math.MaxFloat64) || i > 0 && t <= s.Times[i-1] {
			return fmt.Errorf("time %d is %v: the times must be finite, 0 or more, and rising", i, t)
		}
		if err := checkSize("value", s.Values[i]); err != nil {
			return err
		}
	}
	span := s.Times[len(s.Times)-1] - s.Times[0]
	if s.Period != 0 && !(s.Period > span && s.Period <= math.MaxFloat64) {
		return fmt.Errorf("a period of %v: it must be finite and longer than the %v from the first time to the last", s.Period, span)
	}
	return nil
}

// follower applies a schedule to a resource.
type follower struct {
	Schedule
	cycle      schedule.Cycle // if it has a period
	entry      queue.Entry
	resource   *Resource
	ofCapacity bool // else of the queue size
	round      float64
	step       int
}

func (r *Resource) follow(s Schedule, ofCapacity bool) {
	if err := s.check(); err != nil {
		_ = r.check(fmt.Errorf("schedule: %w", err))
		return
	}
	f := &follower{Schedule: Schedule{slices.Clone(s.Times), slices.Clone(s.Values), s.Period}, resource: r, ofCapacity: ofCapacity}
	f.entry.Owner = f
	if s.Period > 0 {
		f.round = max(0, math.Floor((r.sim.Now()-s.Times[0])/s.Period)-1)
		f.cycle = schedule.Cycle{Start: s.Times[0], Period: s.Period, Stakes: f}
		r.cycles = append(r.cycles, f)
		r.schedules.AddCycle(&f.cycle)
	} else {
		r.schedules.CountOneOffs(1)
	}
	f.catchUp(r.sim.Now())
}

func (f *follower) nextChange() float64 {
	if f.step == len(f.Times) {
		return math.Inf(1)
	}
	return float64(f.round*f.Period) + f.Times[f.step]
}

// Fire makes the change that is due, which may have been aligned with one a little earlier.
func (f *follower) Fire() {
	if f.Period == 0 {
		f.resource.schedules.Progress()
	}
	f.catchUp(f.nextChange())
}

// catchUp applies the latest value that is due by now, and queues the next change.
func (f *follower) catchUp(now float64) {
	r, due := f.resource, -1
	for passed := 0; f.nextChange() <= now; passed++ {
		if passed > 4*len(f.Times) {
			_ = r.check(errors.New("schedule: the period is too short to move the clock at this time"))
			return
		}
		due = f.step
		if f.step++; f.step == len(f.Times) && f.Period > 0 {
			f.step, f.round = 0, f.round+1
		}
	}
	if due >= 0 && f.ofCapacity {
		r.changeShift(f.Values[due])
	} else if due >= 0 {
		r.setQueueSize(f.Values[due])
	}
	if next := f.nextChange(); !math.IsInf(next, 1) {
		r.schedules.Add(&f.entry, next, f.nextPriority())
	} else if f.Period == 0 {
		r.schedules.CountOneOffs(-1)
	}
}

// nextPriority puts cuts in capacity ahead of the other changes at their
// instant, since those might grant what the cut is about to take.
func (f *follower) nextPriority() int {
	if f.ofCapacity && f.Values[f.step] < f.resource.capacity {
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
	if r.preemptive && r.inUse.Exceeds(capacity) {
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
