package process

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
)

// Start makes a process that runs fn, and schedules it for now. Its name gets
// a number: "ship.0", "ship.1"; that count keeps memory for each distinct name.
// A mistake in the arguments is reported by the run.
// Options: [At], [Delay], [Priority], [Urgent], [CapNow], [DefaultPriority], [Unnumbered].
func Start(sim *env.Env, name string, fn Func, opts ...Option) *Process {
	t := tableOf(sim)
	if len(opts) == 0 && fn != nil {
		p := t.initialize(new(Process), t.family(name), fn, 0)
		t.startQuickly(p)
		return p
	}
	var o option.Set
	err := t.parse(&o, "Start", scheduling|naming, opts)
	p := t.initialize(new(Process), t.familyFor(name, &o), fn, o.DefaultPriority)
	if err == nil {
		_ = p.activate(&o)
	}
	return p
}

// New makes a data process, which does nothing until it is activated. fn may
// be nil. Options: [DefaultPriority], [Unnumbered].
func New(sim *env.Env, name string, fn Func, opts ...Option) *Process {
	var o option.Set
	t := tableOf(sim)
	_ = t.parse(&o, "New", naming, opts)
	p := t.initialize(new(Process), t.familyFor(name, &o), fn, o.DefaultPriority)
	p.trace(env.ActionCreate, "")
	return p
}

// Activate schedules the process for now. A data process starts its function
// afresh. Any other gives up what it was doing: a hold returns nil, a request
// or wait returns [ErrAborted], and an interrupt ends. On the caller itself it
// blocks like a hold.
// Options: [At], [Delay], [Priority], [Urgent], [CapNow], [Keep].
func (p *Process) Activate(opts ...Option) error {
	var o option.Set
	if err := p.table.parse(&o, "Activate", scheduling|option.Keep, opts); err != nil {
		return err
	}
	return p.activate(&o)
}

// ActivateWith is like [Process.Activate], but gives the process fn as its
// function. A live process is canceled first, so on the caller it does not return.
// Options: [At], [Delay], [Priority], [Urgent], [CapNow].
func (p *Process) ActivateWith(fn Func, opts ...Option) error {
	var o option.Set
	if err := p.table.parse(&o, "ActivateWith", scheduling, opts); err != nil {
		return err
	}
	if fn == nil {
		return p.table.sim.Fail(errors.New("ActivateWith needs a function, not nil"))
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
	p.addPending().restart = func() { _ = restart() }
	return p.Cancel()
}

func (p *Process) activationSlot(o *option.Set) (slot, error) {
	at, err := p.resolve("activation", o.Has(option.At), o.Time, o)
	return slotFor(at, o), err
}

func (p *Process) activate(o *option.Set) error {
	s, err := p.activationSlot(o)
	switch g := p.endedGenerator(); {
	case err != nil:
		return err
	case g != nil && g.latePause != latePause{}:
		g.latePause = latePause{}
		return nil
	case p.status == Data:
		return p.launch(s)
	case p == p.table.current:
		return p.blockWithoutLine("Activate", env.ActionActivate, holding, s, o)
	case p.status == Current:
		return p.checkSteerable("Activate")
	}

	a, next := p.live, due
	if a.call.activity == holding {
		next, a.call.length = holding, s.time-p.Now()
	}
	if o.Has(option.Keep) && a.inAnyLine() {
		if a.call.phase == inLine {
			next = a.call.activity
		}
		thawed := p.thaw()
		p.become(next, s)
		p.trace(env.ActionActivate, "keep")
		if thawed {
			a.recheckLines()
		}
		return nil
	}
	p.endBySteering()
	p.become(next, s)
	p.trace(env.ActionActivate, "")
	return nil
}

// launch begins a new activation of a data process.
func (p *Process) launch(s slot) error {
	t := p.table
	if p.body == nil {
		return t.sim.Fail(fmt.Errorf("%s has no function to run; give it one, or call ActivateWith", p))
	}
	if err := t.checkRoom(); err != nil {
		return err
	}
	if t.add(p); t.observed {
		p.live.name = p.Name()
	}
	if g := p.family.generator; g != nil {
		g.activated = p.Now()
	}
	p.catchUpOnResets()
	p.failed, p.careful, p.times.activityOffset = false, t.observed, 0
	if d := p.details; d != nil {
		if d.result = nil; d.end != nil && d.end.Triggered() {
			d.end = nil
		}
	}
	p.become(due, s)
	p.trace(env.ActionActivate, "")
	return nil
}
