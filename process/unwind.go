package process

import (
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/site"
)

// Go cannot stop a goroutine from outside. So one whose process is canceled gets
// the baton out of turn, and unwinds its own stack.

// unwinding is how far a goroutine has got with an abrupt end.
type unwinding struct {
	cancelingOther bool // it has lent the baton, so it cannot be woken
	cancelPending  bool // it was canceled meanwhile
	canceled       bool // the Goexit that unwinds it is the library's
	modelExited    bool // it was canceled in a deferred function of the model's own Goexit
	inPanic        bool // it was canceled in a deferred function of a panic
	processEnded   bool // endUnwoundProcess got to its end
	clean          bool // serve returned
	refusals       int  // calls that failed while it was being unwound
}

// errand is what a blocked goroutine is woken for out of turn.
type errand struct {
	from   *engine.Worker
	locate bool // else unwind
	file   string
	line   int
}

// wakeOutOfTurn has g do e, and returns when it has.
func (g *goroutine) wakeOutOfTurn(e *errand) {
	t := g.pool.table
	t.env.Drive(func() {
		// No process being current does not make the caller the root: hooks
		// run on the goroutine of a process that has just ended.
		e.from = t.engine.Holder()
		caller := t.current
		lends := caller != nil && caller.hasBaton()
		if lends {
			caller.live.goroutine.cancelingOther, caller.careful = true, true
		}
		g.errand, g.exitTo, g.process.careful = e, e.from, true
		t.engine.Switch(e.from, &g.Worker)
		if t.current = caller; lends {
			lender := caller.live.goroutine
			if lender.cancelingOther = false; lender.cancelPending && !caller.live.ending {
				lender.unwind()
			}
		}
	})
}

// arrive follows each wait for the baton, and does the errands that come first.
// It returns true only if unwind returns.
func (g *goroutine) arrive() (canceled bool) {
	g.pool.engine.Arrive(&g.Worker)
	for g.errand != nil {
		e := g.errand
		if g.errand = nil; !e.locate {
			g.process.takeBaton()
			g.unwind()
			return true
		}
		e.file, e.line = site.Find()
		g.exitTo = nil
		g.pool.engine.Switch(&g.Worker, e.from)
	}
	return false
}

// unwind runs the deferred functions of the caller, down to endUnwoundProcess.
// Unlike a panic, a Goexit cannot be recovered. But it would wipe out a panic
// that is under way, so then unwind returns, and the panic does the work.
func (g *goroutine) unwind() {
	g.process.live.ending, g.process.careful = true, true
	stack := g.pool.callers()
	if g.inPanic = slices.Contains(stack, deferredByPanic()); !g.inPanic {
		g.modelExited = g.modelExited || !g.canceled && slices.Contains(stack, deferredByGoexit())
		g.canceled = true
		runtime.Goexit()
	}
}

// endUnwoundProcess is deferred, and ends the process after a cancellation, a
// panic or the model's own Goexit.
func (g *goroutine) endUnwoundProcess() {
	if g.clean {
		return
	}
	result := errWasCanceled
	if recovered := recover(); recovered != nil || !g.canceled || g.modelExited || modelCalledGoexit() {
		result = g.pool.table.env.Crash(recovered)
	}
	if g.process != nil {
		g.process.finish(result)
	}
	g.processEnded = true
}

const (
	// maxRefusals is how often a process may go on making calls that cannot work
	// before it is taken for a loop that ignores errors.
	maxRefusals = 100
	// maxAbandoned is how many deferred functions of one process may be abandoned
	// before it is taken for one that defers itself again and again.
	maxAbandoned = 1000
)

// countRefusal counts a call that failed in a deferred function of a canceled
// process, and breaks a loop that ignores such errors.
func (g *goroutine) countRefusal() {
	k := g.pool.table.env
	switch g.refusals++; {
	case g.refusals > maxRefusals*maxAbandoned:
		// Going on would overflow the stack, and end the host.
		k.Record(k.Locate(errors.New("its deferred functions keep deferring more, so it cannot be ended and its goroutine is lost; " +
			"restart a process in a loop, not from a deferred function")))
		g.pool.engine.Strand(&g.Worker, g.retire())
	case g.refusals%maxRefusals == 0:
		if slices.Contains(g.pool.callers(), deferredByPanic()) {
			k.Record(k.Locate(fmt.Errorf("%w, whose value is lost because a deferred function ignores the errors of its calls", env.ErrPanic)))
		}
		g.canceled = true
		runtime.Goexit() // abandons this deferred function; the others still run
	}
}
