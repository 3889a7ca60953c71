package process

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
)

// Await waits until ev is delivered, and returns its value or error. After a
// timeout or an interrupt the event is still good to wait for.
// It takes the waiting options except [Priority].
func Await[T any](p *Process, ev *event.Event[T], opts ...Option) (value T, err error) {
	if err := p.await("Await", ev, nil, false, opts); err != nil {
		return value, err
	}
	value, _ = ev.Result()
	return value, nil
}

// Awaiting is the case of [Select] that takes effect when ev is delivered, and
// fails if ev does. For a process, pass its [Process.End].
func Awaiting(ev event.Member) Case { return &awaiting{event: ev} }

func (p *Process) await(call string, ev event.Member, awaited []*Process, private bool, opts []Option) error {
	var o option.Set
	t := p.table
	if err := t.parse(&o, call, option.Waiting&^option.Priority, opts); err != nil {
		return err
	}
	c := t.spareAwaits.Get()
	c.event, c.awaited, c.private = ev, awaited, private
	_, err := p.wait(call, &o, c)
	if !o.Has(option.OnBehalf) {
		c.event, c.awaited = nil, nil
		t.spareAwaits.Put(c)
	}
	return err
}

type awaiting struct {
	event    event.Member
	awaited  []*Process // if the event is their end
	private  bool       // the event is a combination made for this call
	waiter   Waiter
	listener list.Node[func()]
}

func (c *awaiting) Try(w Waiter) {
	ev, sim := event.Kernel(c.event, seal.Key{}), w.p.Env()
	switch {
	case ev == nil:
		w.Fail(sim.Fail(errors.New("the event to wait for is nil")))
	case ev.Env() != sim:
		w.Fail(sim.Fail(fmt.Errorf("%v belongs to another environment", ev)))
	case c.listener.Listed():
		w.Fail(sim.Fail(fmt.Errorf("the case for %v is in use by another call; make one for each", ev)))
	default:
		c.Recheck(w)
	}
}

func (c *awaiting) Listed(seal.Key) bool { return c.listener.Listed() }

func (c *awaiting) Enter(w Waiter) {
	c.waiter = w
	if c.listener.Value == nil {
		c.listener.Value = func() { c.Recheck(c.waiter) }
	}
	event.Kernel(c.event, seal.Key{}).Listen(&c.listener)
}

func (c *awaiting) Leave(Waiter) {
	ev := event.Kernel(c.event, seal.Key{})
	if ev.Unlisten(&c.listener); c.private {
		ev.Discard()
	}
}

func (c *awaiting) Recheck(w Waiter) {
	if ev := event.Kernel(c.event, seal.Key{}); ev.Delivered() {
		if err := ev.Err(); err != nil {
			w.Fail(err)
		} else {
			w.Honor()
		}
	}
}

func (c *awaiting) Status() Status { return Waiting }

func (c *awaiting) Describe() (string, iter.Seq[*Process]) {
	return "event " + c.event.Name(), slices.Values(slices.DeleteFunc(slices.Clone(c.awaited), (*Process).Done))
}
