package simtest

import (
	"context"
	"errors"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

// Experiment is [experiment.New] for a model that uses [Call], [Do] or [Transport]: each
// replication has a bubble of its own, as under [Run]. Build must make the ordinary code's
// objects afresh, since channels and timers cannot pass from one bubble to another.
//
// Call Experiment, and run what it returns, outside any bubble. It uses
// [experiment.Experiment.Remote], so it writes no traces, series or records.
func Experiment(t *testing.T, model experiment.Model) *experiment.Experiment {
	local := model
	if model.Build != nil {
		local.Build = func(*env.Env, *experiment.Replication) error {
			return errors.New("simtest.Experiment cannot watch a replication, as FirstOptions and RecordSeries ask; use simtest.Run")
		}
	}
	x := experiment.New(local)
	x.Remote = func(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
		opts := append([]env.Option{env.UseEngine(x.Engine)}, x.Options...)
		group, groupCtx := errgroup.WithContext(ctx)
		group.SetLimit(x.Workers)
		for i, a := range assignments {
			if groupCtx.Err() != nil {
				break
			}
			group.Go(func() error {
				result, err := replicate(groupCtx, t, a, model, opts)
				if err != nil {
					return err
				}
				return done(i, result)
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
		return ctx.Err()
	}
	return x
}

func replicate(ctx context.Context, t *testing.T, a experiment.Assignment, model experiment.Model, opts []env.Option) (experiment.Result, error) {
	type outcome struct {
		result experiment.Result
		err    error
	}
	ended := make(chan outcome, 1)
	build := model.Build
	stuck := inBubble(t, func(_ *testing.T, b *bridge) {
		model.Build = func(sim *env.Env, r *experiment.Replication) error {
			if err := b.attach(sim); err != nil {
				return err
			}
			return build(sim, r)
		}
		result, err := a.Run(polledContext{ctx}, model, opts...)
		b.halt(env.ErrClosed)
		if crash := b.awaitEnd(); crash != nil && err == nil {
			err = &experiment.ReplicationError{Assignment: a, Err: crash}
		}
		ended <- outcome{result, err}
	})
	var o outcome
	select {
	case o = <-ended:
	default:
	}
	if stuck != nil && o.err == nil {
		o.err = &experiment.ReplicationError{Assignment: a, Err: stuck}
	}
	return o.result, o.err
}

// polledContext brings a context into a bubble, where waiting on its channel would hold up
// the clock. A run there looks at Err before each entry.
type polledContext struct{ context.Context }

func (polledContext) Done() <-chan struct{} { return nil }
