package staff

import (
	"fmt"
	"math"
	"slices"

	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/schedule"
	"github.com/batonsim/baton/resource"
)

// Every makes the shifts or breaks of a [Member]: the first begins at the first
// of times and ends at the second, the next begins at the third, and so on. The
// whole repeats with the period, unless that is 0.
//
//	staff.Every(24, 9, 17)    // from 9 to 17 each day
//	staff.Every(24, 22, 30)   // nights, from the first evening on
//	staff.Every(24, 0, 6, 22) // nights, of which one is under way at time 0
func Every(period float64, times ...float64) resource.Schedule {
	values := make([]float64, len(times))
	for i := 0; i < len(times); i += 2 {
		values[i] = 1
	}
	return resource.Schedule{Times: slices.Clone(times), Values: values, Period: period}
}

func checkSchedule(s resource.Schedule) error {
	if len(s.Times) == 0 && len(s.Values) == 0 && s.Period == 0 {
		return nil
	}
	return schedule.Table(s).Check(func(v float64) error {
		if v != 0 && v != 1 {
			return fmt.Errorf("a value of %v: a member is one person, so it must be 0 or 1", v)
		}
		return nil
	})
}

// follower applies a schedule to a member.
type follower struct {
	cursor   schedule.Cursor
	entry    queue.Entry
	member   *member
	ofBreaks bool // else of shifts
}

func (m *member) follow(s resource.Schedule, ofBreaks bool) {
	if len(s.Times) == 0 {
		return
	}
	pool := m.pool
	f := &follower{cursor: schedule.Table(s).CursorAt(pool.sim.Now()), member: m, ofBreaks: ofBreaks}
	if f.entry.Owner = f; s.Period > 0 {
		pool.addCycle(s.Times[0], s.Period)
	} else {
		pool.schedules.CountOneOffs(1)
	}
	f.catchUp(pool.sim.Now())
}

func (f *follower) String() string {
	if f.ofBreaks {
		return "breaks of " + f.member.Name
	}
	return "shifts of " + f.member.Name
}

// Fire makes the change that is due, which may have been aligned with one a little earlier.
func (f *follower) Fire() {
	pool := f.member.pool
	if f.cursor.Period == 0 {
		pool.schedules.Progress()
	}
	f.catchUp(f.cursor.Next())
	pool.change.add(f.member)
}

// catchUp applies the latest value that is due by now, and queues the next change.
func (f *follower) catchUp(now float64) {
	m, schedules := f.member, f.member.pool.schedules
	value, due, err := f.cursor.Advance(now)
	switch {
	case err != nil:
		_ = m.pool.check(fmt.Errorf("%v: %w", f, err))
		return
	case due && f.ofBreaks:
		f.setBreak(value == 1, now)
	case due:
		if m.onShift = value == 1; !m.onShift {
			m.breakOwed = 0
		}
	}
	if next := f.cursor.Next(); !math.IsInf(next, 1) {
		// Those who leave go first, so that the capacity has no spike.
		priority := 0
		if leaves := (f.cursor.NextValue() == 1) == f.ofBreaks; leaves {
			priority = -1
		}
		schedules.Add(&f.entry, next, priority)
	} else if f.cursor.Period == 0 {
		schedules.CountOneOffs(-1)
	}
}

func (f *follower) setBreak(due bool, now float64) {
	m := f.member
	if due && !m.breakDue && m.job != nil && m.onShift {
		m.breakOwed = max(m.breakOwed, f.lengthOfBreak(now))
	}
	m.breakDue = due
}

// lengthOfBreak is 0 for one that never ends, since the clock sees to that.
func (f *follower) lengthOfBreak(start float64) float64 {
	ahead := f.cursor
	for range ahead.Times {
		end := ahead.Next()
		if math.IsInf(end, 1) {
			break
		}
		if value, _, _ := ahead.Advance(end); value == 0 {
			return end - start
		}
	}
	return 0
}

// lateBreak is one that a job has put off. Its entry is queued while it lasts.
type lateBreak struct {
	entry  queue.Entry
	member *member
}

func (b *lateBreak) init(m *member) { b.member, b.entry.Owner = m, b }

func (b *lateBreak) begin() {
	m := b.member
	now := m.pool.sim.Now()
	if end := now + m.breakOwed; end > now {
		m.pool.schedules.Add(&b.entry, end, 0)
		b.countOneOff(1)
	}
	m.breakOwed = 0
}

func (b *lateBreak) String() string { return "late break of " + b.member.Name }

func (b *lateBreak) Fire() {
	pool := b.member.pool
	b.countOneOff(-1)
	pool.noteProgress()
	pool.change.add(b.member)
}

// countOneOff keeps a run going for a break that no cycle speaks for.
func (b *lateBreak) countOneOff(change int) {
	if m := b.member; m.Breaks.Period == 0 {
		m.pool.schedules.CountOneOffs(change)
	}
}
