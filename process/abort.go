package process

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/queue"
)

// The ways in which others end a process's call early. None of them may undo a
// call that has already taken effect, or its item or claim would be lost: a
// settled call keeps its result, and the news waits for the next one.

// redirect clears the way for a new activity that another process gives to p.
func (p *Process) redirect() {
	p.thaw()
	switch {
	case !p.settled && p.flags&(inLine|evicted) != 0:
		p.setOutcome(ErrAborted)
	case p.flags&evicted != 0:
		p.setOverdue(ErrAborted)
	}
	p.withdraw()
}

// withdraw takes p out of every line, those of victims too.
func (p *Process) withdraw() {
	wasInLine := p.closeWait()
	lost := p.evictions()
	if len(lost) != 0 {
		p.overlay(func() { p.rare.evictions, p.flags = nil, p.flags&^evicted }, 0, false)
	}
	if wasInLine {
		p.leaveLines()
	}
	for _, e := range lost {
		e.Abandon()
	}
}

// abort makes the call that p is in return err, or else its next call.
func (p *Process) abort(err error, s slot) {
	if p.flags&unwinding != 0 {
		return
	}
	if p.status == Current || p.settled || p.runner == nil {
		p.setOverdue(err)
		if p.flags&inLine != 0 {
			p.become(due, s)
		}
		p.withdraw()
	} else {
		p.setOutcome(err)
		p.settled = true
		p.become(due, s)
		p.withdraw()
	}
	if p.flags&observed != 0 {
		p.emit(env.ActionAbort, err.Error())
	}
}

func (p *Process) setOverdue(err error) {
	if r := p.extras(); r.overdue == nil {
		r.overdue = err
	}
	p.flags |= pestered
}

func (p *Process) overtaken() bool { return p.flags&pestered != 0 && p.rare.overdue != nil }

func (p *Process) takeOverdue() error {
	if p.flags&pestered == 0 {
		return nil
	}
	err := p.rare.overdue
	if p.rare.overdue = nil; err != nil {
		p.flags |= failed
	}
	p.notePestering()
	return err
}

func (p *Process) notePestering() {
	if r := p.rare; r.overdue == nil && r.handler == nil && len(r.throws) == 0 {
		p.flags &^= pestered
	}
}

// attend deals with what piled up while p could not be reached. result is that
// of the call that it is returning from.
func (p *Process) attend(result error) error {
	r := p.rare
	for i := len(r.throws) - 1; i >= 0; i-- {
		r.throws[i].send(true) // last first, since each goes ahead of the others
	}
	handler := r.handler
	r.throws, r.handler = nil, nil
	p.notePestering()
	if handler == nil {
		return result
	}
	chosen := p.chosen
	if err := handler(p); err != nil {
		result = err
	}
	p.chosen = chosen
	if p.flags &^= failed; result != nil {
		p.flags |= failed
	}
	return result
}

// divert ends p's hold or wait, and has it run handler before the call returns.
// It goes ahead of what is due, so that the next signal finds it in the handler.
func (p *Process) divert(handler Func, detail string) {
	p.setHandler(handler)
	p.settled = true
	p.become(due, slot{time: p.Now(), urgent: true})
	p.report(env.ActionAbort, detail)
	p.withdraw()
}

func (p *Process) setHandler(handler Func) {
	if handler != nil {
		p.extras().handler = handler
		p.flags |= pestered
	}
}

// throw is the entry that aborts a call on behalf of interrupt.Throw.
type throw struct {
	entry   queue.Entry
	target  *Process
	life    uint64
	outcome func(remaining float64) error
}

func (t *throw) send(urgent bool) {
	w := t.target.world
	w.call(&t.entry, slot{w.queue.Now(), queue.First, urgent})
}

func (t *throw) String() string { return "throw at " + t.target.Name() }

func (t *throw) Fire() {
	p := t.target
	p.world.fired(&t.entry)
	if p.status == Data || p.life != t.life {
		return
	}
	if p.runner != nil && !p.settled && (p.rare == nil || len(p.rare.throws) == 0) {
		p.abort(t.outcome(p.Remaining()), slot{p.Now(), queue.First, true})
		return
	}
	r := p.extras()
	r.throws = append(r.throws, t)
	p.flags |= pestered
	if p.runner != nil && p.Remaining() > 0 {
		// Its call has a result, but it was told to sleep on. Wake it, so
		// that it gets to a call that can be aborted.
		p.become(due, p.rightNow())
		p.report(env.ActionActivate, "")
		if p.closeWait() { // but a victim waits on, or it would go on without its claim
			p.leaveLines()
		}
	}
}
