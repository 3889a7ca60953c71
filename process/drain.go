package process

import (
	"context"
	"errors"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
)

// Drain ends the generators of sim, and runs until the processes that they
// started have ended, nothing is left to run, or the time until has come, which
// may be +Inf. It returns how many of those processes are still live.
func Drain(ctx context.Context, sim *env.Env, until float64) (left int, err error) {
	if sim == nil {
		return 0, errors.New("baton: Drain needs an environment, not nil")
	}
	t := tableOf(sim)
	// A run of no length makes all the checks of one.
	if err := sim.RunUntil(ctx, min(sim.Now(), until)); err != nil || sim.Stopped() || t.totals.drained() {
		return t.totals.generated, err
	}
	t.draining = true
	defer func() { t.draining = false }()
	for _, p := range t.inOrder() {
		if p.family.generator != nil {
			_ = p.Activate() // it finds that it is too late, and returns
		}
	}
	_, err = env.Kernel(sim, seal.Key{}).RunAndPause(ctx, until) // RunUntil would move the clock when nothing is left
	return t.totals.generated, err
}
