package experiment

import (
	"context"
	"fmt"

	"github.com/batonsim/baton/process"
)

// longestDrain, as a multiple of Until, ends a model that keeps someone for ever while other things go on.
const longestDrain = 100

// drain goes on from the end of a run until those whom the generators started have ended.
func (r *Replication) drain(ctx context.Context) error {
	end := r.sim.Now() * longestDrain
	for {
		t := min(r.nextSample(end), end)
		left, err := process.Drain(ctx, r.sim, t)
		switch {
		case err != nil:
			return err
		case left == 0:
			r.drained = true
			return nil
		case t == end && r.sim.Now() == end:
			r.Note(fmt.Sprintf("the drain was given up at %d times until, with processes that had not ended; "+
				"they are missing from the figures, and averages over time cover all that time", longestDrain))
			return nil
		case r.sim.Now() < t || r.sim.Stopped():
			r.Note("the drain left processes that never end, since the model stopped or had nothing more to run; they are missing from the figures")
			return nil
		}
		r.takeSamples(t, end)
	}
}
