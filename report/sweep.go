package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/plotter"

	"github.com/batonsim/baton/experiment"
)

// axisLetters is how much text fits along the bottom of a chart.
const axisLetters = 44

// sweep lays the scenarios out as curves: one numeric parameter runs along the
// axis, and each combination of the others is a curve.
type sweep struct {
	param    string
	position map[string]float64 // of each value
	curves   []curve
	leftOut  int // curves, for want of pens
}

type curve struct {
	label     string
	scenarios []*experiment.ScenarioSummary
	x         []float64
}

// newSweep takes for the axis the number with most values. It returns nil if
// there is none, or if the scenarios are too scattered to make curves.
func newSweep(summary *experiment.Summary, swept []int) *sweep {
	var best *sweep
	along := 0
	for _, i := range swept {
		if s := newAxis(summary, i); s != nil && (best == nil || len(s.position) > len(best.position)) {
			best, along = s, i
		}
	}
	if best == nil {
		return nil
	}
	others := slices.DeleteFunc(slices.Clone(swept), func(i int) bool { return i == along })
	byLabel := map[string]int{}
	for i := range summary.Scenarios {
		scenario := &summary.Scenarios[i]
		label := pick(scenario.Params, others).String()
		n, known := byLabel[label]
		if !known {
			n = len(best.curves)
			byLabel[label], best.curves = n, append(best.curves, curve{label: clip(label, detailLength)})
		}
		c := &best.curves[n]
		c.scenarios, c.x = append(c.scenarios, scenario), append(c.x, best.position[scenario.Params[along].Value])
	}
	if len(summary.Scenarios) < 2*len(best.curves) {
		return nil
	}
	shown := min(len(best.curves), len(pens()))
	if i := slices.IndexFunc(best.curves, curve.hasBest); i >= shown {
		best.curves[shown-1] = best.curves[i]
	}
	best.curves, best.leftOut = best.curves[:shown], len(best.curves)-shown
	return best
}

func (c curve) hasBest() bool {
	return slices.ContainsFunc(c.scenarios, func(s *experiment.ScenarioSummary) bool { return s.Standing == "best" })
}

// newAxis returns nil unless the parameter is a number.
func newAxis(summary *experiment.Summary, param int) *sweep {
	s := &sweep{param: summary.Scenarios[0].Params[param].Name, position: map[string]float64{}}
	for _, scenario := range summary.Scenarios {
		setting := scenario.Params[param]
		x, err := strconv.ParseFloat(setting.Value, 64)
		if err != nil || setting.Text || !(math.Abs(x) < maxDrawable) {
			return nil
		}
		s.position[setting.Value] = x
	}
	return s
}

func (s *sweep) figure(summary *experiment.Summary, metric string) figure {
	f := figure{Title: metricTitle(summary, metric)}
	c := newChart(clip(s.param, axisLetters))
	for i, curve := range s.curves {
		p, points := pens()[i], curve.estimates(metric)
		if len(points.XYs) == 0 {
			continue
		}
		c.addLine(points.XYs, p)
		if slices.ContainsFunc(points.YErrors, func(e struct{ Low, High float64 }) bool { return e.High > 0 }) {
			c.Add(&plotter.YErrorBars{XYs: points.XYs, YErrors: points.YErrors, LineStyle: p.solid().line(), CapWidth: 7})
			f.Caption = "Means with their " + level(summary) + " intervals."
		}
		c.Add(&plotter.Scatter{XYs: points.XYs, GlyphStyle: p.glyph()})
		if len(s.curves) > 1 {
			f.Keys = append(f.Keys, p.key(curve.label, true))
		}
	}
	s.labelAxis(c)
	c.Y.Min -= (c.Y.Max - c.Y.Min) / 20
	if f.SVG = c.svg(); f.SVG == "" {
		f.Caption = "No scenario has a value."
	}
	return f
}

type estimates struct {
	plotter.XYs
	plotter.YErrors
}

func (c curve) estimates(metric string) (points estimates) {
	order := make([]int, len(c.x))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(c.x[a], c.x[b]) })
	for _, i := range order {
		e, ok := c.scenarios[i].Metrics[metric]
		if !ok || !(math.Abs(e.Mean) < maxDrawable) {
			continue
		}
		points.XYs = append(points.XYs, plotter.XY{X: c.x[i], Y: e.Mean})
		points.YErrors = append(points.YErrors, struct{ Low, High float64 }{drawable(e.Mean - e.Low), drawable(e.High - e.Mean)})
	}
	return points
}

// labelAxis marks no fractions where only whole numbers were tried.
func (s *sweep) labelAxis(c chart) {
	margin, whole := (c.X.Max-c.X.Min)/20, true
	for _, x := range s.position {
		whole = whole && x == math.Trunc(x)
	}
	c.X.Min, c.X.Max, c.X.Tick.Marker = c.X.Min-margin, c.X.Max+margin, roundTicks{whole: whole}
}

func (s *sweep) omission() string {
	if s.leftOut == 0 {
		return ""
	}
	return fmt.Sprintf("The sweep's charts have %d curves, and leave out %s.", len(s.curves), count(s.leftOut, "curve"))
}
