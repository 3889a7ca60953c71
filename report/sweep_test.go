package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/batonsim/baton/experiment"
)

// swept has a scenario for each rule and size, whose metric is its size.
func swept(rules []string, sizes ...float64) *experiment.Summary {
	summary := &experiment.Summary{Model: "toy", Metrics: []string{"cost"}}
	for _, rule := range rules {
		for _, size := range sizes {
			summary.Scenarios = append(summary.Scenarios, experiment.ScenarioSummary{
				Params:       experiment.Scenario{{Name: "rule", Value: rule, Text: true}, {Name: "size", Value: strconv.FormatFloat(size, 'g', -1, 64)}},
				Replications: 5,
				Metrics:      map[string]experiment.Estimate{"cost": {Mean: size, Low: size - 0.25, High: size + 0.25}},
			})
		}
	}
	return summary
}

func TestSweepRunsAlongTheNumberInOrder(t *testing.T) {
	summary := swept([]string{"a", "b", "c", "d"}, 3, 1, 2)
	s := newSweep(summary, sweptParams(summary))
	if s.param != "size" || len(s.curves) != 4 || s.curves[1].label != "rule=b" {
		t.Fatalf("got %+v", s)
	}
	points := s.curves[1].estimates("cost")
	for i, p := range points.XYs {
		if want := float64(i + 1); p.X != want || p.Y != want || points.YErrors[i].Low != 0.25 {
			t.Errorf("point %d is %v with %v", i, p, points.YErrors[i])
		}
	}
	wantIn(t, html(t, Page{Summary: summary}), "<td>b</td><td>3</td><td>3.00</td><td>2.75 to 3.25</td>", "rule=d</li>", "5 replications of each scenario")
}

func TestSweepOfWords(t *testing.T) {
	wantIn(t, html(t, Page{Summary: swept([]string{"<fifo>", "lifo"}, 1)}), "&lt;fifo&gt;</text>", "lifo</text>", "with size=1")
}

func TestEveryScenarioKeepsItsWholeName(t *testing.T) {
	var rosters []string
	for i := range 9 {
		rosters = append(rosters, fmt.Sprintf("40-%d0-20 by day, with a late shift on Fridays", i))
	}
	byWord, byName := swept(rosters, 1), swept([]string{"a"}, 1, 2, 3, 4, 5, 6, 7, 8, 9)
	for i, name := range rosters {
		byName.Scenarios[i].Name = name
	}
	for _, summary := range []*experiment.Summary{byWord, byName} {
		summary.Scenarios[7].Standing = "best"
		chart := string(newSummaryCharts(summary, clock{}).Sections[0].Figures[0].SVG)
		wantIn(t, chart, append(rosters, rosters[7]+" (best)</text>")...)
	}
	long := strings.Repeat("wide ", 20) + strings.Repeat("界", 50)
	if lines := (scenarioRows{style: newChart("").X.Tick.Label}).wrap(long, 320); strings.Join(lines, "") != long || len(lines) != 4 {
		t.Errorf("wrapped into %q", lines)
	}
}

func TestCurveOfTheBestIsNeverLeftOut(t *testing.T) {
	summary := swept(strings.Split("abcdefgh", ""), 1, 2)
	summary.Scenarios[15].Standing = "best"
	wantIn(t, html(t, Page{Summary: summary}), "rule=h</li>")
}

func TestSweepSaysWhichCurvesItLacks(t *testing.T) {
	wantIn(t, html(t, Page{Summary: swept(strings.Split("abcdefgh", ""), 1, 2)}), "leave out 2 curves")
}

func TestAwkwardNumbersAreDrawnOrLeftOut(t *testing.T) {
	values := []float64{0, 1, 1 + 1e-15, -1e149, 1e-320, math.MaxFloat64, math.Inf(1), math.NaN()}
	for i, a := range values {
		for _, b := range values[i+1:] {
			summary := swept([]string{"a"}, a, b)
			summary.Scenarios[0].Histograms = []experiment.Histogram{{Name: "h", Low: a, High: b, Counts: []int64{0, 3}}}
			var figures []figure
			for _, section := range newSummaryCharts(summary, clock{}).Sections {
				figures = append(figures, section.Figures...)
			}
			for _, f := range figures {
				paths := strings.Split(string(f.SVG), `d="`)[1:]
				if slices.ContainsFunc(paths, func(d string) bool { return strings.ContainsAny(d[:strings.Index(d, `"`)], "NI") }) {
					t.Errorf("%v and %v: %s has a coordinate that is no number", a, b, f.Title)
				}
			}
		}
	}
}
