package experiment

import (
	"context"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
)

// sampler looks at a model at regular times. The run is paused for that, and
// nothing is scheduled, so neither results nor traces show a sampler.
type sampler struct {
	origin float64 // is added to each time; take may change it
	step   float64
	next   int // the multiple of step that is due
	stride int // what is added to next; take may change it
	take   func(k int)
}

// sampleEvery has take called at each time k × step, from 0, before anything
// that is due at that time has run.
func (r *Replication) sampleEvery(step float64, take func(k int)) *sampler {
	s := &sampler{step: step, stride: 1, take: take}
	r.samplers = append(r.samplers, s)
	return s
}

// due allows for rounding, by which the last sample of a run would fall just after its end.
func (s *sampler) due(end float64) float64 {
	t := s.origin + float64(float64(s.next)*s.step)
	if t > end && t <= end*(1+1e-12) {
		return end
	}
	return t
}

// runUntil is [env.Env.RunUntil] with a pause for each sample. The end may be +Inf.
func (r *Replication) runUntil(ctx context.Context, end float64) error {
	for {
		t := r.nextSample(end)
		if t > end || math.IsInf(t, 1) {
			return r.sim.RunUntil(ctx, end)
		}
		if paused, err := r.pauseAt(ctx, max(t, r.sim.Now()), math.IsInf(end, 1)); !paused || err != nil {
			return err
		}
		r.takeSamples(t, end)
	}
}

func (r *Replication) nextSample(end float64) float64 {
	t := math.Inf(1)
	for _, s := range r.samplers {
		t = min(t, s.due(end))
	}
	return t
}

func (r *Replication) takeSamples(t, end float64) {
	for _, s := range r.samplers {
		if s.due(end) == t {
			s.take(s.next)
			s.next += s.stride
		}
	}
}

// pauseAt reports false if the run was over before t.
func (r *Replication) pauseAt(ctx context.Context, t float64, openEnded bool) (bool, error) {
	if openEnded { // RunUntil could take the clock past the last entry
		return env.Kernel(r.sim, seal.Key{}).RunAndPause(ctx, t)
	}
	err := r.sim.RunUntil(ctx, t)
	return !r.sim.Stopped(), err
}
