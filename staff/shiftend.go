package staff

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// DroppedError is the outcome of a job that outlasts a shift under [Drop]. It
// wraps process.ErrRejected, so a process that returns it is unfinished, not failed.
type DroppedError struct {
	Pool   *Pool
	Member string
	// Remaining is the work that was left of [Pool.Use] or [Pool.Work]. Of any
	// other call it is the time that was left, which may be +Inf.
	Remaining float64
}

// Error says whose shift ended.
func (e *DroppedError) Error() string {
	return fmt.Sprintf("dropped by %s of %s at the end of the shift", e.Member, e.Pool.name)
}

// Unwrap returns process.ErrRejected.
func (e *DroppedError) Unwrap() error { return process.ErrRejected }

// shiftChange completes the changes that the schedules make at one instant. It
// waits for all of them, so that the policy chooses among all who come on duty.
type shiftChange struct {
	pool        *Pool
	first, last step // ahead of the model's entries at that instant, and behind them
	changed     []*member
	leaving     []*member // off duty, with a job that may yet end at this instant
}

type step struct {
	entry queue.Entry
	pool  *Pool
	run   func()
}

func (c *shiftChange) init(pool *Pool) {
	c.pool, c.first, c.last = pool, step{pool: pool, run: c.begin}, step{pool: pool, run: c.end}
	c.first.entry.Owner, c.last.entry.Owner = &c.first, &c.last
}

func (s *step) String() string { return "change of shift at " + s.pool.name }

func (s *step) Fire() {
	s.pool.schedules.Discount()
	s.run()
	s.pool.offer()
}

func (s *step) schedule(priority int) {
	if sim := s.pool.sim; !s.entry.Queued() {
		env.Kernel(sim, seal.Key{}).Call(&s.entry, sim.Now(), priority, false)
	}
}

// add follows a change that the clock has made to m.
func (c *shiftChange) add(m *member) {
	m.updateDuty()
	if !m.changed && (m.onDuty && m.job == nil && !m.idle || m.mustLeaveJob()) {
		m.changed, c.changed = true, append(c.changed, m)
		c.first.schedule(queue.First)
	}
}

func (m *member) mustLeaveJob() bool {
	return m.job != nil && !m.onShift && m.pool.shiftEnd != Overtime
}

// outlastsNow reports that j's process is not going to run at this instant.
func (j *job) outlastsNow() bool {
	p := j.process
	return p.Remaining() > 0 && (p.Status() == process.Scheduled || process.Kernel(p, seal.Key{}).Evicted())
}

// begin takes away the jobs that are sure to go on, so that they are in line
// when the next shift takes its first.
func (c *shiftChange) begin() {
	slices.SortFunc(c.changed, func(a, b *member) int { return cmp.Compare(a.index, b.index) })
	c.pool.serving = true // no offer until all are listed
	for _, m := range c.changed {
		switch m.changed = false; {
		case !m.mustLeaveJob():
			m.listAsIdle()
		case m.job.outlastsNow():
			m.job.cutShort()
		default:
			c.leaving = append(c.leaving, m)
			c.last.schedule(queue.Last)
		}
	}
	c.pool.serving, c.changed = false, c.changed[:0]
}

func (c *shiftChange) end() {
	c.pool.serving = true
	for _, m := range c.leaving {
		if m.mustLeaveJob() {
			m.job.cutShort()
		}
	}
	c.pool.serving, c.leaving = false, c.leaving[:0]
}

// cutShort takes a job from a member whose shift is over.
func (j *job) cutShort() {
	m, pool, k := j.member, j.skill.pool, process.Kernel(j.process, seal.Key{})
	pool.countPreempted()
	m.leaveJob(env.ActionPreempt)
	if pool.shiftEnd == Drop {
		j.end(history.Preempted)
		j.process.Detach(j)
		pool.schedules.Progress()
		k.Abort(&DroppedError{Pool: pool, Member: m.Name, Remaining: j.inWork(j.process.Remaining())})
		return
	}
	j.noteWork()
	j.state = handedOver
	j.place.Waiter = k.Evict(j, false)
	j.enqueue()
	j.skill.review()
}

// inWork converts a time to the work that is done in it, if j's hold follows a speed.
func (j *job) inWork(time float64) float64 {
	if j.working {
		return float64(time * j.member.Speed)
	}
	return time
}

func (j *job) takeOver(m *member) {
	k := process.Kernel(j.process, seal.Key{})
	if j.working && m.Speed != j.member.Speed {
		k.ChangeSpeed(j.member.Speed, m.Speed)
	}
	j.state = held
	m.take(j)
	k.Restore(j)
}

// Abandon gives up a handover, whose process has been told to move on.
func (j *job) Abandon() {
	if j.state == handedOver {
		j.dequeue()
		j.end(history.Preempted)
		j.process.Detach(j)
		j.skill.pool.noteProgress()
	}
}

func (j *job) Describe() (string, iter.Seq[*process.Process]) {
	return j.skill.description + ", to take over from " + j.member.Name, j.skill.holders
}

func (j *job) HolderSets(seal.Key) iter.Seq2[fmt.Stringer, iter.Seq[*process.Process]] {
	return j.skill.holderSets
}
