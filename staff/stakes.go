package staff

import (
	"math"
	"slices"

	"github.com/batonsim/baton/internal/repeat"
	"github.com/batonsim/baton/internal/schedule"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// What a pool tells internal/schedule, which decides from it how long cycles
// keep a run going. All schedules of one period make one cycle, so that a
// request need not go through the members.

type cycle struct {
	schedule.Cycle
	pool *Pool
}

func (pool *Pool) addCycle(start, period float64) {
	i := slices.IndexFunc(pool.cycles, func(c *cycle) bool { return c.Period == period })
	if i < 0 {
		c := &cycle{pool: pool}
		c.Period, c.Stakes, c.NeedsAll = period, c, pool.handsOverWithOthers
		i, pool.cycles = len(pool.cycles), append(pool.cycles, c)
		pool.schedules.AddCycle(&c.Cycle)
		repeat.Note(pool.sim, period)
	}
	pool.cycles[i].Start = max(pool.cycles[i].Start, start)
}

// watchCycles follows anything that may give a change somebody to wake.
func (pool *Pool) watchCycles() {
	for _, c := range pool.cycles {
		pool.schedules.Watch(&c.Cycle)
	}
}

// noteProgress follows any change that the model makes, as opposed to a schedule.
func (pool *Pool) noteProgress() {
	pool.schedules.Progress()
	pool.watchCycles()
}

// CanWake is true if somebody waits for a member who comes and goes, or the end
// of a shift could end a holder's call.
func (c *cycle) CanWake() bool {
	return c.pool.shiftEnd == Drop && c.pool.busy != 0 ||
		slices.ContainsFunc(c.pool.skills, func(s *skill) bool { return s.hasCycles && s.line.First() != nil })
}

// Entangled counts turns because members may take over other jobs in each period.
func (c *cycle) Entangled() (entangled bool, turns int) {
	pool := c.pool
	entangled = len(pool.cycles) > 1 && (pool.queued != 0 || pool.shiftEnd != Overtime && pool.busy != 0)
	if pool.shiftEnd != HandOver || c != pool.cycles[0] {
		return entangled, 1
	}
	for range pool.jobsUnderWay {
		turns++
	}
	return entangled, turns + 1
}

// handsOverWithOthers reports whether a job gets on only while it has both a member and something else.
func (pool *Pool) handsOverWithOthers() bool {
	for j := range pool.jobsUnderWay {
		if pool.shiftEnd == HandOver && j.needsOthers() {
			return true
		}
	}
	return false
}

func (pool *Pool) jobsUnderWay(yield func(*job) bool) {
	for m := range pool.anyone().busy.All() {
		if !yield(m.job) {
			return
		}
	}
	for _, s := range pool.skills {
		for j := range s.line.Backward {
			if j.state == handedOver && !yield(j) {
				return
			}
		}
	}
}

// needsOthers reports whether j's process holds something else, from which it may be evicted too.
func (j *job) needsOthers() bool { return len(process.Kernel(j.process, seal.Key{}).Holdings()) > 1 }

// noteWork keeps the run going for a job that takes many shifts, and so has no
// entry come up until it is done.
func (j *job) noteWork() {
	if p := j.process; !math.IsInf(p.ScheduledTime(), 1) {
		j.skill.pool.schedules.NoteWork(&j.done, j.inWork(p.Remaining()), j.inWork(p.ScheduledTime()), j.needsOthers())
	}
}
