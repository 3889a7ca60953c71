package experiment_test

import (
	"context"
	"errors"
	"runtime"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// untidy ends its processes in every way, and leaves some alive. It calls
// trouble in a process of each replication.
func untidy(handles *[]*process.Process, trouble func(replication int)) experiment.Model {
	return experiment.Model{
		Name: "untidy", Replications: 30, Until: 40,
		Build: func(sim *env.Env, r *experiment.Replication) error {
			desk, service := resource.New(sim, "desk", 2), dist.Exponential(sim.Stream("service"), 3)
			process.Generate(sim, "visitor", dist.Exponential(sim.Stream("gaps"), 1), func(p *process.Process) error {
				switch *handles = append(*handles, p); p.Number() {
				case 5:
					trouble(r.Number())
				case 7, 14:
					return p.Cancel()
				}
				return desk.Use(p, service.Sample(), process.Timeout(4))
			})
			r.Metric("wait", func() float64 { return desk.Stats().Wait.Mean })
			return nil
		},
	}
}

func TestAWorkerCarriesNothingOver(t *testing.T) {
	for _, engine := range []env.Engine{env.Channels, env.Coroutines} {
		var handles []*process.Process
		model := untidy(&handles, func(replication int) {
			if old := handles[0]; replication > 0 && (!old.Done() || !errors.Is(old.Cancel(), env.ErrClosed)) {
				t.Errorf("%v of the first replication is not over", old)
			}
		})
		together := experiment.New(model)
		together.Workers, together.Engine = 1, engine
		got, err := together.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		goleak.VerifyNone(t)

		apart := experiment.New(model)
		apart.Remote = func(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
			for i, a := range assignments {
				result, err := a.Run(ctx, model)
				if err := errors.Join(err, done(i, result)); err != nil {
					return err
				}
			}
			return nil
		}
		want, err := apart.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want.Scenarios[0].Metrics["wait"], got.Scenarios[0].Metrics["wait"]); diff != "" {
			t.Errorf("on %v (-each alone +on one worker):\n%s", engine, diff)
		}
	}
}

func TestAWorkersGoroutinesEndWithAFailure(t *testing.T) {
	for _, engine := range []env.Engine{env.Channels, env.Coroutines} {
		ctx, cancel := context.WithCancel(t.Context())
		for _, c := range []struct {
			trouble func()
			want    error
		}{{func() { panic("trouble") }, env.ErrPanic}, {runtime.Goexit, env.ErrGoexit}, {cancel, context.Canceled}} {
			x := experiment.New(untidy(new([]*process.Process), func(replication int) {
				if replication == 3 {
					c.trouble()
				}
			}))
			x.Workers, x.Engine = 1, engine
			if _, err := x.Run(ctx); !errors.Is(err, c.want) {
				t.Errorf("on %v: got %v, want %v", engine, err, c.want)
			}
			goleak.VerifyNone(t)
		}
	}
}
