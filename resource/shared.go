package resource

import (
	"errors"
	"fmt"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/pool"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/internal/share"
	"github.com/batonsim/baton/process"
)

// Shared is a rate that is divided among all who use it at the time, like a
// processor or a network link: the more jobs, the slower each of them.
type Shared struct {
	sim                *env.Env
	name               string
	maxJobs, queueSize float64
	inService          int
	server             share.Server[*job]
	line               line.Line[*job]
	rounds             line.Rounds
	nextEnd            queue.Entry
	planned            float64 // the time of nextEnd, unless a schedule has aligned that with its own
	spare              pool.Pool[job]
	monitor            *sharedMonitor // nil without statistics
	onLeave            []func(Visit)
	log                *history.Log // nil without records
}

// NewShared makes a resource that does rate units of work in a unit of time.
// The rate may be 0. Options: [MaxRate], [MaxJobs], [QueueSize], [NoStats].
func NewShared(sim *env.Env, name string, rate float64, opts ...Option) *Shared {
	s := &Shared{sim: sim, name: name, maxJobs: math.Inf(1), queueSize: math.Inf(1)}
	s.nextEnd.Owner, s.log = (*jobEnd)(s), env.Kernel(sim, seal.Key{}).History()
	maxRate, keepStats, bounded := math.Inf(1), env.Kernel(sim, seal.Key{}).KeepsStats(), false
	for _, o := range opts {
		switch o.kind {
		case optMaxRate:
			if maxRate = o.number; !(maxRate > 0) {
				_ = s.check(fmt.Errorf("a MaxRate of %v: it must be above 0", maxRate))
			}
		case optMaxJobs:
			if s.maxJobs = o.number; s.maxJobs < 1 {
				_ = s.check(fmt.Errorf("a MaxJobs of %v: it must be 1 or more", s.maxJobs))
			}
		case optQueueSize:
			s.queueSize, bounded = o.number, true
			_ = s.check(checkSize("queue size", o.number))
		case optNoStats:
			keepStats = false
		case 0:
		default:
			_ = s.check(errors.New("it takes only the options MaxRate, MaxJobs, QueueSize and NoStats"))
		}
	}
	if bounded && math.IsInf(s.maxJobs, 1) {
		_ = s.check(errors.New("a QueueSize needs MaxJobs, since nobody waits without it"))
	}
	if s.checkRate(rate) != nil {
		rate = 0
	}
	s.server.Init(rate, maxRate)
	if keepStats {
		s.monitor = newSharedMonitor(s)
	}
	s.line.Trace = s.noteLine
	s.traceRate(env.ActionCreate)
	return s
}

// MaxRate is the most that one job gets of a [Shared], as one thread can use
// only one core. What it leaves goes to the others.
func MaxRate(rate float64) Option { return Option{kind: optMaxRate, number: rate} }

// MaxJobs limits the jobs that a [Shared] serves at once. The others wait, by
// priority and then by arrival.
func MaxJobs(n int) Option { return Option{kind: optMaxJobs, number: float64(n)} }

// Weight is a job's claim on a [Shared]: one of weight 2 is served twice as fast
// as one of weight 1, which is the default.
func Weight(weight float64) process.Option {
	return process.Option(option.Number(option.Weight, weight))
}

func (s *Shared) check(err error) error {
	if err == nil {
		return nil
	}
	return s.sim.Fail(fmt.Errorf("resource %s: %w", s.name, err))
}

func (s *Shared) checkRate(rate float64) error {
	if rate >= 0 && rate <= math.MaxFloat64 {
		return nil
	}
	return s.check(fmt.Errorf("a rate of %v: it must be finite and 0 or more", rate))
}

func (s *Shared) closed() bool { return env.Kernel(s.sim, seal.Key{}).Closed() }

// Name returns the name that the resource was made with.
func (s *Shared) Name() string { return s.name }

// String returns the name.
func (s *Shared) String() string { return s.name }

// Rate returns the work that can be done in a unit of time.
func (s *Shared) Rate() float64 { return s.server.Rate() }

// InUse returns the number of jobs in service.
func (s *Shared) InUse() float64 { return float64(s.inService) }

// Queued returns the number of jobs that wait because of [MaxJobs].
func (s *Shared) Queued() float64 { return float64(s.line.Len()) }

// SetRate changes the rate from now on, also for the jobs in service.
func (s *Shared) SetRate(rate float64) error {
	if s.closed() {
		return env.ErrClosed
	}
	if err := s.checkRate(rate); err != nil {
		return err
	}
	s.advance()
	s.server.SetRate(rate)
	s.traceRate(env.ActionResize)
	s.replan()
	return nil
}

// Use waits until work has been done for p. A timeout limits the whole call, and
// like a throw it takes the job out unfinished. With a [QueueSize] the call can
// return process.ErrRejected. Options: [Weight] and the waiting options.
func (s *Shared) Use(p *process.Process, work float64, opts ...process.Option) error {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(s.sim, s.name, &o, "Use", option.Waiting|option.Weight, opts); err != nil {
		return err
	}
	if work < 0 {
		var err error
		if work, err = k.CheckDuration("work", work, &o); err != nil {
			return err
		}
	}
	j := s.spare.Get().init(s, work, &o)
	_, err := k.Block("Use", &o, j)
	if j.state == jobIdle {
		s.spare.Put(j)
	}
	return err
}

// Job is work for a [Shared], as a case of process.Select or process.Block.
// Each call that it is passed to begins the work anew.
type Job interface {
	process.Case
	// Remaining returns the work that is left, or was when the job was taken out.
	Remaining() float64
}

// Using is the case that is a [Shared.Use]. It takes its share while the call
// waits, and takes effect when the work is done. Options: [Weight].
func (s *Shared) Using(work float64, opts ...process.Option) Job {
	var o option.Set
	_ = s.check(option.Parse(&o, "Using", option.Weight, opts))
	return new(job).init(s, work, &o)
}

// advance brings the work up to now. Ends that differ only by rounding fall together.
func (s *Shared) advance() {
	now := s.sim.Now()
	limit := now
	if s.nextEnd.Time == now {
		limit = max(now, s.planned)
	}
	s.server.Advance(now, min(limit+queue.Roundoff(now, 0), math.MaxFloat64))
}

// replan follows a change in the jobs or the rate.
func (s *Shared) replan() {
	if s.rounds.Defer() || s.closed() {
		return
	}
	if s.monitor != nil {
		s.monitor.noteRates(s)
	}
	k, next := env.Kernel(s.sim, seal.Key{}), s.server.Next()
	if !s.nextEnd.Queued() || s.planned != next {
		k.Revoke(&s.nextEnd)
		s.planned, s.nextEnd.Time = next, next
		k.Call(&s.nextEnd, next, 0, false)
	}
}

// offer begins the jobs for which there is room.
func (s *Shared) offer() {
	if !s.rounds.Defer() && !s.closed() {
		s.rounds.Run(s.admit)
		s.replan()
	}
}

func (s *Shared) admit() {
	for s.InUse() < s.maxJobs {
		j := s.line.First()
		if j == nil {
			return
		}
		j.place.Leave(j.place.Waiter)
		j.begin()
	}
}

// jobEnd keeps the scheduler's methods out of Shared's own.
type jobEnd Shared

func (e *jobEnd) String() string { return "end of a job at " + e.name }

func (e *jobEnd) Fire() {
	s := (*Shared)(e)
	s.advance()
	s.rounds.Postpone(func() {
		for done := s.server.Done(); done != nil; done = s.server.Done() {
			j := done.Value
			j.end(true)
			j.place.Waiter.Honor()
		}
	})
	s.offer()
}
