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
	if offered := s.Capacity.Area; offered > 0 && !math.IsInf(offered, 1) {
		s.Utilization = s.InUse.Area / offered
	}
	return s
}

type monitor struct {
	wait, stay, rejected, abandoned, preempted *stats.Tally
	queued, inUse, capacity                    *stats.Level

	waiting  int64   // requests in line
	arrivals float64 // the sum of their times of arrival
}

// countWaiting notes that a request has joined the line (1) or left it (-1).
func (m *monitor) countWaiting(change int64, arrived float64) {
	m.arrivals += float64(float64(change) * arrived)
	if m.waiting += change; m.waiting == 0 {
		m.arrivals = 0
	}
}

func newMonitor(r *Resource) *monitor {
	sim := r.sim
	return &monitor{
		wait: stats.NewTally(sim), stay: stats.NewTally(sim),
		rejected: stats.NewTally(sim), abandoned: stats.NewTally(sim), preempted: stats.NewTally(sim),
		queued: stats.NewLevel(sim, 0), inUse: stats.NewLevel(sim, 0), capacity: stats.NewLevel(sim, r.capacity),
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
	r.onLeave, r.watched = append(r.onLeave, fn), true
}

// closed is true during Close too, whose departures are none of the model's.
func (r *Resource) closed() bool { return env.Kernel(r.sim, seal.Key{}).Closed() }

func (r *Resource) noteService(c *claim) {
	c.waited = r.sim.Now() - c.arrived
	if r.monitor != nil {
		r.monitor.wait.Add(c.waited)
	}
	if r.onLeave != nil {
		c.activity = -c.process.Activity()
	}
}

// endVisit is the last that happens to a claim.
func (r *Resource) endVisit(c *claim, finished bool) {
	if r.watched && !r.closed() {
		r.noteDeparture(c, finished)
	}
	r.recycle(c)
}

func (r *Resource) noteDeparture(c *claim, finished bool) {
	now := r.sim.Now()
	if finished && r.monitor != nil {
		r.monitor.stay.Add(now - c.arrived - c.waited)
	}
	if r.onLeave == nil {
		return
	}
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

func (r *Resource) noteUse(action env.Action, c *claim, amount float64) {
	if r.watched {
		r.reportUse(action, c, amount)
	}
}

func (r *Resource) reportUse(action env.Action, c *claim, amount float64) {
	if r.monitor != nil && !r.closed() {
		r.monitor.inUse.Set(r.InUse())
	}
	r.note(action, c, amount)
}

func (r *Resource) noteQueue(action env.Action, c *claim) {
	if r.watched {
		r.reportQueue(action, c)
	}
}

func (r *Resource) reportQueue(action env.Action, c *claim) {
	if r.monitor != nil && !r.closed() {
		r.monitor.queued.Set(r.Queued())
		if c.state == wanted && action == env.ActionEnqueue {
			r.monitor.countWaiting(1, c.arrived)
		} else if c.state == wanted {
			r.monitor.countWaiting(-1, c.arrived)
		}
	}
	r.note(action, c, c.amount)
}

func (r *Resource) note(action env.Action, c *claim, amount float64) {
	if r.sim.Observed() {
		r.emit(action, c, amount)
	}
}

func (r *Resource) emit(action env.Action, c *claim, amount float64) {
	record := env.Record{
		Kind: env.KindResource, Action: action, Object: r.name,
		Amount: amount, Level: r.InUse(), Capacity: r.capacity, Queued: r.Queued(),
	}
	if c != nil {
		record.Process, record.Priority = c.process.Name(), c.priority
		if action == env.ActionEnqueue && c.node.In(&r.victims) {
			record.Detail = "evicted"
		}
	} else if !math.IsInf(r.queueSize, 1) {
		record.Detail = fmt.Sprintf("queue size %v", r.queueSize)
	}
	r.sim.Emit(record)
}
