package process

import (
	"fmt"
	"math"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
)

// pause is what stops the clock of one process: interrupts and evictions.
type pause struct {
	interrupts int
	evictions  []eviction
	remaining  float64  // until its entry is due; that is out of the queue meanwhile
	passedOver []thawer // the places in line that have been set aside while it is frozen
}

// eviction is a claim that was taken from a process, which does not run until
// it has that back.
type eviction interface {
	obstacle
	// Abandon gives the claim up for good.
	Abandon()
	SetPriority(priority int)
	// Recheck follows a freeze, a thaw or a change of priority.
	Recheck()
}

type thawer interface{ Thaw() }

func (a *activation) frozen() bool  { return a.pause != nil && a.pause.interrupts > 0 }
func (a *activation) evicted() bool { return a.pause != nil && len(a.pause.evictions) != 0 }

// paused reports whether the entry is out of the queue. A victim's timeout runs on.
func (a *activation) paused() bool {
	activity := a.call.activity
	return a.pause != nil && activity != running && (a.frozen() || a.evicted() && activity != requesting && activity != waiting)
}

// evictions returns a copy, since dealing with one can change the others.
func (a *activation) evictions() []eviction {
	if a.pause == nil {
		return nil
	}
	return slices.Clone(a.pause.evictions)
}

// changePause applies change, and stops the entry or lets it go on to match,
// then in the given order among its equals.
func (p *Process) changePause(priority int, urgent bool, change func(*pause)) {
	a := p.live
	if a.pause == nil {
		a.pause = new(pause)
	}
	was, remaining := a.paused(), p.Remaining()
	change(a.pause)
	switch is := a.paused(); {
	case is && !was:
		a.pause.remaining = remaining
		p.table.queue.Remove(&a.call.entry)
	case was && !is:
		a.call.entry.Priority = priority
		p.schedule(slot{p.Now() + remaining, priority, urgent})
	}
	p.careful = true
	p.setStatus(a.status())
	for c := range a.call.cases {
		if work, ok := c.Case.(working); ok {
			work.SetStopped(seal.Key{}, a.frozen() || a.evicted())
		}
	}
	if !a.frozen() {
		for _, place := range a.pause.passedOver {
			place.Thaw()
		}
		a.pause.passedOver = nil
	}
}

// Interrupt freezes a process that is neither current nor data, or raises its
// level if it is frozen. Its time stands still, and in a line it keeps its
// place but is passed over. To cut a call short instead, see interrupt.Throw.
// It takes no options.
func (p *Process) Interrupt(opts ...Option) error {
	if err := p.table.parse(new(option.Set), "Interrupt", 0, opts); err != nil {
		return err
	}
	if g := p.endedGenerator(); g != nil {
		g.latePause.interrupts++
		return nil
	}
	if err := p.checkSteerable("Interrupt"); err != nil {
		return err
	}
	p.changePause(0, false, func(s *pause) { s.interrupts++ })
	p.trace(env.ActionInterrupt, "")
	if p.InterruptLevel() == 1 {
		p.live.recheckLines()
	}
	return nil
}

// InterruptLevel returns how many interrupts have not been resumed.
func (p *Process) InterruptLevel() int {
	if p.live == nil || p.live.pause == nil {
		return 0
	}
	return p.live.pause.interrupts
}

// Resume undoes one [Process.Interrupt]. After the last, the process has its
// earlier status again, with the time that remained.
// Options: [Priority], [Urgent].
func (p *Process) Resume(opts ...Option) error { return p.resume("Resume", 1, opts) }

// ResumeAll is like [Process.Resume], but undoes all interrupts.
func (p *Process) ResumeAll(opts ...Option) error {
	return p.resume("ResumeAll", math.MaxInt, opts)
}

func (p *Process) resume(name string, levels int, opts []Option) error {
	var o option.Set
	if err := p.table.parse(&o, name, ordering, opts); err != nil {
		return err
	}
	if g := p.endedGenerator(); g != nil {
		g.latePause.interrupts -= min(levels, g.latePause.interrupts)
		return nil
	}
	if p.status != Interrupted {
		return p.table.sim.Fail(fmt.Errorf("%s on %s, which is %v: only an interrupted process can be resumed", name, p, p.status))
	}
	a := p.live
	if g := p.family.generator; g != nil && g.skipsMissed() && a.call.activity == holding {
		a.pause.remaining = 0 // it looks at its timetable again
	}
	p.changePause(modelPriority(o.Priority), o.Has(option.Urgent), func(s *pause) { s.interrupts -= min(levels, s.interrupts) })
	p.trace(env.ActionResume, "")
	if !a.frozen() {
		a.recheckLines()
	}
	return nil
}

// thaw ends an interruption for a caller that will give p a new activity.
func (p *Process) thaw() (wasFrozen bool) {
	if wasFrozen = p.status == Interrupted; wasFrozen {
		p.changePause(0, false, func(s *pause) { s.interrupts = 0 })
	}
	return wasFrozen
}

func (p *Process) evict(e eviction, restart bool) {
	p.changePause(0, false, func(s *pause) { s.evictions = append(s.evictions, e) })
	if a := p.live; restart && a.call.activity == holding {
		a.pause.remaining = a.call.length
	}
	p.trace(env.ActionEvict, "")
}

// restore ends an eviction, if p still has it.
func (p *Process) restore(e eviction) {
	a := p.live
	if i := slices.Index(a.pause.evictions, e); i >= 0 {
		p.changePause(a.call.entry.Priority, false, func(s *pause) { s.evictions = slices.Delete(s.evictions, i, i+1) })
		p.trace(env.ActionRestore, "")
	}
}

// forgetEvictions lets p go on without what it lost, and returns that.
func (p *Process) forgetEvictions() (lost []eviction) {
	if p.live.evicted() {
		p.changePause(0, false, func(s *pause) { lost, s.evictions = s.evictions, nil })
	}
	return lost
}
