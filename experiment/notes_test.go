package experiment_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestNotesOfTheModelAreSaidOnceAndKept(t *testing.T) {
	model := measuring(func(_ *env.Env, r *experiment.Replication) float64 {
		r.Note("always")
		r.Note("always")
		if step.Get(r) == 2 {
			r.Note("long\xff")
		}
		if r.Number() == 1 {
			r.Note("seldom")
		}
		return 0
	}, step)
	x := experiment.New(model)
	x.Replications, x.Out = 3, filepath.Join(t.TempDir(), "out")
	check(t, x.Set("step", "1", "2"))
	first, resumed := run(t, x), run(t, x)
	merged, err := merge(t, model, x.Out)
	check(t, err)
	want := []string{"always", "seldom (in 2 of 6 replications)", `step=2: long\xff`}
	for _, summary := range []*experiment.Summary{first, resumed, merged} {
		if diff := cmp.Diff(want, summary.Notes); diff != "" || !strings.Contains(asJSON(t, summary), `"notes":["always",`) {
			t.Errorf("%s%s", diff, asJSON(t, summary))
		}
	}
	if !strings.Contains(read(t, x.Out), `{"version":2,`) {
		t.Error("results with notes stand under a header of version 1")
	}
}
