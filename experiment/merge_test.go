package experiment_test

import (
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/experiment"
)

func shards(t *testing.T, n int, runs *atomic.Int64) []string {
	t.Helper()
	dir := t.TempDir()
	var paths []string
	for i := range n {
		x := sweep(t, runs)
		x.Shard, x.Shards, x.Out = i, n, filepath.Join(dir, strconv.Itoa(i))
		run(t, x)
		paths = append(paths, x.Out)
	}
	return paths
}

func merge(t *testing.T, model experiment.Model, paths ...string) (*experiment.Summary, error) {
	t.Helper()
	x, err := experiment.Load(model, paths...)
	if err != nil {
		return nil, err
	}
	return x.Merge(t.Context(), paths...)
}

func TestShardsMergeToTheWhole(t *testing.T) {
	want := asJSON(t, run(t, sweep(t, nil)))
	for _, n := range []int{1, 2, 5, 14} {
		var runs atomic.Int64
		summary, err := merge(t, walk(&runs), shards(t, n, &runs)...)
		check(t, err)
		if diff := cmp.Diff(want, asJSON(t, summary)); diff != "" || runs.Load() != 12 || len(summary.Notes) > 0 {
			t.Errorf("%d shards: %d runs, notes %q\n%s", n, runs.Load(), summary.Notes, diff)
		}
	}
}

func TestMergeNamesWhatIsMissing(t *testing.T) {
	paths := shards(t, 3, nil)
	_, err := merge(t, walk(nil), paths[0], paths[1])
	wantError(t, err, nil, "missing replications 1, 4 of step=1; replications 2, 5 of step=0.5")
	_, err = merge(t, walk(nil), shards(t, 2, nil)[0])
	wantError(t, err, nil, "missing replications 0-5 of step=0.5")
}

func TestMergeNamesDuplicatesAndCountsThemOnce(t *testing.T) {
	paths := shards(t, 3, nil)
	joined := filepath.Join(t.TempDir(), "joined")
	write(t, joined, read(t, paths[2])+read(t, paths[1]))
	summary, err := merge(t, walk(nil), paths[0], paths[1], joined)
	check(t, err)
	if diff := cmp.Diff(asJSON(t, run(t, sweep(t, nil))), asJSON(t, summary)); diff != "" {
		t.Error(diff)
	}
	want := []string{"duplicates were counted once: replications 2, 5 of step=1; replications 0, 3 of step=0.5"}
	if diff := cmp.Diff(want, summary.Notes); diff != "" {
		t.Error(diff)
	}

	write(t, joined, strings.Replace(read(t, paths[0]), `"metrics":{`, `"metrics":{"new":1,`, 1))
	_, err = merge(t, walk(nil), append(paths, joined)...)
	wantError(t, err, experiment.ErrMismatch, "duplicate of replication")
}

func TestMergeRefusesStrangers(t *testing.T) {
	paths := shards(t, 2, nil)
	_, err := merge(t, measuring(zero, step), paths...)
	wantError(t, err, experiment.ErrMismatch, "its model is walk, not measure")
	write(t, paths[1], strings.Replace(read(t, paths[1]), `"seed":1`, `"seed":2`, 1))
	_, err = merge(t, walk(nil), paths...)
	wantError(t, err, experiment.ErrMismatch, "its seed is 2, not 1")
	_, err = merge(t, walk(nil), t.TempDir())
	wantError(t, err, nil, "must be a regular file")
}

func TestMergeFollowsTheLastRunOfAFile(t *testing.T) {
	x := finished(t, nil)
	for _, change := range []func(){
		func() { x.Replications = 9 },
		func() { x.Replications = 3 },
		func() { x.Precision, x.MaxReplications = 0.08, 40 },
	} {
		change()
		want := asJSON(t, run(t, x))
		got, err := merge(t, walk(nil), x.Out)
		check(t, err)
		if diff := cmp.Diff(want, asJSON(t, got)); diff != "" {
			t.Error(diff)
		}
	}
}
