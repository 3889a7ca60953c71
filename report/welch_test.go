package report

import (
	"testing"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/stats"
)

func TestWelchPlotShowsTheChosenWarmup(t *testing.T) {
	summary := &experiment.Summary{Warmup: new(2.0), Scenarios: []experiment.ScenarioSummary{{}}, Pilot: []experiment.Series{
		{Name: "live processes", Points: []stats.Point{{Time: 1}, {Time: 3, Value: 4}, {Time: 5, Value: 4}}}, {Name: "empty"},
	}}
	wantIn(t, html(t, Page{Summary: summary}), `id="warmup"`, "chose a warm-up of 2.", "live processes", "mean after the warm-up")
}
