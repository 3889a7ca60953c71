package report

import (
	"errors"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestTornadoRanksParametersByTheirEffect(t *testing.T) {
	small, large := experiment.Float("small", 10, "", experiment.AtLeast(10)), experiment.Float("large", 10, "")
	x := experiment.New(experiment.Model{Name: "sum", Params: []experiment.Parameter{small, large},
		Build: func(_ *env.Env, r *experiment.Replication) error {
			r.Metric("cost", func() float64 { return small.Get(r) - 5*large.Get(r) })
			return nil
		},
	})
	invalid := errors.Join(x.Vary("small", "10%"), x.Vary("large", "10%"))
	summary, err := x.Run(t.Context())
	if err = errors.Join(invalid, err); err != nil {
		t.Fatal(err)
	}
	rows := tornadoRows(summary, "cost")
	if len(rows) != 2 || rows[0].name != "large" || rows[0].sides[0].Mean != 5 || rows[0].sides[1].Mean != -5 ||
		rows[1].sides[0] != nil || rows[1].sides[1].Mean != 1 {
		t.Errorf("got %+v", rows)
	}
	wantIn(t, html(t, Page{Summary: summary}), `id="tornado"`, "small=11, large=9, large=11", "The base is -40.", "small=9 was skipped")
}
