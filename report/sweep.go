package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/batonsim/baton/experiment"
)

const (
	maxValueTicks = 8
	// axisLetters is how much text fits along the bottom of a chart.
	axisLetters = 44
)

// sweep lays the scenarios out as curves: one parameter runs along the axis,
// and each combination of the others is a curve.
type sweep struct {
	param    string
	values   []string           // along the axis
	position map[string]float64 // of each value
	numeric  bool
	curves   []curve
	leftOut  int // curves, for want of pens
}

type curve struct {
	label     string
	scenarios []*experiment.ScenarioSummary
	x         []float64
}

// newSweep prefers for the axis a number to a word, and then many values to few.
func newSweep(summary *experiment.Summary, swept []int) *sweep {
	var best *sweep
	along := 0
	for _, i := range swept {
		s := newAxis(summary, i)
		if best == nil || s.numeric && !best.numeric || s.numeric == best.numeric && len(s.values) > len(best.values) {
			best, along = s, i
		}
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
	shown := min(len(best.curves), len(pens()))
	best.curves, best.leftOut = best.curves[:shown], len(best.curves)-shown
	return best
}

func newAxis(summary *experiment.Summary, param int) *sweep {
	s := &sweep{param: summary.Scenarios[0].Params[param].Name, position: map[string]float64{}, numeric: true}
	for _, scenario := range summary.Scenarios {
		setting := scenario.Params[param]
		if _, known := s.position[setting.Value]; !known {
			x, err := strconv.ParseFloat(setting.Value, 64)
			s.numeric = s.numeric && err == nil && !setting.Text && math.Abs(x) < maxDrawable
			s.values, s.position[setting.Value] = append(s.values, setting.Value), x
		}
	}
	if !s.numeric {
		for i, value := range s.values {
			s.position[value] = float64(i)
		}
	}
	return s
}

func (s *sweep) figure(metric string) figure {
	f := figure{Title: clip(metric, nameLength)}
	c := newChart(clip(s.param, axisLetters))
	for i, curve := range s.curves {
		p, shift := pens()[i], 0.0
		if !s.numeric {
			shift = 0.08 * (float64(i) - float64(len(s.curves)-1)/2) // or the bars would hide each other
		}
		points := curve.estimates(metric, shift)
		if len(points.XYs) == 0 {
			continue
		}
		if s.numeric {
			c.addLine(points.XYs, p)
		}
		if slices.ContainsFunc(points.YErrors, func(e struct{ Low, High float64 }) bool { return e.High > 0 }) {
			c.Add(&plotter.YErrorBars{XYs: points.XYs, YErrors: points.YErrors, LineStyle: p.solid().line(), CapWidth: 7})
			f.Caption = "Means with their 95% intervals."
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

func (c curve) estimates(metric string, shift float64) (points estimates) {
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
		points.XYs = append(points.XYs, plotter.XY{X: c.x[i] + shift, Y: e.Mean})
		points.YErrors = append(points.YErrors, struct{ Low, High float64 }{drawable(e.Mean - e.Low), drawable(e.High - e.Mean)})
	}
	return points
}

// labelAxis marks the values that were tried, where there is room for them.
func (s *sweep) labelAxis(c chart) {
	margin := 0.5
	if s.numeric {
		margin = (c.X.Max - c.X.Min) / 20
	}
	c.X.Min, c.X.Max = c.X.Min-margin, c.X.Max+margin
	if s.numeric {
		fraction := func(value string) bool { return s.position[value] != math.Trunc(s.position[value]) }
		c.X.Tick.Marker = roundTicks{whole: !slices.ContainsFunc(s.values, fraction)}
		return
	}
	var ticks plot.ConstantTicks
	stride := (len(s.values) + maxValueTicks - 1) / maxValueTicks
	for i := 0; i < len(s.values); i += stride {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: clip(s.values[i], axisLetters/min(len(s.values), maxValueTicks))})
	}
	c.X.Tick.Marker = ticks
}

func (s *sweep) omission() string {
	if s.leftOut == 0 {
		return ""
	}
	return fmt.Sprintf("The sweep's charts have the first %d curves, and leave out %s.", len(s.curves), count(s.leftOut, "curve"))
}
