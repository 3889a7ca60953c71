package resource

import (
	"errors"
	"fmt"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/stats"
)

// Stats describes a resource up to now. It is all zeros if statistics are off.
type Stats struct {
	Name        string
	Utilization float64 // the time integral of InUse over that of Capacity: 0 if that is 0 or infinite, and a cut can take it above 1

	Served    int64 // requests granted
	Rejected  int64 // turned away or displaced, victims too
	Abandoned int64 // left the line unserved: timed out, aborted, or another case won
	Preempted int64 // evictions

	Wait stats.Summary // from request to grant, of those served
	Stay stats.Summary // from grant to release

	// Wait leaves out the requests that are still in line, which may well be
	// the longest. These are their number, and their mean wait up to now.
	StillWaiting int64
	WaitSoFar    float64

	QueueLength, InUse, Capacity stats.LevelSummary // in amounts
}

// String is a short report.
func (s Stats) String() string {
	report := fmt.Sprintf(`%s: utilization %.1f%%, served %d, rejected %d, abandoned %d, preempted %d
  wait          %v
  stay          %v
  queue length  %v
  in use        %v`,
		s.Name, 100*s.Utilization, s.Served, s.Rejected, s.Abandoned, s.Preempted, s.Wait, s.Stay, s.QueueLength, s.InUse)
	if s.StillWaiting != 0 {
		report += fmt.Sprintf("\n  still waiting %d, for %.4g so far on average", s.StillWaiting, s.WaitSoFar)
	}
	return report
}

// Stats returns the statistics since the resource was made or they were reset.
func (r *Resource) Stats() Stats {
	m := r.monitor
	if m == nil {
		return Stats{Name: r.name}
	}
	s := Stats{
		Name: r.name, Wait: m.wait.Summary(), Stay: m.stay.Summary(),
		Rejected: m.rejected.Summary().Count, Abandoned: m.abandoned.Summary().Count, Preempted: m.preempted.Summary().Count,
		QueueLength: m.queued.Summary(), InUse: m.inUse.Summary(), Capacity: m.capacity.Summary(),
	}
	s.Served = s.Wait.Count
	if s.StillWaiting = m.waiting; m.waiting != 0 {
		s.WaitSoFar = max(0, r.sim.Now()-m.arrivals/float64(m.waiting))
	}
	s.setUtilization()
	return s
}

func (s *Stats) setUtilization() {
	if offered := s.Capacity.Area; offered > 0 && !math.IsInf(offered, 1) {
		s.Utilization = s.InUse.Area / offered
	}
}

type monitor struct {
	wait, stay, rejected, abandoned, preempted *stats.Tally
	queued, inUse, capacity                    *stats.Level

	waiting  int64   // requests in line
	arrivals float64 // the sum of their times of arrival
	parts    []part  // in the totals of groups
}

func newMonitor(r *Resource) *monitor {
	clock := env.Kernel(r.sim, seal.Key{})
	return &monitor{
		wait: stats.NewTally(clock), stay: stats.NewTally(clock),
		rejected: stats.NewTally(clock), abandoned: stats.NewTally(clock), preempted: stats.NewTally(clock),
		queued: stats.NewLevel(clock, 0), inUse: stats.NewLevel(clock, 0), capacity: stats.NewLevel(clock, r.capacity),
	}
}

// Visit is the record of one process at one resource.
type Visit struct {
	Process    *process.Process
	Start, End float64 // when it asked, and when it left
	Wait       float64 // until it was first served, or left
	Activity   float64 // time spent in holds while it had the claim
	Finished   bool    // whether it released the claim, rather than never getting it or losing it
}

// OnLeave has fn called whenever a process leaves the resource or its line
// for good. Call it before the first request. fn must not change the model.
func (r *Resource) OnLeave(fn func(Visit)) {
	if fn == nil {
		_ = r.check(errors.New("OnLeave needs a function, not nil"))
		return
	}
	r.onLeave = append(r.onLeave, fn)
}

// closed is true during Close too, whose departures are none of the model's.
func (r *Resource) closed() bool { return env.Kernel(r.sim, seal.Key{}).Closed() }

// counting reports whether the statistics are to follow a change.
func (r *Resource) counting() bool { return r.monitor != nil && !r.closed() }

func (r *Resource) countService(c *claim) {
	c.waited = r.sim.Now() - c.arrived
	if r.monitor != nil {
		r.monitor.wait.Add(c.waited)
	}
	if r.onLeave != nil {
		c.activity = -c.process.Activity()
	}
}

// countQueue notes that c joins the line (1) or leaves it (-1).
func (r *Resource) countQueue(c *claim, change int64) {
	switch {
	case !r.counting():
		return
	case c.state == wanted:
		r.monitor.countRequest(c, change, r.Queued())
	default:
		r.monitor.queued.Set(r.Queued())
	}
	if r.monitor.parts != nil {
		r.updateTotals()
	}
}

func (m *monitor) countRequest(c *claim, change int64, queued float64) {
	m.queued.Set(queued)
	m.arrivals += float64(float64(change) * c.arrived)
	if m.waiting += change; m.waiting == 0 {
		m.arrivals = 0
	}
}

func (r *Resource) noteUse(action env.Action, c *claim, amount float64) {
	if r.counting() {
		if r.monitor.inUse.Set(r.InUse()); r.monitor.parts != nil {
			r.updateTotals()
		}
	}
	r.trace(action, c, amount)
}

func (r *Resource) endUnserved(c *claim, rejected bool) {
	if r.counting() && !rejected {
		r.monitor.abandoned.Add(c.amount)
	}
	r.endVisit(c, false)
}

// endVisit is the last that happens to a claim.
func (r *Resource) endVisit(c *claim, finished bool) {
	if finished && r.counting() {
		r.monitor.stay.Add(r.sim.Now() - c.arrived - c.waited)
	}
	if r.onLeave != nil && !r.closed() {
		r.reportVisit(c, finished)
	}
	if c.visit != nil {
		r.closeVisits(c, c.outcome(finished))
	}
	r.recycle(c)
}

func (r *Resource) reportVisit(c *claim, finished bool) {
	now := r.sim.Now()
	visit := Visit{c.process, c.arrived, now, c.waited, c.activity, finished}
	if c.state == wanted {
		visit.Wait = now - c.arrived
	} else if c.state != lingering {
		visit.Activity += c.process.Activity()
	}
	for _, fn := range r.onLeave {
		fn(visit)
	}
}
