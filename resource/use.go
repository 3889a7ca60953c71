package resource

import (
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Use requests the resource, holds it for the duration d, and gives it back,
// also if the hold is cut short. What p held before, it keeps. A timeout limits
// only the wait. It takes the options of [Resource.Request] except process.OnBehalf.
func (r *Resource) Use(p *process.Process, d float64, opts ...process.Option) error {
	var o option.Set
	if k := process.Kernel(p, seal.Key{}); len(opts) != 0 || !k.CanShortcut(r.sim) || !(d >= 0) {
		err := k.Parse(r.sim, r.name, &o, "Use", option.Waiting&^option.OnBehalf|option.Amount|preemption, opts)
		if err != nil {
			return err
		}
		if d, err = k.CheckDuration("use", d, &o); err != nil {
			return err
		}
	}
	heldBefore := r.claimOf(p, held) != nil || r.hasMoved && r.movedClaimOf(p) != nil
	if err := r.Request(p, opts...); err != nil {
		return err
	}
	if heldBefore {
		defer r.giveBack(p, amountIn(&o))
	} else {
		defer r.Release(p)
	}
	return p.Hold(d)
}
