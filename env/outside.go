package env

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/batonsim/baton/internal/queue"
)

// outside is ordinary Go code that takes turns with the model, under a clock of its own.
// Package simtest provides it. The root goroutine calls its methods between entries.
type outside interface {
	// Settle lets the code come to rest, and reports whether that had any effect on the model.
	Settle() bool
	// Stirred says that posted functions may run before the next call.
	Stirred()
	// Sleep moves the clock towards t, which may be +Inf. It stops early if the code wants
	// something or wake is ready, and returns the time reached. It reports false if the
	// clock was at t already.
	Sleep(t float64, wake <-chan struct{}) (reached float64, slept bool)
	// Running says whose entry runs now, or with nil that the run is over.
	Running(owner fmt.Stringer)
}

func (k *kernel) Outside() outside { return k.outside }

// SetOutside must come before the first run. Time 0 becomes the moment start.
func (k *kernel) SetOutside(o outside, start time.Time) { k.outside, k.start = o, start }

// followOutside reports whether the run may go on to the time due. If not, the
// scheduler must look again.
func (e *Env) followOutside(r *run, due float64) bool {
	if e.pacer.engaged.Load() {
		_ = e.Fail(errors.New("SetSpeed and Pause have no use under simtest, whose clock is the simulation's own"))
		return false
	}
	if e.outside.Settle() || e.alerted.Load() {
		e.stirIfAlerted()
		return false
	}
	if !math.IsInf(due, 1) || !r.openEnded {
		due = min(due, r.until)
	}
	if math.IsInf(due, 1) && (r.single || !e.waitForInput) {
		return true
	}
	reached, slept := e.outside.Sleep(due, e.wake)
	if slept {
		e.queue.AdvanceTo(min(reached, due))
		e.stirIfAlerted()
		return false
	}
	e.alerted.Store(true) // keeps direct handoff off, so that the next entry comes by here too
	return true
}

func (e *Env) stirIfAlerted() {
	if e.alerted.Load() {
		e.outside.Stirred()
	}
}

// tellOutside is called with each entry that is about to run, and with nil at the end of a run.
func (e *Env) tellOutside(entry *queue.Entry) {
	if entry == nil {
		e.outside.Running(nil)
	} else if recycled, ok := entry.Owner.(interface{ Process() fmt.Stringer }); ok {
		e.outside.Running(recycled.Process()) // its name may be needed after it has ended
	} else {
		e.outside.Running(entry.Owner)
	}
}
