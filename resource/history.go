package resource

import (
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// What the records of an experiment are told. Without them there is no log, and no claim has a visit.

// logArrival is called where a claim first counts: in line, served or turned away.
func (r *Resource) logArrival(c *claim) {
	if r.log != nil && c.visit == nil {
		r.openVisit(c)
	}
}

func (r *Resource) openVisit(c *claim) {
	c.visit = r.log.Arrive(process.Kernel(c.process, seal.Key{}).Identity(), r.name, c.amount, r.sim.Now())
}

// logGrant passes the visits of c on to the claim that it was merged into, if any.
func (r *Resource) logGrant(c, merged *claim) {
	r.logArrival(c)
	if c.visit.Start(r.sim.Now()); merged != nil {
		merged.visit, c.visit = merged.visit.Join(c.visit), nil
	}
}

func (r *Resource) logEnd(c *claim, outcome string) {
	if c.visit != nil {
		r.closeVisits(c, outcome)
	}
}

func (r *Resource) closeVisits(c *claim, outcome string) {
	r.log.Leave(c.visit, r.sim.Now(), outcome)
	c.visit = nil
}

func (c *claim) outcome(finished bool) string {
	switch {
	case finished:
		return history.Served
	case c.state == wanted:
		return history.Abandoned
	}
	return history.Preempted
}

func (s *Shared) logArrival(j *job) {
	if s.log != nil && j.visit == nil {
		j.visit = s.log.Arrive(process.Kernel(j.place.Waiter.Process(), seal.Key{}).Identity(), s.name, 1, s.sim.Now())
	}
}

func (s *Shared) logEnd(j *job, outcome string) {
	if s.log != nil {
		s.logArrival(j)
		s.log.Leave(j.visit, s.sim.Now(), outcome)
		j.visit = nil
	}
}
