package staff

import (
	"fmt"

	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Use requests a member with the skill, has them do work at their speed, and
// releases them. A timeout limits only the wait.
// Options: [Prefer] and the waiting options except process.OnBehalf.
func (pool *Pool) Use(p *process.Process, skill string, work float64, opts ...process.Option) error {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(pool.sim, pool.name, &o, "Use", option.Waiting&^option.OnBehalf|option.Prefer, opts); err != nil {
		return err
	}
	work, err := k.CheckDuration("use", work, &o)
	if err != nil {
		return err
	}
	q := pool.newRequest(skill, opts)
	if _, err := k.Block("Use", &o, q); err != nil {
		return err
	}
	defer q.job.release()
	return q.job.work(work)
}

// Request waits until p has a member with the skill, and returns who that is.
// The empty skill means anyone, and one that nobody has is a model error. A
// process that requests again gets a second member.
// Options: [Prefer] and the waiting options.
func (pool *Pool) Request(p *process.Process, skill string, opts ...process.Option) (Member, error) {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(pool.sim, pool.name, &o, "Request", option.Waiting|option.Prefer, opts); err != nil {
		return Member{}, err
	}
	q := pool.newRequest(skill, opts)
	if _, err := k.Block("Request", &o, q); err != nil || q.job.member == nil { // on another's behalf, it may still wait
		return Member{}, err
	}
	return q.job.member.Member, nil
}

// Requesting is the case of process.Select that is a [Pool.Request].
// [Pool.Held] tells whom it got. Options: [Prefer].
func (pool *Pool) Requesting(skill string, opts ...process.Option) process.Case {
	if err := option.Parse(new(option.Set), "Requesting", option.Prefer, opts); err != nil {
		return pool.mistaken(err)
	}
	return pool.newRequest(skill, opts)
}

// Held returns the member that p has now, and of several the latest. It is the
// zero Member if there is none, as during a handover.
func (pool *Pool) Held(p *process.Process) Member {
	if p != nil {
		if j := pool.latestJob(p); j != nil && j.state == held {
			return j.member.Member
		}
	}
	return Member{}
}

// Work is a hold of work divided by the speed of [Pool.Held]. After a handover
// the rest goes on at the new member's speed, whereas a plain hold keeps its length.
// Options: those of a hold except process.OnBehalf.
func (pool *Pool) Work(p *process.Process, work float64, opts ...process.Option) error {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(pool.sim, pool.name, &o, "Work", option.Priority|option.Urgent|option.CapNow, opts); err != nil {
		return err
	}
	work, err := k.CheckDuration("work", work, &o)
	if err != nil {
		return err
	}
	if j := pool.latestJob(p); j != nil {
		return j.work(work, opts...)
	}
	if p.Status() == process.Current {
		if err := k.BlockIfEvicted(); err != nil { // it was dropped, and has yet to learn of it
			return err
		}
	}
	return pool.check(fmt.Errorf("%s cannot work, since it has no member; call Request first, or Use", p))
}

func (j *job) work(work float64, opts ...process.Option) error {
	was := j.working // in a signal's handler
	j.working = true
	err := j.process.Hold(work/j.member.Speed, opts...)
	j.working = was
	return err
}

// Release gives back all the members that p has here, and its right to a
// handover. It does nothing if there are none, so it can always be deferred.
func (pool *Pool) Release(p *process.Process) {
	if process.Kernel(p, seal.Key{}).Check(pool.sim, pool.name) != nil {
		return
	}
	for j := pool.latestJob(p); j != nil; j = pool.latestJob(p) {
		j.release()
	}
}
