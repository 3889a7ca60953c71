package resource

import (
	"cmp"
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Release gives back all that p holds here, and its right to what it was
// evicted from. It does nothing if that is nothing, so it can always be deferred.
func (r *Resource) Release(p *process.Process) {
	if !r.releaseQuickly(p) {
		r.releaseAll(p)
	}
}

func (r *Resource) releaseAll(p *process.Process) {
	k := process.Kernel(p, seal.Key{})
	if k.Check(r.sim, r.name) != nil {
		return
	}
	if sim := env.Kernel(r.sim, seal.Key{}); r.sim.Observed() {
		sim.BeginCall("Release")
		defer sim.EndCall()
	}
	for k.Evicted() {
		c := r.claimOf(p, evicted)
		if c == nil {
			break
		}
		k.Restore(c)
		c.Abandon()
	}
	if c := r.claimOf(p, held); c != nil {
		p.Detach(c)
		r.release(c)
	}
	if c := r.movedClaimOf(p); c != nil {
		c.resource.releaseAll(p)
	}
}

// release ends a claim that is no longer attached to its process.
func (r *Resource) release(c *claim) {
	if c.state == evicted {
		c.Abandon()
		return
	}
	r.removeHolder(c, env.ActionRelease)
	r.endVisit(c, true)
	r.offerAfterChange()
}

// ReleasePart gives back some of what p holds. More than that is a model error.
func (r *Resource) ReleasePart(p *process.Process, amount float64) error {
	c, err := r.mustHold(p, "ReleasePart")
	if err != nil {
		return err
	}
	r = c.resource
	if err := checkAmount(amount); err != nil {
		return r.check(err)
	}
	total := c.total()
	if !total.Covers(amount) {
		return r.check(fmt.Errorf("%s cannot release %v: it holds %v", p, amount, c.amount))
	}
	if !total.Exceeds(amount) {
		p.Detach(c)
		r.release(c)
		return nil
	}
	if r.resize(c, -amount); c.visit != nil {
		c.visit = r.log.LeavePart(c.visit, r.sim.Now(), amount)
	}
	r.noteUse(env.ActionRelease, c, amount)
	r.offerAfterChange()
	return nil
}

func (r *Resource) giveBack(p *process.Process, amount float64) {
	if held := r.Held(p); held > 0 {
		_ = r.ReleasePart(p, min(held, amount))
	}
}

// ReleaseAfter lets p go on at once, while what it held stays in use for the
// duration d, as for cleaning. Nobody can evict it meanwhile.
func (r *Resource) ReleaseAfter(p *process.Process, d float64) error {
	c, err := r.mustHold(p, "ReleaseAfter")
	if err != nil {
		return err
	}
	r = c.resource
	at, err := env.Kernel(r.sim, seal.Key{}).TimeAfter("release delay", d, false)
	if err != nil {
		return err
	}
	p.Detach(c)
	c.state, c.activity = lingering, c.activity+p.Activity()
	r.sim.At(at, func() { r.release(c) })
	return nil
}

// Transfer hands all that from holds here to the live process to, with its
// priority. Nobody in line can slip in between.
func (r *Resource) Transfer(from, to *process.Process) error {
	c, err := r.mustHold(from, "Transfer")
	if err != nil {
		return err
	}
	r = c.resource
	if err := process.Kernel(to, seal.Key{}).Check(r.sim, r.name); err != nil {
		return err
	}
	if to.Status() == process.Data {
		return r.check(fmt.Errorf("%s cannot take over a claim: it is not live", to))
	}
	heir := r.newClaim(demand{to, c.amount, c.priority, c.evictsNobody})
	heir.level, heir.onEvict, heir.activity = c.level, c.onEvict, -to.Activity()
	heir.parts, heir.resized = c.parts, c.resized
	from.Detach(c)
	r.removeHolder(c, env.ActionRelease)
	r.attach(heir)
	r.endVisit(c, true)
	r.offerAfterChange() // the head may be able to evict the new holder
	return nil
}

// mustHold returns a claim of another resource if the request was moved there.
func (r *Resource) mustHold(p *process.Process, call string) (*claim, error) {
	if err := process.Kernel(p, seal.Key{}).Check(r.sim, r.name); err != nil {
		return nil, err
	}
	c := cmp.Or(r.claimOf(p, held), r.movedClaimOf(p))
	if c == nil || c.state != held {
		return nil, r.check(fmt.Errorf("%s by %s, which holds none of it", call, p))
	}
	return c, nil
}
