package env

import (
	"context"
	"fmt"
	"math"

	"github.com/batonsim/baton/internal/queue"
)

// Normally the next entry is simply the queue's next, so a process that blocks
// takes it itself and hands the baton directly to its owner. Anything unusual
// stops that: an error, a stop, input, a standby process, a schedule, a limit or
// the end of the run coming near. The baton then returns to the root goroutine,
// which looks at all of these in nextCarefully.

// schedule is the root goroutine's loop. Callbacks run here and nowhere else,
// so that none is ever on the stack of a process that it cancels.
func (e *Env) schedule(r *run) error {
	for {
		entry := e.next
		if entry != nil {
			e.next = nil
		} else if entry = e.queue.Next(); entry == nil {
			var err error
			if entry, err = e.nextCarefully(r); e.outside != nil {
				e.tellOutside(entry)
			}
			if entry == nil {
				return err
			}
		}
		if entry.Callback {
			e.noteCallback(ActionFire, entry)
		}
		entry.Owner.Fire()
	}
}

// nextCarefully returns the entry to run next, or nil if the run is over.
func (e *Env) nextCarefully(r *run) (*queue.Entry, error) {
	for {
		e.queue.StopDirect()
		e.fairness.yieldNowAndThen(e.Entries())
		e.alerted.Store(false)
		if e.failure == nil {
			e.serveInbox()
		}
		if over, err := e.cutShort(r); over {
			return nil, err
		}
		if turn := e.standby.nextTurn(e); turn != nil {
			return turn, nil
		}
		if r.single && r.progressed {
			return nil, nil
		}

		e.schedules.Align()
		due := e.nextDue(r)
		if e.outside != nil && !e.followOutside(r, due) {
			continue
		}
		if !r.single && !e.keepPace(r, min(due, r.until)) {
			continue
		}
		if due >= r.until {
			e.finish(r)
			return nil, nil
		}
		if !e.withinLimits(due) {
			return nil, nil
		}
		r.progressed = true
		e.standby.wake()
		entry := e.take(due)
		e.noteOwner(entry)
		e.allowDirect(r)
		return entry, nil
	}
}

func (e *Env) cutShort(r *run) (bool, error) {
	if e.failure != nil {
		return true, nil
	}
	if e.stopped = e.stopping.Swap(false); e.stopped {
		return true, nil
	}
	err := r.ctx.Err()
	if err == nil {
		return false, nil
	}
	if cause := context.Cause(r.ctx); cause != err { //nolint:errorlint // identity: was a cause given?
		err = fmt.Errorf("%w: %w", err, cause)
	}
	return true, fmt.Errorf("baton: t=%v: the run was cut short: %w", e.Now(), err)
}

// nextDue is Peek, except that schedules alone do not keep an
// open-ended run going, unless its clock follows the wall's while it waits.
func (e *Env) nextDue(r *run) float64 {
	if e.waitForInput && e.pacer.engaged.Load() {
		return e.Peek()
	}
	if (r.openEnded || math.IsInf(r.until, 1)) && math.IsInf(e.queue.Peek(), 1) && !e.schedules.Needed() {
		return math.Inf(1)
	}
	return e.Peek()
}

func (e *Env) take(due float64) *queue.Entry {
	if e.schedules.Next() == due {
		e.schedules.Promote()
	}
	return e.queue.Take(math.Inf(1))
}

func (e *Env) allowDirect(r *run) {
	horizon := min(r.until, e.schedules.Horizon())
	if r.single || horizon <= e.Now() || e.standby.any() || e.pacer.engaged.Load() {
		return
	}
	e.queue.AllowDirect(horizon, e.Entries()+e.unwatchedEntries())
	if e.alerted.Load() {
		e.queue.StopDirect()
	}
}

// finish ends a run that has nothing more to do before its end.
func (e *Env) finish(r *run) {
	r.paused = !math.IsInf(e.nextDue(&run{openEnded: true}), 1)
	if e.processes != nil && !r.paused {
		e.processes.Rest(e.failOnDeadlock)
		if e.failure != nil {
			return
		}
	}
	if !math.IsInf(r.until, 1) && (r.paused || !r.openEnded) {
		e.queue.AdvanceTo(r.until)
	}
}
