package process

import (
	"fmt"

	"github.com/batonsim/baton/stats"
)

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

// String returns the status's name in lower case.
func (s Status) String() string {
	if s >= statusCount {
		return fmt.Sprintf("Status(%d)", uint8(s))
	}
	return [statusCount]string{"data", "current", "scheduled", "passive", "requesting", "waiting", "standby", "interrupted"}[s]
}

// Status returns the process's status.
func (p *Process) Status() Status { return p.status }

// TimePerStatus returns how long the process has had each status, up to now,
// since it was made or statistics were reset. It prints as a histogram.
func (p *Process) TimePerStatus() stats.Shares[Status] {
	p.catchUpOnResets()
	shares := make(stats.Shares[Status], statusCount)
	for s := range Status(statusCount) {
		shares[s] = stats.Share[Status]{Value: s, Time: p.timeIn(s)}
	}
	return shares
}

// Activity returns the time that the process has spent in holds since its
// function last started.
func (p *Process) Activity() float64 {
	if p.runner == nil {
		return p.activityOffset
	}
	return p.activityOffset + p.timeIn(Scheduled)
}

func (p *Process) timeIn(s Status) float64 {
	if s == p.status {
		return p.spent[s] + (p.world.queue.Now() - p.since)
	}
	return p.spent[s]
}

// catchUpOnResets is called for every live process at a reset. The world does
// not know its data processes, so they catch up when they are next used.
func (p *Process) catchUpOnResets() {
	w := p.world
	if p.resets == w.resets {
		return
	}
	if p.runner != nil {
		p.activityOffset += p.timeIn(Scheduled)
	}
	// Stalls and joins need since as it is, so its lead on the reset is taken off.
	p.resets, p.spent = w.resets, [statusCount]float64{}
	p.spent[p.status] = p.since - w.sim.Window().Start
}
