package resource

import (
	"errors"
	"fmt"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/detail"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/stats"
)

// Stats returns the statistics since the resource was made or they were reset.
// Utilization is the share of the rate that was used. InUse and Capacity count
// jobs. A job is served when its work is done, and abandoned if it is taken out
// before, in line or in service.
func (s *Shared) Stats() Stats {
	m := s.monitor
	if m == nil {
		return Stats{Name: s.name}
	}
	all := Stats{
		Name: s.name, Wait: m.wait.Summary(), Stay: m.stay.Summary(),
		Rejected: m.rejected.Summary().Count, Abandoned: m.abandoned.Summary().Count,
		QueueLength: m.queued.Summary(), InUse: m.inService.Summary(), Capacity: m.maxJobs.Summary(),
	}
	all.Served, all.StillWaiting = all.Stay.Count, int64(s.line.Len())
	for j := range s.line.Backward {
		all.WaitSoFar += (s.sim.Now() - j.arrived) / s.Queued()
	}
	if offered := m.offered.Summary().Area; offered > 0 {
		all.Utilization = m.used.Summary().Area / offered
	}
	return all
}

// OnLeave is like [Resource.OnLeave]. A visit's Activity is its time in
// service, less the time for which its process was frozen or evicted.
func (s *Shared) OnLeave(fn func(Visit)) {
	if fn == nil {
		_ = s.check(errors.New("OnLeave needs a function, not nil"))
		return
	}
	s.onLeave = append(s.onLeave, fn)
}

type sharedMonitor struct {
	wait, stay, rejected, abandoned           *stats.Tally
	queued, inService, maxJobs, used, offered *stats.Level
}

func newSharedMonitor(s *Shared) *sharedMonitor {
	sim := s.sim
	return &sharedMonitor{
		wait: stats.NewTally(sim), stay: stats.NewTally(sim), rejected: stats.NewTally(sim), abandoned: stats.NewTally(sim),
		queued: stats.NewLevel(sim, 0), inService: stats.NewLevel(sim, 0), maxJobs: stats.NewLevel(sim, s.maxJobs),
		used: stats.NewLevel(sim, 0), offered: stats.NewLevel(sim, s.Rate()),
	}
}

func (m *sharedMonitor) noteRates(s *Shared) {
	if used := s.server.Used(); used != m.used.Value() {
		m.used.Set(used)
	}
	if s.Rate() != m.offered.Value() {
		m.offered.Set(s.Rate())
	}
}

func (s *Shared) counting() bool { return s.monitor != nil && !s.closed() }

func (s *Shared) noteLine(action env.Action, j *job) {
	if s.counting() {
		s.monitor.queued.Set(s.Queued())
	}
	j.trace(action, "")
}

func (s *Shared) noteBegin(j *job) {
	if s.counting() {
		s.monitor.wait.Add(j.started - j.arrived)
		s.monitor.inService.Set(s.InUse())
	}
	if s.logArrival(j); j.visit != nil {
		j.visit.Start(j.started)
	}
	j.trace(env.ActionGrant, "")
}

func (s *Shared) noteEnd(j *job, finished bool) {
	if m := s.monitor; s.counting() {
		if m.inService.Set(s.InUse()); finished {
			m.stay.Add(s.sim.Now() - j.started)
		} else {
			m.abandoned.Add(1)
		}
	}
	if finished {
		s.logEnd(j, history.Served)
		j.trace(env.ActionRelease, "")
	} else {
		s.logEnd(j, history.Abandoned)
		j.trace(env.ActionRelease, detail.Unfinished)
	}
	s.reportVisit(j, j.started, finished)
}

func (s *Shared) noteRejection(j *job) {
	if s.counting() {
		s.monitor.rejected.Add(1)
	}
	s.logEnd(j, history.Rejected)
	j.trace(env.ActionReject, "")
	s.reportVisit(j, s.sim.Now(), false)
}

func (s *Shared) noteAbandoned(j *job) {
	if s.counting() {
		s.monitor.abandoned.Add(1)
	}
	s.logEnd(j, history.Abandoned)
	s.reportVisit(j, s.sim.Now(), false)
}

func (s *Shared) reportVisit(j *job, waitedUntil float64, finished bool) {
	for i := 0; i < len(s.onLeave) && !s.closed(); i++ {
		s.onLeave[i](Visit{j.place.Waiter.Process(), j.arrived, s.sim.Now(), waitedUntil - j.arrived, j.active, finished})
	}
}

// record describes s as a resource of which each job takes 1.
func (s *Shared) record(action env.Action, text string) env.Record {
	return env.Record{
		Kind: env.KindResource, Action: action, Object: s.name, Detail: text,
		Level: s.InUse(), Capacity: s.maxJobs, Queued: s.Queued(),
	}
}

func (s *Shared) traceRate(action env.Action) {
	if !s.sim.Observed() {
		return
	}
	text := fmt.Sprint(detail.SharedRate, s.Rate())
	if !math.IsInf(s.queueSize, 1) {
		text += fmt.Sprintf(", queue size %v", s.queueSize)
	}
	s.sim.Emit(s.record(action, text))
}
