package process

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
)

// Start makes a process that runs fn, and schedules it for now. Its name gets
// a number: "ship.0", "ship.1". A mistake in the arguments is reported by the run.
// Options: [At], [Delay], [Priority], [Urgent], [CapNow], [DefaultPriority], [Unnumbered].
func Start(sim *env.Env, name string, fn Func, opts ...Option) *Process {
	w := worldOf(sim)
	if len(opts) == 0 && fn != nil {
		return w.start(w.create(w.family(name), fn, 0))
	}
	var o option.Set
	err := w.parse(&o, "Start", scheduling|naming, opts)
	p := w.create(w.familyFor(name, &o), fn, o.DefaultPriority)
	if err == nil {
		_ = p.activate(&o)
	}
	return p
}

// New makes a data process, which does nothing until it is activated. fn may
// be nil. Options: [DefaultPriority], [Unnumbered].
func New(sim *env.Env, name string, fn Func, opts ...Option) *Process {
	var o option.Set
	w := worldOf(sim)
	_ = w.parse(&o, "New", naming, opts)
	p := w.create(w.familyFor(name, &o), fn, o.DefaultPriority)
	p.report(env.ActionCreate, "")
	return p
}

func (w *world) start(p *Process) *Process {
	if p.flags != 0 || w.closing || w.full() {
		_ = p.launch(p.rightNow())
		return p
	}
	w.list(p)
	p.status, p.activity = Scheduled, due
	w.queue.AddNow(&p.entry)
	return p
}

// Activate schedules the process for now. A data process starts its function
// afresh. Any other gives up what it was doing: a hold returns nil, a request
// or wait returns [ErrAborted], and an interrupt ends. On the caller itself it
// blocks like a hold.
// Options: [At], [Delay], [Priority], [Urgent], [CapNow], [Keep].
func (p *Process) Activate(opts ...Option) error {
	var o option.Set
	if err := p.world.parse(&o, "Activate", scheduling|option.Keep, opts); err != nil {
		return err
	}
	return p.activate(&o)
}

// ActivateWith is like [Process.Activate], but gives the process fn as its
// function. A live process is canceled first, so on the caller it does not return.
// Options: [At], [Delay], [Priority], [Urgent], [CapNow].
func (p *Process) ActivateWith(fn Func, opts ...Option) error {
	var o option.Set
	if err := p.world.parse(&o, "ActivateWith", scheduling, opts); err != nil {
		return err
	}
	if fn == nil {
		return p.world.sim.Fail(errors.New("ActivateWith needs a function, not nil"))
	}
	s, err := p.activationSlot(&o)
	if err != nil {
		return err
	}
	restart := func() error {
		p.body = fn
		return p.launch(s)
	}
	if p.status == Data {
		return restart()
	}
	p.extras().successor = func() { _ = restart() }
	return p.Cancel()
}

func (p *Process) activationSlot(o *option.Set) (slot, error) {
	at, err := p.resolve("activation", o.Has(option.At), o.Time, o)
	return slotFor(at, o), err
}

func (p *Process) activate(o *option.Set) error {
	s, err := p.activationSlot(o)
	switch {
	case err != nil:
		return err
	case p.endedGenerator() != nil && p.family.generator.asleep:
		p.family.generator.asleep = false
		return nil
	case p.status == Data:
		return p.launch(s)
	case p == p.world.current:
		return p.rest("Activate", env.ActionActivate, holding, s, o)
	case p.status == Current:
		return p.forbid("Activate")
	}

	next := due
	if p.activity == holding {
		next, p.length = holding, s.time-p.Now()
	}
	if o.Has(option.Keep) && p.flags&(inLine|evicted) != 0 {
		if p.flags&inLine != 0 {
			next = p.activity
		}
		thawed := p.thaw()
		p.become(next, s)
		p.report(env.ActionActivate, "keep")
		if thawed {
			p.recheck()
		}
		return nil
	}
	p.redirect()
	p.become(next, s)
	p.report(env.ActionActivate, "")
	return nil
}

// launch begins a new life of a data process.
func (p *Process) launch(s slot) error {
	if p.body == nil {
		return p.world.sim.Fail(fmt.Errorf("%s has no function to run; give it one, or call ActivateWith", p))
	}
	if err := p.world.enlist(p); err != nil {
		return err
	}
	if g := p.family.generator; g != nil {
		g.activated = p.Now()
	}
	p.catchUpOnResets()
	p.flags &= observed
	p.settled, p.activityOffset = false, 0
	if r := p.rare; r != nil {
		r.outcome = nil
		if r.end != nil && r.end.Triggered() {
			r.end = nil
		}
	}
	p.become(due, s)
	p.report(env.ActionActivate, "")
	return nil
}
