package experiment_test

import (
	"testing"
	"time"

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

func TestTheTimeUnitAndStartSetTheCalendar(t *testing.T) {
	model := measuring(func(sim *env.Env, _ *experiment.Replication) float64 { return float64(sim.ToTime(120).Hour()) })
	model.TimeUnit, model.Start = "min", time.Date(2025, 1, 6, 6, 0, 0, 0, time.UTC)
	if hour := run(t, experiment.New(model)).Scenarios[0].Metrics["x"].Mean; hour != 8 {
		t.Errorf("120 minutes after six it is %v o'clock", hour)
	}
	model.TimeUnit = "tick"
	wantError(t, model.Validate(), nil, `has a Start, so its TimeUnit must be`)
}
