package staff

import (
	"errors"
	"fmt"
	"iter"

	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// request is the process.Case behind every way to ask for a member.
type request struct {
	pool      *Pool
	skill     *skill
	preferred *member
	mistake   error

	job    *job // of the latest call that it served or stood in line for
	inLine bool
}

func (pool *Pool) newRequest(skill string, opts []process.Option) *request {
	name := option.LastText(opts, option.Prefer)
	q := &request{pool: pool, skill: pool.bySkill[skill], preferred: pool.byName[name]}
	switch {
	case q.skill == nil:
		return pool.mistaken(pool.unknownSkill(skill))
	case q.preferred == nil && name != "":
		return pool.mistaken(fmt.Errorf("nobody is called %q, so they cannot be preferred", name))
	}
	return q
}

func (pool *Pool) mistaken(err error) *request {
	return &request{pool: pool, skill: pool.anyone(), mistake: pool.check(err)}
}

func (q *request) Status() process.Status { return process.Requesting }

func (q *request) Try(w process.Waiter) {
	if err := q.check(w.Process()); err != nil {
		w.Fail(err)
	} else if q.skill.idle.Len() != 0 { // so nobody waits for this skill
		j := q.newJob(w)
		j.serve(q.skill.choose(j))
	}
}

func (q *request) check(p *process.Process) error {
	switch {
	case q.mistake != nil:
		return q.mistake
	case q.inLine:
		return q.pool.check(errors.New("a request case is in use by another call; make one for each"))
	}
	return process.Kernel(p, seal.Key{}).Check(q.pool.sim, q.pool.name)
}

func (q *request) newJob(w process.Waiter) *job {
	j := &job{
		skill: q.skill, process: w.Process(), preferred: q.preferred,
		priority: w.Priority(), serial: q.pool.nextSerial(), arrived: q.pool.sim.Now(),
	}
	j.place.Init(&q.skill.line, j)
	j.place.Waiter, q.job = w, j
	if log := q.pool.log; log != nil {
		j.visit = log.Arrive(process.Kernel(j.process, seal.Key{}).Identity(), q.pool.name, 1, j.arrived)
	}
	return j
}

func (q *request) Listed(seal.Key) bool { return q.inLine }

func (q *request) Enter(w process.Waiter) {
	q.inLine = true
	q.newJob(w).enqueue()
	q.pool.noteProgress()
}

// Leave needs no offer, since a request holds up nobody who could be served.
func (q *request) Leave(process.Waiter) {
	q.inLine = false
	q.pool.schedules.Progress()
	if j := q.job; j.state == wanted {
		j.dequeue()
		j.end(history.Abandoned)
		q.pool.countAbandoned()
	}
}

func (q *request) Recheck(w process.Waiter) {
	q.job.SetPriority(w.Priority())
	q.job.Recheck()
}

// Revoke undoes the grant to a process that lost a claim for good before it could run.
func (q *request) Revoke(*process.Process) { q.job.release() }

func (q *request) Describe() (string, iter.Seq[*process.Process]) {
	return q.skill.description, q.skill.holders
}

func (q *request) HolderSets(seal.Key) iter.Seq2[fmt.Stringer, iter.Seq[*process.Process]] {
	return q.skill.holderSets
}

// WaitsAt lets an experiment find the line that a run has left.
func (q *request) WaitsAt(seal.Key) interface{ Stats() resource.Stats } { return q.pool }
