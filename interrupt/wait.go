package interrupt

import (
	"errors"
	"iter"
	"strings"

	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Wait waits for any signal that p has trapped, and returns its handler's result.
// It takes the waiting options except process.Priority.
func Wait(p *process.Process, opts ...process.Option) error {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(p.Env(), "a signal", &o, "Wait", option.Waiting&^option.Priority, opts); err != nil {
		return err
	}
	l, err := ensureListener(p)
	if err != nil {
		return err
	}
	_, err = k.Block("Wait", &o, l)
	return err
}

// A listener is the process.Case of Wait, which trap.deliver ends.

func (l *listener) Try(process.Waiter)     {}
func (l *listener) Enter(process.Waiter)   { l.waiting = true }
func (l *listener) Leave(process.Waiter)   { l.waiting = false }
func (l *listener) Recheck(process.Waiter) {}
func (l *listener) Status() process.Status { return process.Waiting }

func (l *listener) Describe() (string, iter.Seq[*process.Process]) {
	if len(l.traps) == 0 {
		return "a signal, but it has trapped none", nil
	}
	names := make([]string, len(l.traps))
	for i, t := range l.traps {
		names[i] = t.signal.name
	}
	return "signal " + strings.Join(names, " or "), nil
}

// Receiving is the case of process.Select that takes effect when s is sent.
// It needs no trap; if there is one, its handler runs before Select returns.
func Receiving(s *Signal) process.Case { return &receiving{signal: s} }

type receiving struct {
	node   list.Node[*receiving]
	signal *Signal
	waiter process.Waiter
}

func (r *receiving) receive() {
	p := r.waiter.Process()
	k, l := process.Kernel(p, seal.Key{}), listenerOf(p)
	if !r.waiter.Ready() || k.Evicted() || l != nil && l.uninterruptible {
		return
	}
	if l != nil {
		if t := l.trapFor(r.signal); t != nil {
			k.SetHandler(t.handler)
		}
	}
	r.waiter.Honor()
}

func (r *receiving) Try(w process.Waiter) {
	if err := r.signal.check(w.Process()); err != nil {
		w.Fail(err)
	} else if r.node.Listed() {
		w.Fail(r.signal.sim.Fail(errors.New("a signal case is in use by another call; make one for each")))
	}
}

func (r *receiving) Listed(seal.Key) bool { return r.node.Listed() }

func (r *receiving) Enter(w process.Waiter) {
	r.waiter, r.node.Value = w, r
	r.signal.receivers.Insert(&r.node, r.signal.nextKey())
}

func (r *receiving) Leave(process.Waiter)   { r.signal.receivers.Remove(&r.node) }
func (r *receiving) Recheck(process.Waiter) {}
func (r *receiving) Status() process.Status { return process.Waiting }

func (r *receiving) Describe() (string, iter.Seq[*process.Process]) {
	return "signal " + r.signal.name, nil
}
