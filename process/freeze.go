package process

import (
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
)

// Interrupt freezes a process that is neither current nor data, or raises its
// level if it is frozen. Its time stands still, and in a line it keeps its
// place but is passed over. To cut a call short instead, see interrupt.Throw.
// It takes no options.
func (p *Process) Interrupt(opts ...Option) error {
	if err := p.world.parse(new(option.Set), "Interrupt", 0, opts); err != nil {
		return err
	}
	if p.endedGenerator() != nil {
		return nil
	}
	if p.status == Data || p.status == Current || p.world.closing {
		return p.forbid("Interrupt")
	}
	r := p.extras()
	p.overlay(func() { r.frozen++ }, 0, false)
	p.report(env.ActionInterrupt, "")
	if r.frozen == 1 {
		p.recheck()
	}
	return nil
}

// Resume undoes one [Process.Interrupt]. After the last, the process has its
// earlier status again, with the time that remained.
// Options: [Priority], [Urgent].
func (p *Process) Resume(opts ...Option) error { return p.resume("Resume", 1, opts) }

// ResumeAll is like [Process.Resume], but undoes all interrupts.
func (p *Process) ResumeAll(opts ...Option) error {
	return p.resume("ResumeAll", p.InterruptLevel(), opts)
}

func (p *Process) resume(call string, levels int, opts []Option) error {
	var o option.Set
	if err := p.world.parse(&o, call, ordering, opts); err != nil {
		return err
	}
	if p.endedGenerator() != nil {
		return nil
	}
	if g := p.family.generator; g != nil && g.options.Has(option.SkipMissed) && p.status == Interrupted && p.activity == holding {
		p.rare.remaining = 0 // it looks at its timetable again
	}
	if p.status != Interrupted {
		return p.world.sim.Fail(fmt.Errorf("%s on %s, which is %v: only an interrupted process can be resumed", call, p, p.status))
	}
	p.overlay(func() { p.rare.frozen -= levels }, modelPriority(o.Priority), o.Has(option.Urgent))
	p.report(env.ActionResume, "")
	if p.rare.frozen == 0 {
		p.recheck()
	}
	return nil
}

// thaw ends an interruption for a caller that will give p a new activity.
func (p *Process) thaw() (wasFrozen bool) {
	if p.status != Interrupted {
		return false
	}
	p.overlay(func() { p.rare.frozen = 0 }, 0, false)
	return true
}
