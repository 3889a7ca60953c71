package process

import (
	"iter"
	"slices"

	"github.com/batonsim/baton/env"
)

// eviction is a claim that was taken from a process, which does not run until
// it has that back.
type eviction interface {
	// Abandon gives the claim up for good.
	Abandon()
	SetPriority(priority int)
	// Recheck follows a freeze, a thaw or a change of priority.
	Recheck()
	Describe() (what string, holders iter.Seq[*Process])
}

func (p *Process) evictions() []eviction {
	if p.flags&evicted == 0 {
		return nil
	}
	return slices.Clone(p.rare.evictions)
}

func (p *Process) evict(e eviction, restart bool) {
	r := p.extras()
	p.overlay(func() { r.evictions, p.flags = append(r.evictions, e), p.flags|evicted }, 0, false)
	if restart && p.activity == holding {
		r.remaining = p.length
	}
	p.report(env.ActionEvict, "")
}

// restore ends an eviction, if p still has it.
func (p *Process) restore(e eviction) {
	r := p.rare
	i := slices.Index(r.evictions, e)
	if i < 0 {
		return
	}
	p.overlay(func() {
		if r.evictions = slices.Delete(r.evictions, i, i+1); len(r.evictions) == 0 {
			p.flags &^= evicted
		}
	}, p.entry.Priority, false)
	p.report(env.ActionRestore, "")
}
