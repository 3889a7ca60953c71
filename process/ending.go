package process

import "github.com/batonsim/baton/env"

// ending is a way for a call to end. The functions below make one for each
// cause, and endCall carries it out.
type ending struct {
	result result // for the call, unless it has one that is settled

	wakes bool // whether the process becomes due; if not, the cause has other plans for it
	at    slot

	// A victim of eviction normally learns the result only when it has its claims back.
	givesUpClaims bool
	staysListed   bool // the cause has it leave the lines later

	action    env.Action // for the trace, if any
	detail    string
	cause     error // in place of detail
	traceLast bool  // after the lines have traced what follows from its leaving
}

// endCall is the one way to end a call, unless it is a hold that runs out. It
// stores the result, reschedules the process, traces that, and leaves the lines.
// Leaving comes last because it can let others in, whose turns are after this one's.
func (p *Process) endCall(e *ending) {
	a := p.live
	c := &a.call
	if !c.result.settled {
		c.result.chosen, c.result.settled = e.result.chosen, e.result.settled
		if e.result.err != nil {
			c.result.err, p.failed, p.careful = e.result.err, true, true
		}
	}
	wasInLine := c.phase == inLine
	if wasInLine {
		p.closeWait()
	}
	if e.wakes {
		p.become(due, e.at)
	}
	if !e.traceLast {
		p.traceEnding(e)
	}
	var lost []eviction
	if e.givesUpClaims {
		lost = p.forgetEvictions()
	}
	if wasInLine && !e.staysListed {
		c.leaveLines()
	}
	for _, claim := range lost {
		claim.Abandon()
	}
	if e.traceLast {
		p.traceEnding(e)
	}
}

// endByCase ends a wait because the case at index has taken effect or failed.
func (p *Process) endByCase(index int32, err error, staysListed bool) {
	c := &p.live.call
	e := ending{result: result{err, index, true}, staysListed: staysListed}
	if c.onBehalf {
		e.result = result{err, noCase, false} // the call that p itself is in has not taken effect
	}
	if c.phase == trying {
		p.closeWait() // wait schedules it, once Try has returned
	} else if e.wakes, e.at, e.action = true, p.rightNow(), env.ActionHonor; err != nil {
		e.action, e.cause = env.ActionAbort, err
	}
	p.endCall(&e)
}

// endByTimeout ends the wait of a process whose entry has come up while it is in line.
func (p *Process) endByTimeout() {
	p.table.current = nil
	a := p.live
	if a.call.timeoutCase == noCase {
		p.endByCase(noCase, ErrTimeout, false)
	} else {
		p.endByCase(a.call.timeoutCase, nil, false)
	}
	if !a.evicted() {
		p.table.queue.Remove(&a.call.entry) // this is its turn already
	}
}

// endByError makes the call that p is in return err. If there is none that
// still can, the next call does.
func (p *Process) endByError(err error, at slot) {
	a := p.live
	if a == nil || a.ending {
		return
	}
	e := ending{result: result{err, noCase, true}, wakes: true, at: at, givesUpClaims: true, action: env.ActionAbort, cause: err, traceLast: true}
	if p.status == Current || a.call.result.settled || a.goroutine == nil {
		p.deferErr(err)
		e.result, e.wakes = a.call.result, a.call.phase == inLine
	}
	p.endCall(&e)
}

// endBySignal ends p's hold or wait, and has it run handler before the call
// returns. It goes ahead of what is due, so that the next signal finds it in the handler.
func (p *Process) endBySignal(handler Func, detail string) {
	p.setHandler(handler)
	p.endCall(&ending{
		result: result{nil, noCase, true}, wakes: true, at: slot{time: p.Now(), urgent: true},
		givesUpClaims: true, action: env.ActionAbort, detail: detail,
	})
}

// endBySteering clears the way for a new activity that another process gives to p.
func (p *Process) endBySteering() {
	p.thaw()
	a := p.live
	e := ending{result: result{chosen: noCase}, givesUpClaims: true}
	if a.call.result.settled && a.evicted() {
		p.deferErr(ErrAborted)
	} else if a.inAnyLine() {
		e.result.err = ErrAborted
	}
	p.endCall(&e)
}

// endForGood takes a process that is ending out of all lines.
func (p *Process) endForGood() {
	if p.live.inAnyLine() {
		p.endCall(&ending{result: result{chosen: noCase}, givesUpClaims: true})
	}
}
