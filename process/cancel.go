package process

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
)

// Cancel ends the process before it returns: its call is withdrawn, its
// deferred functions run, and what it holds is released. A recover cannot
// prevent that. On the caller itself Cancel does not return, and on a data
// process it does nothing. It takes no options.
func (p *Process) Cancel(opts ...Option) error {
	t := p.table
	if err := t.parse(new(option.Set), "Cancel", 0, opts); err != nil {
		return err
	}
	if t.closing && t.current == nil {
		return env.ErrClosed
	}
	before := t.failure()
	if t.current == nil {
		t.env.Drive(p.cancel) // keeps a hook's panic from the host
	} else {
		p.cancel()
	}
	if before == nil {
		return t.failure() // a panic in a deferred function
	}
	return nil
}

func (p *Process) cancel() {
	switch a := p.live; {
	case a == nil || a.ending:
	case p == p.table.current:
		a.goroutine.unwind()
	case a.goroutine != nil && a.goroutine.cancelingOther:
		a.goroutine.cancelPending = true
	default:
		p.failed, p.careful, a.ending = p.failed || a.inAnyLine(), true, true
		p.thaw()
		p.endForGood()
		p.table.queue.Remove(&a.call.entry)
		if a.goroutine == nil {
			p.finish(errWasCanceled)
		} else {
			a.goroutine.wakeOutOfTurn(&errand{})
		}
	}
}

// cancelForClose also ends a process whose cancellation a panic has cut short,
// and then leaves out the hooks that did it.
func (p *Process) cancelForClose() {
	switch a := p.live; {
	case a == nil || !a.ending:
		p.cancel()
	case a.goroutine == nil:
		p.table.remove(p)
	default:
		a.goroutine.wakeOutOfTurn(&errand{})
	}
}

// refuse fails a blocking call in a deferred function of a canceled process.
func (p *Process) refuse() error {
	if g := p.live.goroutine; p.hasBaton() {
		if g.inPanic {
			g.unwind() // in case the panic has been recovered since
		}
		g.countRefusal()
	}
	if p.table.closing {
		return env.ErrClosed
	}
	return ErrCanceled
}

func (p *Process) hasBaton() bool {
	return p.hasBegun() && &p.live.goroutine.Worker == p.table.engine.Holder()
}
