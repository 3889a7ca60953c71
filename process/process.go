package process

import (
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
)

// Func is what a process does.
type Func = func(p *Process) error

// Process is an actor in a simulation. Make one with [Start] or [New].
type Process struct {
	// The pointers come first, so that the garbage collector can skip the rest,
	// and what every call needs lies together, from table to times.
	family  *family
	body    Func
	details *details // nil for most
	table   *table
	live    *activation // nil while it is data

	status Status
	// careful turns the shortcuts off. Whoever gives the process something
	// unusual to deal with sets it, and only review clears it.
	careful   bool
	failed    bool // its last call had an outcome
	activated bool // at least once
	generated bool // a generator made it

	waitSerial uint32 // tells the Waiters of one call from those of the next
	times      statusTimes
	number     int
	priority   int
}

// details is what few processes have, and what outlasts an activation.
type details struct {
	result       error // what its function returned
	end          *event.Event[struct{}]
	mode         string
	capNow       int // how many calls of WithCapNow are under way
	lastPriority int // ScheduledPriority, once it has ended
}

func (p *Process) ensureDetails() *details {
	if p.details == nil {
		p.details = new(details)
	}
	return p.details
}

// Env returns the simulation that the process is part of.
func (p *Process) Env() *env.Env { return p.table.sim }

// Now returns the simulated time.
func (p *Process) Now() float64 { return p.table.queue.Now() }

// Name returns the name that the process was given and its number: "ship.0".
func (p *Process) Name() string {
	if a := p.live; a != nil && a.name != "" {
		return a.name
	}
	return (*fixedName)(p).String()
}

// String returns the name.
func (p *Process) String() string { return p.Name() }

// Number counts the processes of one name, from 0.
func (p *Process) Number() int { return p.number }

// Done reports whether the process has been active and has ended.
func (p *Process) Done() bool { return p.status == Data && p.activated }

// Failed reports whether the last blocking call returned an error, or is a
// request or wait that is frozen. It says nothing of how the process ends.
func (p *Process) Failed() bool { return p.failed || p.status == Interrupted && p.live.inAnyLine() }

// ScheduledTime returns when the process's hold ends or its wait times out,
// or +Inf if nothing is due.
func (p *Process) ScheduledTime() float64 {
	if a := p.live; a != nil && a.call.entry.Queued() && a.call.activity != standingBy {
		return a.call.entry.Time
	}
	return math.Inf(1)
}

// ScheduledPriority returns the priority with which the process was last
// scheduled, which orders it among the entries of its time.
func (p *Process) ScheduledPriority() int {
	switch {
	case p.live != nil:
		return p.live.call.entry.Priority
	case p.details != nil:
		return p.details.lastPriority
	}
	return 0
}

// Remaining returns the time until [Process.ScheduledTime]. For an interrupted
// or evicted process it is the time that will remain when it goes on.
func (p *Process) Remaining() float64 {
	if a := p.live; a != nil && a.paused() {
		return a.pause.remaining
	}
	return p.ScheduledTime() - p.Now()
}

// Mode returns the text of the last [Process.SetMode].
func (p *Process) Mode() string {
	if p.details == nil {
		return ""
	}
	return p.details.mode
}

// SetMode labels what the process is doing, for traces and for the model's own use.
func (p *Process) SetMode(mode string) {
	p.ensureDetails().mode = mode
	p.trace(env.ActionMode, mode)
}

// Priority returns the process's [DefaultPriority] in lines, not that of a call.
func (p *Process) Priority() int { return p.priority }

// SetPriority sets the default priority. If the process is waiting, it also
// moves to that priority in every line, keeping its order of arrival.
func (p *Process) SetPriority(priority int) {
	p.priority = priority
	a := p.live
	if a == nil {
		return
	}
	if a.call.phase == inLine {
		a.call.priority = priority
	}
	for _, e := range a.evictions() {
		e.SetPriority(priority)
	}
	a.recheckLines()
}

// WithCapNow calls fn as if each of the process's calls in it had [CapNow].
// Calls that take no options, such as Env.After, need [env.CapNow].
func (p *Process) WithCapNow(fn func() error) error {
	d := p.ensureDetails()
	d.capNow++
	defer func() { d.capNow-- }()
	return fn()
}
