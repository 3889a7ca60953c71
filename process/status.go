package process

import (
	"fmt"
	"math"

	"github.com/batonsim/baton/internal/queue"
)

// The state machine. A live process has an activity, which says what its call
// is doing, and a pause can be laid over that. The status follows:
//
//	interrupted    Interrupted, and its entry is paused
//	evicted        Requesting, and its entry is paused unless that is a timeout
//	neither        the activity's own

// Status is where a process stands in its state machine.
type Status uint8

// The statuses.
const (
	Data        Status = iota // not started, or ended
	Current                   // holding the baton
	Scheduled                 // due at some time
	Passive                   // asleep until it is activated
	Requesting                // in line for a resource, container or store, or evicted
	Waiting                   // for a state, event, process or signal
	Standby                   // due after the next entry, whatever that is
	Interrupted               // frozen until it is resumed

	statusCount = 8
)

var statusNames = [statusCount]string{"data", "current", "scheduled", "passive", "requesting", "waiting", "standby", "interrupted"}

// String returns the status's name in lower case.
func (s Status) String() string {
	if s >= statusCount {
		return fmt.Sprintf("Status(%d)", uint8(s))
	}
	return statusNames[s]
}

// Status returns the process's status.
func (p *Process) Status() Status { return p.status }

type activity uint8

const (
	running activity = iota
	holding
	due // scheduled, but not in a hold that a signal could cut
	sleeping
	requesting
	waiting
	standingBy
)

func (a *activation) status() Status {
	switch {
	case a.call.activity == running:
	case a.frozen():
		return Interrupted
	case a.evicted():
		return Requesting
	}
	return [...]Status{Current, Scheduled, Scheduled, Passive, Requesting, Waiting, Standby}[a.call.activity]
}

// setStatus is where every change of status passes, those of the shortcuts too.
func (p *Process) setStatus(s Status) {
	if now := p.table.queue.Now(); now > p.times.since {
		p.times.book(p.status, now)
	}
	p.status = s
}

// slot is where an entry goes in the order of events.
type slot struct {
	time     float64
	priority int
	urgent   bool
}

func never() slot { return slot{time: math.Inf(1)} }

func (p *Process) rightNow() slot { return slot{time: p.Now()} }

// modelPriority keeps the two extremes for the library's own entries.
func modelPriority(priority int) int { return max(queue.First+1, min(priority, queue.Last-1)) }

// become gives the process a new activity and entry, in place of what it had.
func (p *Process) become(activity activity, s slot) {
	a := p.live
	if a.call.entry.Queued() {
		p.table.queue.Remove(&a.call.entry)
	}
	a.call.activity, a.call.entry.Priority = activity, s.priority
	if a.paused() {
		a.pause.remaining = s.time - p.Now()
	} else {
		p.schedule(s)
	}
	p.setStatus(a.status())
}

func (p *Process) schedule(s slot) {
	if c := &p.live.call; c.activity == standingBy {
		p.table.env.Standby(&c.entry)
	} else if s.time <= math.MaxFloat64 {
		p.table.queue.Add(&c.entry, s.time, s.priority, s.urgent)
	}
}
