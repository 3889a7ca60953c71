package staff

import (
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

// Stats returns the statistics of the pool as a whole, since it was made or
// they were reset. The capacity is the number of members on duty. A job that is
// handed over is served once, and counts as preempted, as one that is dropped does.
func (pool *Pool) Stats() resource.Stats {
	m := pool.monitor
	if m == nil {
		return resource.Stats{Name: pool.name}
	}
	s := resource.Stats{
		Name: pool.name, Wait: m.wait.Summary(), Stay: m.stay.Summary(),
		Abandoned: int64(m.abandoned.Total()), Preempted: int64(m.preempted.Total()),
		QueueLength: m.queued.Summary(), InUse: m.busy.Summary(), Capacity: m.onDuty.Summary(),
	}
	s.Served, s.Utilization = s.Wait.Count, share(s.InUse.Area, s.Capacity.Area)
	if s.StillWaiting = m.waiting; m.waiting != 0 {
		s.WaitSoFar = max(0, pool.sim.Now()-m.arrivals/float64(m.waiting))
	}
	return s
}

// Overtime returns the sum of the members' overtime, over the same time as [Pool.Stats].
func (pool *Pool) Overtime() (total float64) {
	for _, m := range pool.members {
		if m.monitor != nil {
			total += m.monitor.overtime.Summary().Area
		}
	}
	return total
}

// MemberStats describes one member up to now. It is all zeros if statistics are off.
type MemberStats struct {
	Name        string
	Utilization float64 // Busy over OnDuty: 0 if that is 0, and overtime can take it above 1
	Served      int64   // jobs begun or taken over

	OnDuty   float64 // the time in shifts, less breaks
	Busy     float64 // the time with a job
	Overtime float64 // the part of Busy that lay outside the shifts
}

// String returns the figures on one line.
func (s MemberStats) String() string {
	return fmt.Sprintf("%s: utilization %.1f%%, served %d, on duty %.6g, busy %.6g, overtime %.6g",
		s.Name, 100*s.Utilization, s.Served, s.OnDuty, s.Busy, s.Overtime)
}

// MemberStats returns the statistics of each member, in the order given to [New].
func (pool *Pool) MemberStats() []MemberStats {
	all := make([]MemberStats, len(pool.members))
	for i, m := range pool.members {
		s := &all[i]
		if s.Name = m.Name; m.monitor != nil {
			s.OnDuty, s.Busy, s.Overtime = m.monitor.onDuty.Summary().Area, m.monitor.busy.Summary().Area, m.monitor.overtime.Summary().Area
			s.Served, s.Utilization = int64(m.monitor.served.Total()), share(s.Busy, s.OnDuty)
		}
	}
	return all
}

func share(part, whole float64) float64 {
	if whole > 0 {
		return part / whole
	}
	return 0
}

type monitor struct {
	wait, stay           *stats.Tally
	abandoned, preempted *stats.Counter
	queued, busy, onDuty *stats.Level

	waiting  int64   // requests in line
	arrivals float64 // the sum of their times of arrival
}

type memberMonitor struct {
	served                 *stats.Counter
	onDuty, busy, overtime *stats.Level
}

func (pool *Pool) startMonitor() {
	sim := pool.sim
	pool.monitor = &monitor{
		wait: stats.NewTally(sim), stay: stats.NewTally(sim), abandoned: stats.NewCounter(sim), preempted: stats.NewCounter(sim),
		queued: stats.NewLevel(sim, 0), busy: stats.NewLevel(sim, 0), onDuty: stats.NewLevel(sim, pool.Capacity()),
	}
	for _, m := range pool.members {
		m.monitor = &memberMonitor{
			served: stats.NewCounter(sim),
			onDuty: stats.NewLevel(sim, oneIf(m.onDuty)), busy: stats.NewLevel(sim, 0), overtime: stats.NewLevel(sim, 0),
		}
	}
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// counting is false during Close, whose departures are none of the model's.
func (pool *Pool) counting() bool {
	return pool.monitor != nil && !env.Kernel(pool.sim, seal.Key{}).Closed()
}

// count follows any change to m's duty or job.
func (m *member) count() {
	if pool := m.pool; pool.counting() {
		setIfChanged(pool.monitor.busy, pool.InUse())
		setIfChanged(pool.monitor.onDuty, pool.Capacity())
		setIfChanged(m.monitor.busy, oneIf(m.job != nil))
		setIfChanged(m.monitor.onDuty, oneIf(m.onDuty))
		setIfChanged(m.monitor.overtime, oneIf(m.job != nil && !m.onDuty))
	}
}

func setIfChanged(l *stats.Level, value float64) {
	if l.Value() != value {
		l.Set(value)
	}
}

func (m *member) countJob() {
	if m.count(); m.pool.counting() {
		m.monitor.served.Add(1)
	}
}

// countQueue notes that j joins the line (1) or leaves it (-1).
func (pool *Pool) countQueue(j *job, change int64) {
	if !pool.counting() {
		return
	}
	m := pool.monitor
	if m.queued.Set(pool.Queued()); j.state == wanted {
		m.arrivals += float64(float64(change) * j.arrived)
		if m.waiting += change; m.waiting == 0 {
			m.arrivals = 0
		}
	}
}

func (pool *Pool) countService(j *job) {
	if pool.counting() {
		pool.monitor.wait.Add(j.started - j.arrived)
	}
}

func (pool *Pool) countStay(j *job) {
	if pool.counting() {
		pool.monitor.stay.Add(pool.sim.Now() - j.started)
	}
}

func (pool *Pool) countAbandoned() {
	if pool.counting() {
		pool.monitor.abandoned.Add(1)
	}
}

func (pool *Pool) countPreempted() {
	if pool.counting() {
		pool.monitor.preempted.Add(1)
	}
}
