package env

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/repeat"
	"github.com/batonsim/baton/internal/schedule"
	"github.com/batonsim/baton/stats"
)

// Env is one simulation: its clock, its scheduler and its random streams.
// Make one with [New], and [Env.Close] it when done.
type Env struct {
	queue     queue.Queue
	spares    *engine.Spares // nil unless an experiment lends its own
	next      *queue.Entry   // already taken; runs before anything else
	processes processTable

	settings
	standby    standby
	schedules  schedule.Set
	fairness   fairness
	outside    outside  // nil except under simtest
	lastOwners []string // who ran just before a limit
	lines      lines
	streams    map[string]*rand.Rand
	statsStart float64
	statsEpoch int
	stocks     []stock
	cycles                  //nolint:unused // package repeat reaches it through an interface
	history    *history.Log // nil unless an experiment keeps records

	failure  error
	reported bool // whether a run has returned failure
	closed   bool
	driving  bool // whether the root goroutine exists
	stopped  bool

	// Other goroutines touch only what follows.
	busy     atomic.Bool
	turn     chan struct{} // its one slot is full while a run, Close or Read has the Env
	wake     chan struct{}
	alerted  atomic.Bool
	stopping atomic.Bool
	inbox    inbox
	pacer    pacer
}

// cycles is an alias, so that the embedded field is not exported.
type cycles = repeat.List //nolint:unused // as the field

// New makes a simulation at time 0. A bad option is reported by the first run.
func New(opts ...Option) *Env {
	e := &Env{settings: defaults(), turn: make(chan struct{}, 1), wake: make(chan struct{}, 1)}
	for _, o := range opts {
		if err := e.apply(o); err != nil {
			_ = e.Fail(err)
		}
	}
	e.schedules.Init(&e.queue)
	return e
}

// Now returns the simulated time.
func (e *Env) Now() float64 { return e.queue.Now() }

// Peek returns the time of the next entry, or +Inf if there is none.
func (e *Env) Peek() float64 { return min(e.queue.Peek(), e.schedules.Next()) }

// Entries returns how many entries have run.
func (e *Env) Entries() uint64 {
	total, _ := e.queue.Taken()
	return total
}

// ResetStats ends a warm-up: all statistics that use e as their clock, the
// built-in ones too, start over from now.
func (e *Env) ResetStats() {
	e.statsStart = e.Now()
	e.statsEpoch++
	if e.processes != nil {
		e.processes.ResetStats()
	}
}

// Window returns the span that statistics cover. It makes e a [stats.Clock].
func (e *Env) Window() stats.Window {
	return stats.Window{Start: e.statsStart, Now: e.Now(), Resets: e.statsEpoch}
}
