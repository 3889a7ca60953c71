package process

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
)

// Hold lets the duration d pass. An infinite hold never ends by itself.
// Options: [Priority], [Urgent], [CapNow], [OnBehalf].
func (p *Process) Hold(d float64, opts ...Option) error {
	q, end := p.table.queue, p.Now()+d
	if len(opts) != 0 || !p.canHoldQuickly(end) {
		return p.hold(option.Delay, d, opts)
	}
	if q.Leap(end) { // nothing is due before, so it needs no entry
		p.skipHold(end)
		return nil
	}
	p.beginHold(end)
	p.handOver(q.Exchange(&p.live.call.entry, end)).Wait()
	if !p.canWakeQuickly() { // wake, spelled out since it is too large to be inlined
		return p.wakeCarefully()
	}
	p.takeBaton()
	return nil
}

// HoldUntil is like [Process.Hold], but ends at the time t.
func (p *Process) HoldUntil(t float64, opts ...Option) error {
	if len(opts) != 0 || !p.canHoldQuickly(t) {
		return p.hold(option.At, t, opts)
	}
	p.beginHold(t)
	p.handOver(p.table.queue.Exchange(&p.live.call.entry, t)).Wait()
	return p.wake()
}

// hold is the general path of Hold and HoldUntil.
func (p *Process) hold(kind option.Kind, x float64, opts []Option) error {
	var o option.Set
	if err := p.table.parse(&o, "Hold", ordering|option.CapNow|option.OnBehalf, opts); err != nil {
		return err
	}
	end, err := p.resolve("hold", kind == option.At, x, &o)
	if err != nil {
		return err
	}
	return p.blockWithoutLine("Hold", env.ActionHold, holding, slotFor(end, &o), &o)
}

// Passivate puts the process to sleep until it is activated.
// Options: [OnBehalf].
func (p *Process) Passivate(opts ...Option) error {
	var o option.Set
	if err := p.table.parse(&o, "Passivate", option.OnBehalf, opts); err != nil {
		return err
	}
	return p.blockWithoutLine("Passivate", env.ActionPassivate, sleeping, never(), &o)
}

// Standby has the process run again right after the next entry, which lets it
// poll a condition. Options: [OnBehalf].
func (p *Process) Standby(opts ...Option) error {
	var o option.Set
	if err := p.table.parse(&o, "Standby", option.OnBehalf, opts); err != nil {
		return err
	}
	return p.blockWithoutLine("Standby", env.ActionStandby, standingBy, never(), &o)
}

// blockWithoutLine is a hold, a passivation or a standby.
func (p *Process) blockWithoutLine(name string, action env.Action, a activity, s slot, o *option.Set) error {
	if g := p.endedGenerator(); g != nil && o.Has(option.OnBehalf) {
		g.latePause = latePause{asleep: a == sleeping}
		return nil
	}
	own, err := p.begin(name, o)
	if err != nil {
		return err
	}
	if own && p.table.observed {
		p.table.env.BeginCall(name)
	}
	p.live.call.length = s.time - p.Now()
	p.become(a, s)
	p.trace(action, "")
	if !own {
		return nil
	}
	return p.suspend()
}

// resolve checks a time or a duration, and returns the time that it means.
func (p *Process) resolve(what string, absolute bool, x float64, o *option.Set) (float64, error) {
	caller := p.table.current
	capNow := o.Has(option.CapNow) || caller != nil && caller.details != nil && caller.details.capNow > 0
	if absolute {
		return p.table.env.NotPast(what, x, capNow)
	}
	return p.table.env.TimeAfter(what, x, capNow)
}

func slotFor(time float64, o *option.Set) slot {
	return slot{time, modelPriority(o.Priority), o.Has(option.Urgent)}
}
