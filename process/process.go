package process

import (
	"math"
	"strconv"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/queue"
)

// Func is what a process does.
type Func = func(p *Process) error

// Process is an actor in a simulation. Make one with [Start] or [New].
type Process struct {
	// What a hold touches comes first, and all pointers before the numbers,
	// which the garbage collector then need not scan.
	runner *runner // nil until its function has begun
	world  *world
	ties   *ties // nil until it first waits or holds something
	rare   *rare
	body   Func
	family *family
	entry  queue.Entry

	status    Status
	activity  activity
	settled   bool // its call has its result, which nothing may overwrite
	generated bool
	flags     flags
	since     float64 // when the status last changed
	length    float64 // of the hold that it is in
	spent     [statusCount]float64

	number         int
	priority       int
	life           uint64 // ranks its activation among all; 0 before the first
	started        float64
	activityOffset float64
	liveIndex      int32
	resets         uint32
	waitSerial     uint32 // tells the Waiters of one call from those of the next
	chosen         int32  // the case that ended its last wait
}

// flags are the reasons for which a process leaves the quick paths.
type flags uint16

const (
	observed   flags = 1 << iota
	failed           // its last call had an outcome
	hasOutcome       // rare.outcome is for the call that it is in
	inLine           // its cases have been entered
	evicted          // rare.evictions is not empty
	pestered         // a handler, throw or outcome is waiting in rare
	summoned         // it is woken to be canceled or located, not to run
	lending          // it is current, but has lent the baton to one that it summoned
	unwinding        // only its deferred functions may run
	halted           // the run has failed
)

// rare is what most processes never need.
type rare struct {
	outcome   error // or, of a data process, what its function returned
	frozen    int
	remaining float64 // until its entry is due, while it is paused
	evictions []eviction
	overdue   error // an outcome for its next call
	throws    []*throw
	handler   Func
	summons   *summons
	doomed    bool   // canceled while lending
	successor func() // activates it again once it is unwound
	end       *event.Event[struct{}]
	mode      string
	capNow    int
}

func (p *Process) extras() *rare {
	if p.rare == nil {
		p.rare = new(rare)
	}
	return p.rare
}

// Env returns the simulation that the process is part of.
func (p *Process) Env() *env.Env { return p.world.sim }

// Now returns the simulated time.
func (p *Process) Now() float64 { return p.world.queue.Now() }

// Name returns the name that the process was given and its number: "ship.0".
func (p *Process) Name() string {
	if p.family.unnumbered {
		return p.family.name
	}
	return p.family.name + "." + strconv.Itoa(p.number)
}

// String returns the name.
func (p *Process) String() string { return p.Name() }

// Number counts the processes of one name, from 0.
func (p *Process) Number() int { return p.number }

// Done reports whether the process has been active and has ended.
func (p *Process) Done() bool { return p.status == Data && p.life != 0 }

// Failed reports whether the last blocking call returned an error, or is a
// request or wait that is frozen. It says nothing of how the process ends.
func (p *Process) Failed() bool {
	return p.flags&failed != 0 || p.status == Interrupted && p.flags&(inLine|evicted) != 0
}

// ScheduledTime returns when the process's hold ends or its wait times out,
// or +Inf if nothing is due.
func (p *Process) ScheduledTime() float64 {
	if !p.entry.Queued() || p.activity == standingBy {
		return math.Inf(1)
	}
	return p.entry.Time
}

// ScheduledPriority returns the priority with which the process was last
// scheduled, which orders it among the entries of its time.
func (p *Process) ScheduledPriority() int { return p.entry.Priority }

// Remaining returns the time until [Process.ScheduledTime]. For an interrupted
// or evicted process it is the time that will remain when it goes on.
func (p *Process) Remaining() float64 {
	if p.paused() {
		return p.rare.remaining
	}
	return p.ScheduledTime() - p.Now()
}

// InterruptLevel returns how many interrupts have not been resumed.
func (p *Process) InterruptLevel() int {
	if p.rare == nil {
		return 0
	}
	return p.rare.frozen
}

// Mode returns the text of the last [Process.SetMode].
func (p *Process) Mode() string {
	if p.rare == nil {
		return ""
	}
	return p.rare.mode
}

// SetMode labels what the process is doing, for traces and for the model's own use.
func (p *Process) SetMode(mode string) {
	p.extras().mode = mode
	p.report(env.ActionMode, mode)
}

// Priority returns the process's [DefaultPriority] in lines, not that of a call.
func (p *Process) Priority() int { return p.priority }

// SetPriority sets the default priority. If the process is waiting, it also
// moves to that priority in every line, keeping its order of arrival.
func (p *Process) SetPriority(priority int) {
	p.priority = priority
	if p.flags&inLine != 0 {
		p.ties.priority = priority
	}
	for _, e := range p.evictions() {
		e.SetPriority(priority)
	}
	p.recheck()
}

// WithCapNow calls fn as if each of the process's calls in it had [CapNow].
// Calls that take no options, such as Env.After, need [env.CapNow].
func (p *Process) WithCapNow(fn func() error) error {
	p.extras().capNow++
	defer func() { p.rare.capNow-- }()
	return fn()
}
