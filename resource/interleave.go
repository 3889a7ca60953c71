package resource

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Stage is one step of an [Interleave]. Its samplers are asked when it is reached.
type Stage struct {
	Resource *Resource
	Duration process.Sampler // for a fixed one, dist.Constant
	Amount   process.Sampler // nil for that of the call
}

// Interleave takes p through stages as on a production line: it keeps each
// resource until the next one has room for it, in service or in its line, so a
// full station blocks those before it. A line is full only with a [QueueSize].
// Only the first stage can turn it away on arrival. However it ends, p holds
// none of the resources afterwards.
// Options: [Amount], [Preemptible], [Restart], [Forfeit], [EvictNobody], process.Priority.
func Interleave(p *process.Process, stages []Stage, opts ...process.Option) error {
	var o option.Set
	if err := checkStages(stages); err != nil {
		return p.Env().Fail(fmt.Errorf("Interleave: %w", err))
	}
	first := stages[0].Resource
	if err := process.Kernel(p, seal.Key{}).Parse(first.sim, first.name, &o, "Interleave", option.Priority|option.Amount|preemption, opts); err != nil {
		return err
	}
	var previous *Resource
	for _, stage := range stages {
		r, amount := stage.Resource, amountIn(&o)
		if stage.Amount != nil {
			amount = stage.Amount.Sample()
		}
		if previous == r {
			r.Release(p)
			previous = nil
		}
		err := r.request(p, amount, previous, &o)
		if err == nil {
			err = p.Hold(stage.Duration.Sample())
		}
		if err != nil {
			if previous != nil {
				previous.Release(p)
			}
			r.Release(p)
			return err
		}
		previous = r
	}
	previous.Release(p)
	return nil
}

func checkStages(stages []Stage) error {
	if len(stages) == 0 {
		return errors.New("there are no stages")
	}
	for i, stage := range stages {
		if stage.Resource == nil || stage.Duration == nil {
			return fmt.Errorf("stage %d lacks a resource or a duration", i)
		}
	}
	return nil
}

// waitUpstream has c wait, at the stage before, until there is room for it here.
func (r *Resource) waitUpstream(c *claim) {
	c.place.Join(&r.upstream, r.upstream.BackOf(c.priority))
	r.offer()
}

// admitUpstream lets in the first of those who are blocked at an earlier
// stage, if there is room. The room is read off the resource itself, so it is
// right whoever else uses it and however its sizes change.
func (r *Resource) admitUpstream() {
	c := r.upstream.First()
	switch {
	case c == nil:
	case c.request.attempt(r):
		r.offer()
	case r.mayWait(c.priority) && r.roomInLine(c):
		r.dequeue(c)
		r.join(c)
		c.request.releaseEarlierStage()
		r.offer()
	}
}

// releaseEarlierStage releases the stage that an interleave's request is leaving.
func (q *request) releaseEarlierStage() {
	if previous := q.leaving; previous != nil {
		q.leaving = nil
		previous.Release(q.waiter.Process())
	}
}
