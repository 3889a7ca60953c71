package process

import (
	"fmt"

	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/queue"
)

// The life of a blocking call:
//
//	begin    checks that the process may block
//	         The call then takes up an activity. A hold does so in hold.go, and
//	         a wait in wait.go, where it tries its cases and enters their lines.
//	suspend  hands the baton on
//	endCall  (ending.go) is how anybody ends it; a hold can also just run out
//	wake     returns its result, when the process has the baton again
//
// shortcuts.go has quicker forms of these steps for the commonest calls.

// call is all the state of the blocking call that a process is in.
type call struct {
	entry    queue.Entry // when the process is due: the end of a hold, a timeout, or its turn to return
	activity activity
	phase    phase
	onBehalf bool    // another process made this wait, so its success is not the result
	length   float64 // of a hold
	result   result

	// Of a wait.
	entered     []enteredCase
	priority    int   // in the lines
	timeoutCase int32 // the After that the timeout stands for, or noCase
}

// phase is how far a call has got with its cases.
type phase uint8

const (
	outOfLine phase = iota // it has no cases, or is over
	trying                 // it is asking each if it can take effect at once
	inLine                 // it has entered their lines
)

// result is what a call returns.
type result struct {
	err     error
	chosen  int32 // the case that ended it, or noCase
	settled bool  // nothing may change it any more, or an item or a claim would be lost
}

const noCase = -1

// begin checks that a blocking call may apply to p, and clears the way. own is
// false for a call on another's behalf, which must not suspend.
func (p *Process) begin(name string, o *option.Set) (own bool, err error) {
	if p.canShortcut() {
		return true, nil
	}
	t := p.table
	if t.current != p {
		return false, p.beginOnBehalf(name, o)
	}
	if t.failure() != nil {
		p.sleepUntilClose()
	}
	if p.live.ending {
		return true, p.refuse()
	}
	p.failed = false
	err = p.takeDeferredErr()
	p.review()
	return true, err
}

func (p *Process) beginOnBehalf(name string, o *option.Set) error {
	if err := p.checkSteerable(name); err != nil {
		return err
	}
	if !o.Has(option.OnBehalf) {
		return p.table.sim.Fail(fmt.Errorf(
			"%s on %s, which is not the running process; use the p of the function that you are in, or pass process.OnBehalf()", name, p))
	}
	p.endBySteering()
	return nil
}

// checkSteerable makes it a model error unless p is live and blocked.
func (p *Process) checkSteerable(name string) error {
	advice := "it cannot be steered while it is running"
	if p.status == Data {
		advice = "it has ended or was never started; check Status, or activate it first"
	} else if p.status != Current && !p.table.closing {
		return nil
	}
	return p.table.sim.Fail(fmt.Errorf("%s on %s, which is %v: %s", name, p, p.status, advice))
}

// suspend lets others run until the process is due, and returns its call's result.
func (p *Process) suspend() error {
	if p.table.observed {
		p.live.suspendedAt, p.live.hasSuspended = p.table.env.EndCall(), true
	}
	p.handOver(p.table.queue.Next()).Wait()
	return p.wake()
}

// handOver gives the baton to whoever runs next, which may be p itself. The
// caller must then Wait.
func (p *Process) handOver(next *queue.Entry) engine.Handoff {
	a, t := p.live, p.table
	if next == &a.call.entry {
		return engine.Handoff{}
	}
	if other := begunOwner(next); other != nil {
		return t.engine.Depart(&a.goroutine.Worker, &other.goroutine.Worker)
	}
	successor := t.successor(next)
	if successor == a {
		return engine.Handoff{}
	}
	return t.engine.Depart(&a.goroutine.Worker, t.goroutines.workerFor(successor))
}

// wakeCarefully is wake in full.
func (p *Process) wakeCarefully() error {
	a := p.live
	for {
		if canceled := a.goroutine.arrive(); canceled {
			return p.refuse()
		}
		if a.call.phase == inLine {
			p.endByTimeout() // the only entry that a process in line has
		}
		if !a.evicted() {
			break
		}
		p.handOver(p.table.queue.Next()).Wait() // it learns the result when it has its claims back
	}
	p.takeBaton()
	p.traceRun()

	err := a.call.result.err
	a.call.result.err = nil
	if a.pending.any() {
		err = p.deliverPending(err)
	}
	return err
}

func (p *Process) takeBaton() {
	c := &p.live.call
	p.table.current, c.activity, c.result.settled = p, running, false
	p.setStatus(Current)
}
