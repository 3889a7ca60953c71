package process

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
)

// Kernel is the seam for Baton's other packages. It cannot be called from
// outside them, and is not part of the API.
func Kernel(p *Process, _ seal.Key) *kernel { return (*kernel)(p) } //nolint:revive // unexported, to stay out of the API

// kernel adds to the public extension point what preemption, throws and
// signals need, and shortcuts that are equal to it but quicker.
type kernel Process

func (k *kernel) process() *Process { return (*Process)(k) }

// Check makes it a model error if the process is nil or not of sim.
func (k *kernel) Check(sim *env.Env, object string) error {
	switch {
	case k == nil:
		return sim.Fail(errors.New("a call on " + object + " got a nil process"))
	case k.world.sim != sim:
		err := fmt.Errorf("%s and %s belong to different environments", k.process(), object)
		if k.world.current != nil {
			return k.world.sim.Fail(err)
		}
		return sim.Fail(err)
	}
	return nil
}

// Parse is Check, and reads the options of a call.
func (k *kernel) Parse(sim *env.Env, object string, o *option.Set, call string, allowed option.Kind, opts []Option) error {
	if err := k.Check(sim, object); err != nil {
		return err
	}
	return k.world.parse(o, call, allowed, opts)
}

// Block is the function Block, for options that are parsed already.
func (k *kernel) Block(call string, c Case, o *option.Set) error {
	return k.process().waitFor(call, []Case{c}, o)
}

// BlockAny is Select with the options of Block.
func (k *kernel) BlockAny(call string, cases []Case, o *option.Set) (int, error) {
	err := k.process().waitFor(call, cases, o)
	return int(k.chosen), err
}

// Plain reports that the process is running in sim with nothing unusual about
// it. A call without options may then take a shortcut. If it can take effect
// at once, it does so without a Case, and ends with
//
//	if k.Alone() {
//		return nil
//	}
//	k.Pass().Wait()
//	return k.Wake()
//
// If it cannot, it ends likewise with Stand in place of Pass.
func (k *kernel) Plain(sim *env.Env) bool {
	return k != nil && k.process().unencumbered() && k.world.sim == sim
}

// Alone reports that nobody else is due, so that passing would change nothing.
func (k *kernel) Alone() bool {
	k.entry.Priority = 0
	return k.flags == 0 && k.world.queue.Skip()
}

// Pass lets whoever is due run first.
func (k *kernel) Pass() engine.Door {
	p, q := k.process(), k.world.queue
	p.settled = true
	if p.flags == 0 {
		p.status, p.activity = Scheduled, due
		q.AddNow(&p.entry)
	} else {
		p.become(due, p.rightNow())
	}
	return p.depart(q.Next())
}

// Stand has the process request c, without trying it first.
func (k *kernel) Stand(c Case) engine.Door {
	p := k.process()
	t := p.tied()
	t.priority, t.timeout, t.onBehalf = p.priority, noCase, false
	p.status, p.activity, p.flags, p.entry.Priority = Requesting, requesting, inLine, 0
	p.enterCase(c, 0)
	return p.depart(p.world.queue.Next())
}

func (k *kernel) Wake() error { return k.process().wake() }

// Holdings returns what is attached, for the caller to look at only.
func (k *kernel) Holdings() []Holding {
	if k.ties == nil {
		return nil
	}
	return k.ties.holdings
}

// LastHolding returns what was attached last, or nil, and DetachLast detaches that.
func (k *kernel) LastHolding() Holding {
	if held := k.Holdings(); len(held) != 0 {
		return held[len(held)-1]
	}
	return nil
}

func (k *kernel) DetachLast() { k.ties.holdings = k.ties.holdings[:len(k.ties.holdings)-1] }

// Servable reports whether anything may be granted to the process.
func (k *kernel) Servable() bool { return k.status != Interrupted && !k.world.closing }

// Evict stops the process until Restore.
func (k *kernel) Evict(e eviction, restart bool) { k.process().evict(e, restart) }
func (k *kernel) Restore(e eviction)             { k.process().restore(e) }

func (k *kernel) Evicted() bool { return k.flags&evicted != 0 }

// Abort makes the process's call return err. If that has taken effect
// already, its next call does.
func (k *kernel) Abort(err error) { k.process().abort(err, k.process().rightNow()) }

// Overtaken reports whether the running process has an outcome waiting for its
// next call, and Overdue returns it in that call's place.
func (k *kernel) Overtaken() bool { return k.process().overtaken() }

func (k *kernel) Overdue() error { return k.process().takeOverdue() }

// Reckon has a running process that has just evicted itself stop like any victim.
func (k *kernel) Reckon() error {
	p := k.process()
	if p == nil || p.flags&unwinding != 0 {
		return nil
	}
	if p.flags&evicted != 0 {
		p.become(due, p.rightNow())
		p.report(env.ActionEvict, "")
		return p.yield()
	}
	return p.takeOverdue()
}

// Throw aborts the process's call, ahead of all else that is due now.
func (k *kernel) Throw(outcome func(remaining float64) error) {
	t := &throw{target: k.process(), life: k.life, outcome: outcome}
	t.entry.Owner = t
	t.send(false)
}

// InHold reports whether the process is in a hold that is running.
func (k *kernel) InHold() bool {
	return k.activity == holding && k.status == Scheduled && k.runner != nil && !k.settled
}

// Divert ends the process's hold or wait, which then returns what handler does.
func (k *kernel) Divert(handler Func, detail string) { k.process().divert(handler, detail) }

// SetHandler has handler run when the process next wakes.
func (k *kernel) SetHandler(handler Func) { k.process().setHandler(handler) }

// Cases yields what the process is waiting for.
func (k *kernel) Cases(yield func(Case) bool) {
	for i := 0; k.flags&inLine != 0 && i < len(k.ties.entered) && yield(k.ties.entered[i].Case); i++ {
	}
}
