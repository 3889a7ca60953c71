package cli

import (
	"context"
	"encoding/json"
	"runtime"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

// maxHandedOut bounds the assignments that the page holds at one time.
const maxHandedOut = 2000

// remote has the page share assignments among its replicators. They travel as
// text, since JavaScript would round a seed, and the results return in order.
func (p *page) remote(x *experiment.Experiment) func(context.Context, []experiment.Assignment, func(int, experiment.Result) error) error {
	return func(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
		for i, handedOut := 0, 0; i < len(assignments); {
			if i == handedOut {
				handedOut = min(i+maxHandedOut, len(assignments))
				p.send("assignments", map[string]any{"workers": x.Workers, "texts": encodeAssignments(assignments[i:handedOut])})
			}
			var results []*experiment.Result
			p.receive(&results)
			for _, result := range results {
				if result == nil { // It failed there. Running it here gives the very error, with its marks.
					again, err := p.replicate(ctx, x, assignments[i])
					if err != nil {
						return err
					}
					result = &again
				}
				if err := done(i, *result); err != nil {
					return err
				}
				i++
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	}
}

func encodeAssignments(assignments []experiment.Assignment) []string {
	texts := make([]string, len(assignments))
	for i, a := range assignments {
		a.Files = nil              // all workers have the same bytes, which each replication would hash again
		data, _ := json.Marshal(a) // its numbers are finite
		texts[i] = string(data)
	}
	return texts
}

// serveReplications answers each list of assignments with their results, until the page ends the worker.
// A result is null from the first failure on.
func (p *page) serveReplications(ctx context.Context, x *experiment.Experiment) {
	headroom := make([]byte, 8<<20) // spaces out garbage collections, as an experiment does for its workers
	defer runtime.KeepAlive(headroom)
	for {
		var assignments []experiment.Assignment
		p.receive(&assignments)
		results := make([]*experiment.Result, len(assignments))
		for i, a := range assignments {
			result, err := p.replicate(ctx, x, a)
			if err != nil {
				break
			}
			results[i] = &result
		}
		p.send("results", results)
	}
}

func (p *page) replicate(ctx context.Context, x *experiment.Experiment, a experiment.Assignment) (experiment.Result, error) {
	return a.Run(ctx, p.c.model, append([]env.Option{env.UseEngine(x.Engine)}, x.Options...)...)
}
