package process

import (
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/queue"
)

// The state machine. A process has an activity, which says what its call is
// doing, and two things can be laid over that: an interrupt and an eviction.
// The status follows from the three:
//
//	interrupted          Interrupted, and its entry is paused
//	evicted              Requesting, and its entry is paused unless that is a timeout
//	neither              the activity's own
//
// A paused entry is out of the queue, and rare.remaining has its time.

type activity uint8

const (
	idle activity = iota
	running
	holding
	due // scheduled, but not in a hold that a signal could cut
	sleeping
	requesting
	waiting
	standingBy
)

func (p *Process) derivedStatus() Status {
	if p.rare != nil && p.activity > running {
		if p.rare.frozen > 0 {
			return Interrupted
		}
		if p.flags&evicted != 0 {
			return Requesting
		}
	}
	return [...]Status{Data, Current, Scheduled, Scheduled, Passive, Requesting, Waiting, Standby}[p.activity%8]
}

func (p *Process) paused() bool {
	return p.rare != nil && p.activity > running &&
		(p.rare.frozen > 0 || p.flags&evicted != 0 && p.activity != requesting && p.activity != waiting)
}

// setStatus is where every change of status passes.
func (p *Process) setStatus(s Status) {
	now := p.world.queue.Now()
	p.spent[p.status%statusCount] += now - p.since
	p.status, p.since = s, now
}

// slot is where an entry goes in the order of events.
type slot struct {
	time     float64
	priority int
	urgent   bool
}

func never() slot { return slot{time: math.Inf(1)} }

func (p *Process) rightNow() slot { return slot{time: p.Now()} }

// become gives the process a new activity and entry, in place of what it had.
func (p *Process) become(a activity, s slot) {
	if p.entry.Queued() {
		p.world.queue.Remove(&p.entry)
	}
	p.activity, p.entry.Priority = a, s.priority
	if p.paused() {
		p.rare.remaining = s.time - p.Now()
	} else {
		p.enqueue(s)
	}
	p.setStatus(p.derivedStatus())
}

func (p *Process) enqueue(s slot) {
	if p.activity == standingBy {
		p.world.standby(&p.entry)
	} else if s.time <= math.MaxFloat64 {
		p.world.queue.Add(&p.entry, s.time, s.priority, s.urgent)
	}
}

// overlay applies a change to the interrupt level or the evictions, and pauses
// the entry or lets it go on to match.
func (p *Process) overlay(change func(), priority int, urgent bool) {
	was, remaining := p.paused(), p.Remaining()
	change()
	switch is := p.paused(); {
	case is && !was:
		p.rare.remaining = remaining
		p.world.queue.Remove(&p.entry)
	case was && !is:
		p.entry.Priority = priority
		p.enqueue(slot{p.Now() + remaining, priority, urgent})
	}
	p.setStatus(p.derivedStatus())
}

// modelPriority keeps the two extremes for the library's own entries.
func modelPriority(priority int) int { return max(queue.First+1, min(priority, queue.Last-1)) }

// report tells the observers what has become of the process.
func (p *Process) report(action env.Action, detail string) {
	if p.flags&observed != 0 {
		p.emit(action, detail)
	}
}

func (p *Process) emit(action env.Action, detail string) {
	r := env.Record{Kind: env.KindProcess, Action: action, Process: p.Name(), Status: p.status.String(), Detail: detail}
	if at := p.ScheduledTime(); !math.IsInf(at, 1) {
		r.Entry, r.Due, r.Priority = p.entry.Order(), at, p.entry.Priority
	}
	p.world.sim.Emit(r)
}
