package process

import (
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/queue"
)

// Every blocking call is begin, then a change of activity, and then
//
//	p.depart(next).Wait()
//	return p.wake()
//
// which the hottest calls spell out; see engine.Depart.

// unencumbered reports that p is the caller and that begin would have nothing to do.
func (p *Process) unencumbered() bool { return p.status == Current && p.flags == 0 }

// begin checks that a blocking call may apply to p, and clears the way. own is
// false for a call on another's behalf, which must not suspend.
func (p *Process) begin(call string, o *option.Set) (own bool, err error) {
	if p.unencumbered() {
		return true, nil
	}
	w := p.world
	if w.current != p {
		if p.status == Data || p.status == Current || w.closing {
			return false, p.forbid(call)
		}
		if !o.Has(option.OnBehalf) {
			return false, w.sim.Fail(fmt.Errorf(
				"%s on %s, which is not the running process; use the p of the function that you are in, or pass process.OnBehalf()", call, p))
		}
		p.redirect()
		return false, nil
	}

	if p.flags&halted != 0 {
		p.parkForGood()
	}
	if p.flags&unwinding != 0 {
		return true, p.refuse()
	}
	p.flags &^= failed
	return true, p.takeOverdue()
}

func (p *Process) forbid(call string) error {
	advice := "it cannot be steered while it is running"
	if p.status == Data {
		advice = "it has ended or was never started; check Status, or activate it first"
	}
	return p.world.sim.Fail(fmt.Errorf("%s on %s, which is %v: %s", call, p, p.status, advice))
}

// maxRefusals is how often a process may go on making calls that cannot work
// before it is taken for a loop that ignores errors.
const maxRefusals = 100

// refuse fails a blocking call in a deferred function of a canceled process.
func (p *Process) refuse() error {
	if p.hasBaton() {
		if p.runner.panicking {
			p.unwind() // in case the panic has been recovered since
		}
		p.runner.noteRefusal()
	}
	if p.world.closing {
		return env.ErrClosed
	}
	return ErrCanceled
}

// parkForGood stops the caller after the run has failed. Close unwinds it.
func (p *Process) parkForGood() {
	for p.flags&unwinding == 0 {
		p.become(sleeping, never())
		_ = p.yield()
	}
}

func (p *Process) yield() error {
	p.depart(p.world.queue.Next()).Wait()
	return p.wake()
}

// depart hands the baton to the owner of next, unless that is p.
func (p *Process) depart(next *queue.Entry) engine.Door {
	if next == &p.entry {
		return engine.Door{}
	}
	w := p.world
	successor := runnerOf(next)
	if successor == nil {
		if next = w.admitArrivals(next); next == &p.entry {
			return engine.Door{}
		}
		successor = w.workerFor(next)
	}
	return w.engine.Depart(&p.runner.Worker, successor)
}

// wake returns the result of the call that p is in, once it may run.
func (p *Process) wake() error {
	if p.flags != 0 || p.world.engine.Detoured() {
		return p.wakeCarefully()
	}
	p.takeBaton()
	return nil
}

func (p *Process) takeBaton() {
	p.world.current = p
	p.activity, p.settled = running, false
	p.setStatus(Current)
}

func (p *Process) wakeCarefully() error {
	w := p.world
	for {
		w.engine.Arrive(&p.runner.Worker)
		if p.flags&summoned != 0 {
			if p.answerSummons() {
				return p.refuse()
			}
			continue
		}
		if p.flags&inLine != 0 {
			p.expire()
		}
		if p.flags&evicted == 0 {
			break
		}
		p.depart(w.queue.Next()).Wait()
	}
	p.takeBaton()
	p.report(env.ActionRun, "")

	var err error
	if p.flags&hasOutcome != 0 {
		p.flags &^= hasOutcome
		err, p.rare.outcome = p.rare.outcome, nil
	}
	if p.flags&pestered != 0 {
		return p.attend(err)
	}
	return err
}

// setOutcome decides what the call that the process is in will return.
func (p *Process) setOutcome(err error) {
	p.extras().outcome = err
	p.flags |= hasOutcome | failed
}
