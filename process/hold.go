package process

import (
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
)

// Hold lets the duration d pass. An infinite hold never ends by itself.
// Options: [Priority], [Urgent], [CapNow], [OnBehalf].
func (p *Process) Hold(d float64, opts ...Option) error {
	q := p.world.queue
	end := q.Now() + d
	if len(opts) != 0 || !p.unencumbered() || !(end > q.Now() && end <= math.MaxFloat64) {
		return p.hold(option.Delay, d, opts)
	}
	if q.Leap(end) {
		p.spent[Scheduled] += end - p.since
		p.since, p.entry.Priority = end, 0
		return nil
	}
	p.status, p.activity, p.length = Scheduled, holding, end-q.Now() // not d: it must round as in rest
	p.depart(q.Exchange(&p.entry, end)).Wait()
	return p.wake()
}

// HoldUntil is like [Process.Hold], but ends at the time t.
func (p *Process) HoldUntil(t float64, opts ...Option) error {
	q := p.world.queue
	if len(opts) != 0 || !p.unencumbered() || !(t > q.Now() && t <= math.MaxFloat64) {
		return p.hold(option.At, t, opts)
	}
	p.status, p.activity, p.length = Scheduled, holding, t-q.Now()
	p.depart(q.Exchange(&p.entry, t)).Wait()
	return p.wake()
}

func (p *Process) hold(kind option.Kind, x float64, opts []Option) error {
	var o option.Set
	if err := p.world.parse(&o, "Hold", ordering|option.CapNow|option.OnBehalf, opts); err != nil {
		return err
	}
	end, err := p.resolve("hold", kind == option.At, x, &o)
	if err != nil {
		return err
	}
	return p.rest("Hold", env.ActionHold, holding, slotFor(end, &o), &o)
}

// Passivate puts the process to sleep until it is activated.
// Options: [OnBehalf].
func (p *Process) Passivate(opts ...Option) error {
	var o option.Set
	if err := p.world.parse(&o, "Passivate", option.OnBehalf, opts); err != nil {
		return err
	}
	return p.rest("Passivate", env.ActionPassivate, sleeping, never(), &o)
}

// Standby has the process run again right after the next entry, which lets it
// poll a condition. Options: [OnBehalf].
func (p *Process) Standby(opts ...Option) error {
	var o option.Set
	if err := p.world.parse(&o, "Standby", option.OnBehalf, opts); err != nil {
		return err
	}
	return p.rest("Standby", env.ActionStandby, standingBy, never(), &o)
}

// rest is a blocking call that stands in no line.
func (p *Process) rest(call string, action env.Action, a activity, s slot, o *option.Set) error {
	if g := p.endedGenerator(); g != nil && o.Has(option.OnBehalf) {
		g.asleep = a == sleeping
		return nil
	}
	own, err := p.begin(call, o)
	if err != nil {
		return err
	}
	p.length = s.time - p.Now()
	p.become(a, s)
	p.report(action, "")
	if !own {
		return nil
	}
	return p.yield()
}

// resolve checks a time or a duration, and returns the time that it means.
func (p *Process) resolve(what string, absolute bool, x float64, o *option.Set) (float64, error) {
	capNow := o.Has(option.CapNow) || p.world.capping()
	if absolute {
		return p.world.notPast(what, x, capNow)
	}
	return p.world.timeAfter(what, x, capNow)
}

func slotFor(time float64, o *option.Set) slot {
	return slot{time, modelPriority(o.Priority), o.Has(option.Urgent)}
}
