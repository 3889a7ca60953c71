package experiment_test

import (
	"errors"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestRerunHasTheNumbersOfItsReplication(t *testing.T) {
	scale := experiment.Float("scale", 1, "")
	drawn := map[[2]float64]float64{}
	x := experiment.New(experiment.Model{
		Name: "dice", Params: []experiment.Parameter{scale},
		Build: func(sim *env.Env, r *experiment.Replication) error {
			value := scale.Get(r) * sim.Stream("dice").Float64()
			drawn[[2]float64{scale.Get(r), float64(r.Number())}] = value
			r.Series("value").Add(value)
			return nil
		},
	})
	x.Replications, x.Workers = 3, 1
	if err := x.Set("scale", "1", "2"); err != nil {
		t.Fatal(err)
	}
	if _, err := x.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	want := drawn[[2]float64{2, 1}]
	rerun, err := x.Rerun("scale=2", 1)
	if err != nil {
		t.Fatal(err)
	}
	if series, err := rerun.Run(t.Context()); err != nil || rerun.Scenario != "scale=2" || series[0].Points[0].Value != want {
		t.Errorf("%s gave %v, %v; want %v", rerun.Scenario, series, err, want)
	}
	if _, err := x.Rerun("", -1); !errors.Is(err, experiment.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}
