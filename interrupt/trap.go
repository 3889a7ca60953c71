package interrupt

import (
	"errors"
	"slices"

	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Trap subscribes p to signals until it ends or calls [Untrap]. When one cuts a
// call short, p runs handler, which may be nil and may block, and the call
// returns its result: so a hold that was cut short can return nil, and its rest
// is not made up. Handlers nest: a signal cuts a handler's hold too. Trapping
// again replaces the handler.
func Trap(p *process.Process, handler process.Func, signals ...*Signal) error {
	return setTraps(p, signals, func(*listener) process.Func { return handler })
}

// TrapUninterruptible is like [Trap], but p misses all signals while handler
// runs. A [Throw] still reaches it.
func TrapUninterruptible(p *process.Process, handler process.Func, signals ...*Signal) error {
	return setTraps(p, signals, func(l *listener) process.Func {
		if handler == nil {
			return nil
		}
		return func(p *process.Process) error {
			l.uninterruptible = true
			defer func() { l.uninterruptible = false }()
			return handler(p)
		}
	})
}

// Untrap ends p's subscriptions to signals. Those that it has none to are ignored.
func Untrap(p *process.Process, signals ...*Signal) {
	if l := listenerOf(p); l != nil {
		l.drop(func(t *trap) bool { return slices.Contains(signals, t.signal) })
	}
}

func setTraps(p *process.Process, signals []*Signal, handlerFor func(*listener) process.Func) error {
	if len(signals) == 0 {
		return p.Env().Fail(errors.New("a trap needs at least one signal"))
	}
	for _, s := range signals {
		if err := s.check(p); err != nil {
			return err
		}
	}
	l, err := ensureListener(p)
	if err != nil {
		return err
	}
	for _, s := range signals {
		t := l.trapFor(s)
		if t == nil {
			t = &trap{signal: s, listener: l}
			t.node.Value = t
			s.traps.Insert(&t.node, s.nextKey())
			l.traps = append(l.traps, t)
		}
		t.handler = handlerFor(l)
	}
	return nil
}

// listener is what signals know of one process. It is attached to the process,
// and so goes when that ends.
type listener struct {
	process         *process.Process
	traps           []*trap
	uninterruptible bool
	waiting         bool // in Wait
}

func listenerOf(p *process.Process) *listener {
	for _, h := range process.Kernel(p, seal.Key{}).Holdings() {
		if l, ok := h.(*listener); ok {
			return l
		}
	}
	return nil
}

func ensureListener(p *process.Process) (*listener, error) {
	if l := listenerOf(p); l != nil {
		return l, nil
	}
	l := &listener{process: p}
	return l, p.Attach(l)
}

func (l *listener) Relinquish() { l.drop(func(*trap) bool { return true }) }

func (l *listener) drop(unwanted func(*trap) bool) {
	l.traps = slices.DeleteFunc(l.traps, func(t *trap) bool {
		if unwanted(t) {
			t.signal.traps.Remove(&t.node)
		}
		return !t.node.Listed()
	})
}

func (l *listener) trapFor(s *Signal) *trap {
	for _, t := range l.traps {
		if t.signal == s {
			return t
		}
	}
	return nil
}

type trap struct {
	node     list.Node[*trap]
	signal   *Signal
	listener *listener
	handler  process.Func
}

func (t *trap) deliver() {
	if l := t.listener; !l.uninterruptible {
		process.Kernel(l.process, seal.Key{}).Signal(t.signal.name, t.handler, l.waiting)
	}
}
