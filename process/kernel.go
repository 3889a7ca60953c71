package process

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
)

// Kernel is the seam for Baton's other packages. It cannot be called from
// outside them, and is not part of the API.
func Kernel(p *Process, _ seal.Key) *kernel { return (*kernel)(p) } //nolint:revive // unexported, to stay out of the API

// kernel adds to the public extension point what preemption, throws and
// signals need. Its shortcuts are in shortcuts.go.
type kernel Process

func (k *kernel) process() *Process { return (*Process)(k) }

// Check makes it a model error if the process is nil or not of sim.
func (k *kernel) Check(sim *env.Env, object string) error {
	switch {
	case k == nil:
		return sim.Fail(errors.New("a call on " + object + " got a nil process"))
	case k.table.sim != sim:
		err := fmt.Errorf("%s and %s belong to different environments", k.process(), object)
		if k.table.current != nil {
			return k.table.sim.Fail(err)
		}
		return sim.Fail(err)
	}
	return nil
}

// Parse is Check, and reads the options of a call.
func (k *kernel) Parse(sim *env.Env, object string, o *option.Set, name string, allowed option.Kind, opts []Option) error {
	if err := k.Check(sim, object); err != nil {
		return err
	}
	return k.table.parse(o, name, allowed, opts)
}

// CheckDuration returns d, or 0 for a negative one that is capped. Any other is a model error.
func (k *kernel) CheckDuration(what string, d float64, o *option.Set) (float64, error) {
	_, err := k.process().resolve(what, false, d, o)
	return max(d, 0), err
}

// Block is Select, with the parsed options of the function Block.
func (k *kernel) Block(name string, o *option.Set, cases ...Case) (chosen int, err error) {
	return k.process().wait(name, o, cases...)
}

// Holdings returns what is attached, for the caller to look at only.
func (k *kernel) Holdings() []Holding {
	if k.live == nil {
		return nil
	}
	return k.live.holdings
}

// Cases yields what the process is waiting for.
func (k *kernel) Cases(yield func(Case) bool) {
	if k.live != nil {
		k.live.call.cases(func(c enteredCase) bool { return yield(c.Case) })
	}
}

// NotifyOnThaw reports whether the process is frozen, and if so has
// place.Thaw called as soon as it no longer is.
func (k *kernel) NotifyOnThaw(place thawer) bool {
	if k.status != Interrupted {
		return false
	}
	k.live.pause.passedOver = append(k.live.pause.passedOver, place)
	return true
}

// Evict stops the process until Restore. The Waiter that it returns is good
// only for standing in a line.
func (k *kernel) Evict(e eviction, restart bool) Waiter {
	k.process().evict(e, restart)
	return Waiter{p: k.process(), index: victim}
}

func (k *kernel) Restore(e eviction) { k.process().restore(e) }

// ChangeSpeed has the hold of an evicted process go on at another speed.
func (k *kernel) ChangeSpeed(from, to float64) {
	if a := k.live; a.call.activity == holding {
		a.pause.remaining, a.call.length = a.pause.remaining*from/to, a.call.length*from/to
	}
}

func (k *kernel) Evicted() bool { return k.live != nil && k.live.evicted() }

// BlockIfEvicted has a running process that has just evicted itself stop like any victim.
func (k *kernel) BlockIfEvicted() error {
	p := k.process()
	switch {
	case p == nil || p.live.ending:
		return nil
	case !p.live.evicted():
		return p.takeDeferredErr()
	}
	p.become(due, p.rightNow())
	p.trace(env.ActionEvict, "")
	return p.suspend()
}

// Abort makes the process's call return err. If that has taken effect
// already, its next call does.
func (k *kernel) Abort(err error) { k.process().endByError(err, k.process().rightNow()) }

// Throw aborts the call of a live process, ahead of all else that is due now.
func (k *kernel) Throw(outcome func(remaining float64) error) {
	t := &throw{target: k.process(), rank: k.live.rank, outcome: outcome}
	t.entry.Owner = t
	t.send(false)
}

// Signal ends the process's hold, or its wait if that is for a signal. The call
// then returns what handler does.
func (k *kernel) Signal(name string, handler Func, expected bool) {
	p, c := k.process(), &k.live.call
	inHold := c.activity == holding && p.status == Scheduled && p.hasBegun() && !c.result.settled
	if inHold || expected && p.status == Waiting {
		p.endBySignal(handler, "signal "+name)
	}
}

// SetHandler has handler run when the process next wakes.
func (k *kernel) SetHandler(handler Func) { k.process().setHandler(handler) }
