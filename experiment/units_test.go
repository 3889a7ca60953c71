package experiment_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestTheClosestNameGivesTheUnit(t *testing.T) {
	summary := run(t, experiment.New(experiment.Model{
		Name: "units", TimeUnit: "min",
		Units: map[string]string{"*wait*": "min", "*_wait_share": "%", "long_wait": "", "a[1]": "kg", "absent": "m"},
		Build: func(_ *env.Env, r *experiment.Replication) error {
			for _, name := range []string{"wait", "in/out_wait_p95", "desk_wait_share", "long_wait", "a[1]", "a1"} {
				r.Counter(name)
			}
			return nil
		},
	}))
	want := map[string]string{"wait": "min", "in/out_wait_p95": "min", "desk_wait_share": "%", "a[1]": "kg"}
	if diff := cmp.Diff(want, summary.Units); diff != "" || summary.TimeUnit != "min" {
		t.Errorf("time is in %q, and the units differ (-want +got):\n%s", summary.TimeUnit, diff)
	}
}
