package experiment_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

var (
	count = experiment.Int("count", 2, "how many", experiment.AtLeast(1), experiment.AtMost(9))
	share = experiment.Float("share", 0.5, "how much", experiment.Above(0), experiment.Below(1))
	fair  = experiment.Bool("fair", true, "whether")
	order = experiment.Choice("order", "fifo", "how", "fifo", "lifo")
	label = experiment.String("label", "", "what")

	everyKind = []experiment.Parameter{count, share, fair, order, label}
)

func zero(*env.Env, *experiment.Replication) float64 { return 0 }

func TestValuesReachTheModelAndKeepTheirTypes(t *testing.T) {
	x := experiment.New(measuring(func(_ *env.Env, r *experiment.Replication) float64 {
		if count.Get(r) != 9 || share.Get(r) != 0.25 || fair.Get(r) || order.Get(r) != "lifo" || label.Get(r) != "7" {
			t.Error("got", count.Get(r), share.Get(r), fair.Get(r), order.Get(r), label.Get(r))
		}
		return 0
	}, everyKind...))
	for name, value := range map[string]string{"count": " +09", "share": "25e-2", "fair": "0", "order": "lifo", "label": "7"} {
		check(t, x.Set(name, value))
	}
	want := `{"count":9,"share":0.25,"fair":false,"order":"lifo","label":"7"}`
	if got := asJSON(t, run(t, x).Scenarios[0].Params); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBadValuesNameTheChoices(t *testing.T) {
	for _, c := range []struct {
		name   string
		values []string
		want   string
	}{
		{"cuont", []string{"1"}, `unknown parameter "cuont"; measure has count, share, fair, order, label`},
		{"count", []string{"0"}, `parameter count: "0" is not valid; it takes a whole number, at least 1, at most 9`},
		{"count", []string{"1", "10"}, `"10" is not valid`},
		{"count", []string{"2.5"}, "a whole number"},
		{"count", []string{"1", "01"}, "listed twice"},
		{"count", nil, "no value"},
		{"share", []string{"0"}, "a number, above 0, below 1"},
		{"share", []string{"1"}, "below 1"},
		{"share", []string{"NaN"}, "a number"},
		{"fair", []string{"perhaps"}, "true or false"},
		{"order", []string{"random"}, "one of fifo, lifo"},
		{"label", []string{"\xff"}, "it takes text"},
	} {
		wantError(t, experiment.New(measuring(zero, everyKind...)).Set(c.name, c.values...), experiment.ErrInvalid, c.want)
	}
}
