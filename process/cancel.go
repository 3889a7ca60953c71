package process

import (
	"runtime"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/site"
)

// Cancel ends the process before it returns: its call is withdrawn, its
// deferred functions run, and what it holds is released. A recover cannot
// prevent that. On the caller itself Cancel does not return, and on a data
// process it does nothing. It takes no options.
func (p *Process) Cancel(opts ...Option) error {
	w := p.world
	if err := w.parse(new(option.Set), "Cancel", 0, opts); err != nil {
		return err
	}
	if w.closing && w.current == nil {
		return env.ErrClosed
	}
	before := w.failure()
	if w.current == nil {
		w.drive(p.cancel) // keeps a hook's panic from the host
	} else {
		p.cancel()
	}
	if before == nil {
		return w.failure() // a panic in a deferred function
	}
	return nil
}

func (p *Process) cancel() {
	switch {
	case p.status == Data, p.flags&unwinding != 0:
	case p == p.world.current:
		p.unwind()
	case p.flags&lending != 0:
		p.extras().doomed = true // its stack is busy with canceling the caller
	default:
		if p.flags&(inLine|evicted) != 0 {
			p.flags |= failed
		}
		p.flags |= unwinding
		p.thaw()
		p.withdraw()
		p.world.queue.Remove(&p.entry)
		if p.runner == nil {
			p.finish(errWasCanceled)
		} else {
			p.summon(&summons{})
		}
	}
}

// dismiss is cancel for Close. It also ends a process whose cancellation a
// panic has cut short, and then leaves out the hooks that did it.
func (p *Process) dismiss() {
	switch {
	case p.flags&unwinding == 0:
		p.cancel()
	case p.runner == nil:
		p.expel()
	default:
		p.summon(&summons{})
	}
}

// unwind runs the deferred functions of the caller; see runner.bury for the
// rest. Unlike a panic, a Goexit cannot be recovered. But it would wipe out a
// panic that is under way, so then unwind returns, and the panic does the work.
func (p *Process) unwind() {
	p.flags |= unwinding
	if p.runner.panicking = p.world.panicking(); !p.runner.panicking {
		p.runner.canceled = true
		runtime.Goexit()
	}
}

// summons is an errand for which a blocked process gets the baton out of turn.
type summons struct {
	from   *engine.Worker
	locate bool // else unwind
	file   string
	line   int
}

func (p *Process) summon(s *summons) {
	w := p.world
	w.drive(func() {
		// No process being current does not make the caller the root: hooks
		// run on the goroutine of a process that has just ended.
		s.from = w.engine.Holder()
		current := w.current
		lends := current != nil && current.hasBaton()
		if lends {
			current.flags |= lending
		}
		p.extras().summons, p.runner.returnTo = s, s.from
		p.flags |= summoned
		w.engine.Switch(s.from, &p.runner.Worker)
		if w.current = current; lends {
			current.reclaimBaton()
		}
	})
}

func (p *Process) hasBaton() bool {
	return p.runner != nil && &p.runner.Worker == p.world.engine.Holder()
}

func (p *Process) reclaimBaton() {
	p.flags &^= lending
	if p.world.failure() != nil {
		p.flags |= halted
	}
	if p.rare != nil && p.rare.doomed && p.flags&unwinding == 0 {
		p.unwind()
	}
}

func (p *Process) answerSummons() (canceled bool) {
	s := p.rare.summons
	p.rare.summons = nil
	p.flags &^= summoned
	if !s.locate {
		p.takeBaton()
		p.unwind()
		return true
	}
	s.file, s.line = site.Find()
	p.runner.returnTo = nil
	p.world.engine.Switch(&p.runner.Worker, s.from)
	return false
}

// location returns the line at which a process that is not current is blocked.
// Asking its goroutine costs nothing until somebody wants to know.
func (p *Process) location() (file string, line int) {
	if p.hasBaton() { // an observer is asking
		return site.Find()
	}
	if p.runner == nil || p.flags&lending != 0 {
		return "", 0
	}
	s := summons{locate: true}
	p.summon(&s)
	return s.file, s.line
}
