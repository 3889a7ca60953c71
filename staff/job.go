package staff

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/schedule"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// job follows one request from the line to a member and, if it is handed over,
// back to the line.
type job struct {
	skill     *skill
	process   *process.Process
	preferred *member
	member    *member // who has it, or last had it
	state     jobState
	priority  int
	serial    int64
	place     line.Place[*job]

	arrived, started float64
	working          bool // its process is in Work, so its hold follows the member's speed
	done             schedule.Work
	visit            *history.Visit // nil without records
}

type jobState uint8

const (
	wanted jobState = iota
	held
	handedOver // and in line for another member
	gone
)

func (j *job) key() list.Key { return list.Key{Rank: j.priority, Order: j.serial} }

func (j *job) enqueue() {
	pool := j.skill.pool
	pool.queued++
	pool.countQueue(j, 1)
	j.place.Join(&j.skill.line, j.key())
	pool.watchCycles()
}

func (j *job) dequeue() {
	pool := j.skill.pool
	pool.queued--
	pool.countQueue(j, -1)
	j.place.Leave(j.place.Waiter)
}

// serve gives m to a job that is in no line, and lets its process go on.
func (j *job) serve(m *member) {
	if j.state == handedOver {
		j.takeOver(m)
		return
	}
	j.state, j.started = held, j.process.Now()
	_ = j.process.Attach(j) // it is live, since it waits
	if m.pool.countService(j); j.visit != nil {
		j.visit.Start(j.started)
	}
	m.take(j)
	j.place.Waiter.Honor()
}

// SetPriority moves a job that is in line.
func (j *job) SetPriority(priority int) {
	j.priority = priority
	j.place.Rerank(priority)
}

// Recheck follows a freeze, a thaw or a change of priority.
func (j *job) Recheck() {
	j.skill.pool.noteProgress()
	j.skill.review()
	j.skill.pool.offer()
}

// release ends a job, whether it has a member or waits for the next.
func (j *job) release() {
	switch j.state {
	case held:
		j.process.Detach(j)
		j.Relinquish()
	case handedOver:
		process.Kernel(j.process, seal.Key{}).Restore(j)
		j.Abandon()
	}
}

// Relinquish is release for a job that is no longer attached to its process.
func (j *job) Relinquish() {
	if j.state != held {
		return
	}
	pool := j.skill.pool
	j.end(history.Served)
	pool.countStay(j)
	j.member.leaveJob(env.ActionRelease)
	pool.noteProgress()
	pool.offer()
}

func (j *job) end(outcome string) {
	if j.state = gone; j.visit != nil {
		j.skill.pool.log.Leave(j.visit, j.process.Now(), outcome)
	}
}

// latestJob returns the last that p was granted here and still has, or nil.
func (pool *Pool) latestJob(p *process.Process) *job {
	holdings := process.Kernel(p, seal.Key{}).Holdings()
	for i := len(holdings) - 1; i >= 0; i-- {
		if j, ok := holdings[i].(*job); ok && j.skill.pool == pool {
			return j
		}
	}
	return nil
}
