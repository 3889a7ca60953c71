package experiment_test

import (
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

// viaJSON runs the assignments backwards, and sends assignments and results through JSON.
func viaJSON(t *testing.T) func(context.Context, []experiment.Assignment, func(int, experiment.Result) error) error {
	return func(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
		for i, sent := range slices.Backward(assignments) {
			var assignment experiment.Assignment
			var received experiment.Result
			err := json.Unmarshal([]byte(asJSON(t, sent)), &assignment)
			result, runErr := assignment.Run(ctx, walk(nil))
			if err = errors.Join(err, runErr, json.Unmarshal([]byte(asJSON(t, result)), &received)); err != nil {
				return err
			}
			if err := errors.Join(done(i, received), done(i, received)); err != nil { // a repeat must not count
				return err
			}
		}
		return nil
	}
}

func TestSummaryDoesNotDependOnHowItIsRun(t *testing.T) {
	for _, precision := range []float64{0, 0.08} {
		base := func() *experiment.Experiment {
			x := sweep(t, nil)
			x.Precision, x.MaxReplications, x.Workers = precision, 40, 1
			return x
		}
		want := asJSON(t, run(t, base()))
		for name, change := range map[string]func(*experiment.Experiment){
			"workers":  func(x *experiment.Experiment) { x.Workers = 7 },
			"engine":   func(x *experiment.Experiment) { x.Engine = env.Channels },
			"series":   func(x *experiment.Experiment) { x.RecordSeries = true },
			"observed": func(x *experiment.Experiment) { x.FirstOptions = []env.Option{env.Observe(func(env.Record) {})} },
			"remote":   func(x *experiment.Experiment) { x.Remote, x.RecordSeries = viaJSON(t), true },
			"resumed": func(x *experiment.Experiment) {
				earlier := sweep(t, nil)
				earlier.Out, earlier.Replications = filepath.Join(t.TempDir(), "out"), 13
				run(t, earlier)
				x.Out = earlier.Out
			},
		} {
			x := base()
			change(x)
			if diff := cmp.Diff(want, asJSON(t, run(t, x))); diff != "" {
				t.Errorf("precision %v, %s: %s", precision, name, diff)
			}
		}
	}
}

func TestWorkersRunAtOnce(t *testing.T) {
	var all sync.WaitGroup
	all.Add(3)
	x := experiment.New(measuring(func(*env.Env, *experiment.Replication) float64 {
		all.Done()
		all.Wait() // never returns unless three are under way
		return 1
	}))
	x.Workers, x.Replications = 3, 3
	if got := run(t, x).Scenarios[0].Metrics["x"].Mean; got != 1 {
		t.Errorf("mean %v, want 1", got)
	}
}

func TestFirstReplicationIsObservedEvenIfItsResultIsKnown(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out")
	var wantRecords []env.Record
	var wantSeries []experiment.Series
	for i, wantRuns := range []int64{12, 1, 1} {
		var runs atomic.Int64
		var records []env.Record
		x := sweep(t, &runs)
		x.FirstOptions = []env.Option{env.Observe(func(r env.Record) { records = append(records, r) })}
		x.RecordSeries = true
		var summary *experiment.Summary
		if i < 2 {
			x.Out = out
			summary = run(t, x)
		} else {
			var err error
			summary, err = x.Merge(t.Context(), out)
			check(t, err)
		}
		if i == 0 {
			wantRecords, wantSeries = records, summary.Series
		}
		if runs.Load() != wantRuns || len(records) < 20 || len(summary.Series[0].Points) < 20 || len(summary.Notes) > 0 {
			t.Errorf("pass %d: %d runs, %d records, %d points, notes %q", i, runs.Load(), len(records), len(summary.Series[0].Points), summary.Notes)
		}
		if diff := cmp.Diff(wantRecords, records) + cmp.Diff(wantSeries, summary.Series); diff != "" {
			t.Errorf("pass %d: %s", i, diff)
		}
	}
}

func TestProgressCountsEachReplication(t *testing.T) {
	x := sweep(t, nil)
	x.Replications = 2
	var got [][2]int
	x.Progress = func(done, total int) { got = append(got, [2]int{done, total}) }
	run(t, x)
	if diff := cmp.Diff([][2]int{{0, 4}, {1, 4}, {2, 4}, {3, 4}, {4, 4}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestContextEndsAModelThatNeverDoes(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	x := experiment.New(walk(nil))
	x.Until = 0
	x.Options = []env.Option{env.Observe(func(r env.Record) {
		if r.Time > 100 {
			cancel()
		}
	})}
	_, err := x.Run(ctx)
	if _, blamed := errors.AsType[*experiment.ReplicationError](err); blamed || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error alone", err)
	}
}

func TestRemoteThatDropsAssignmentsIsCaught(t *testing.T) {
	x := sweep(t, nil)
	x.Remote = func(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
		return viaJSON(t)(ctx, assignments[:len(assignments)-1], done)
	}
	_, err := x.Run(t.Context())
	wantError(t, err, nil, "no results came for replication 5 of step=0.5")
}
