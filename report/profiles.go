package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
)

const (
	// maxProfilePoints is about as many as a chart is wide enough to show.
	maxProfilePoints = 150
	// maxProfileCharts is for each profile, so that a large sweep leaves room for the rest.
	maxProfileCharts = 4
)

// profileCurve is one scenario's part of a chart.
type profileCurve struct {
	label string
	experiment.Profile
}

// addProfiles draws each profile with a curve for each scenario, in as many charts as the pens need.
func (c *summaryCharts) addProfiles(summary *experiment.Summary) {
	var names []string
	curves := map[string][]profileCurve{}
	swept := sweptParams(summary)
	for _, s := range summary.Scenarios {
		for _, p := range s.Profiles {
			if curves[p.Name] == nil {
				names = append(names, p.Name)
			}
			curves[p.Name] = append(curves[p.Name], profileCurve{cmp.Or(s.Name, pick(s.Params, swept).String()), p})
		}
	}
	lead := fmt.Sprintf("Each curve is an average over the replications, and its band is the %s%% interval of that average.",
		display.Number(100*cmp.Or(summary.Confidence, 0.95)))
	if !slices.ContainsFunc(summary.Scenarios, func(s experiment.ScenarioSummary) bool { return s.Replications > 1 }) {
		lead = "Each curve is a single replication, so much of it is chance."
	}
	figures, most := c.section("profiles", "Over time", lead), maxProfileCharts*len(pens())
	cut := false
	for _, name := range names {
		shown := curves[name][:min(len(curves[name]), most)]
		cut = cut || len(shown) < len(curves[name])
		for group := range slices.Chunk(shown, len(pens())) {
			c.add(figures, func() figure { return profileFigure(summary, group, shown, c.clock) })
		}
	}
	if cut {
		c.omissions = append(c.omissions, fmt.Sprintf("The charts over time have the first %d scenarios; -profiles writes all.", most))
	}
}

// profileFigure draws some curves on axes that suit all, so that charts can be compared.
func profileFigure(summary *experiment.Summary, curves, all []profileCurve, k clock) figure {
	first := curves[0]
	f := figure{Title: clip(display.WithUnit(first.Name, summary.Units[first.Name]), nameLength)}
	axis := "time"
	if first.Period > 0 {
		axis = "time within the period of " + display.Number(first.Period)
	}
	c := newChart(clip(display.WithUnit(axis, summary.TimeUnit), axisLetters))
	for i, curve := range curves {
		for _, points := range curve.stretches() {
			c.addArea(curve.band(points), pens()[i].tint(0x30))
		}
	}
	for i, curve := range curves {
		for _, points := range curve.stretches() {
			means := curve.line(points, func(e experiment.Estimate) float64 { return e.Mean })
			if means = drawablePoints(means); len(means) == 1 {
				c.Add(&plotter.Scatter{XYs: means, GlyphStyle: pens()[i].glyph()})
			}
			c.addLine(means, pens()[i])
		}
		if len(summary.Scenarios) > 1 {
			f.Keys = append(f.Keys, pens()[i].key(clip(curve.label, detailLength), false))
		}
	}
	fitProfileAxes(c, all)
	k.relabel(c, first.Period)
	if !slices.ContainsFunc(curves, func(c profileCurve) bool { return len(c.Points) > 0 }) {
		f.Caption = "No replication has a value."
		return f
	}
	f.Caption, f.SVG = profileCaption(curves), c.svg()
	return f
}

// fitProfileAxes cuts a band that is wide for want of data, which would flatten all the curves.
func fitProfileAxes(c chart, curves []profileCurve) {
	var lowest, highest, low, high float64 // of the means and of the bands
	for _, curve := range curves {
		for _, p := range curve.Points {
			lowest, highest = min(lowest, drawable(p.Value.Mean)), max(highest, drawable(p.Value.Mean))
			low, high = min(low, drawable(p.Value.Low)), max(high, drawable(p.Value.High))
			c.X.Min, c.X.Max = min(c.X.Min, drawable(p.Time)), max(c.X.Max, drawable(curve.position(p)))
		}
	}
	c.Y.Min, c.Y.Max = max(min(low, lowest), 1.5*lowest), min(max(high, highest), 1.5*highest)
	c.fromZero(false)
	if first := curves[0]; first.Period > 0 && first.Period < maxDrawable {
		c.X.Min, c.X.Max = 0, first.Period
		c.X.Tick.Marker = periodTicks(first.Period, first.Every)
	}
}

// periodTicks divides a period at whole steps, as a day is into sixths and a week into sevenths.
func periodTicks(period, every float64) plot.Ticker {
	steps := math.Round(period / every)
	for _, parts := range []float64{7, 6, 4, 5} {
		if math.Mod(steps, parts) != 0 {
			continue
		}
		var ticks plot.ConstantTicks
		for i := range int(parts) + 1 {
			x := period * float64(i) / parts
			ticks = append(ticks, plot.Tick{Value: x, Label: rounded(x)})
		}
		return ticks
	}
	return roundTicks{}
}

func profileCaption(curves []profileCurve) string {
	var missing, thinned bool
	for _, curve := range curves {
		thinned = thinned || curve.stride() > 1
		missing = missing || slices.ContainsFunc(curve.Points, func(p experiment.ProfilePoint) bool { return p.Value.Missing > 0 })
	}
	var sentences []string
	if !curves[0].Sampled {
		sentences = append(sentences, "The mean of the observations in each step.")
	}
	if missing {
		sentences = append(sentences, "At some times only some replications had a value.")
	}
	if thinned {
		sentences = append(sentences, "Not every point is drawn; -profiles writes all.")
	}
	return strings.Join(sentences, " ")
}

func (p profileCurve) stride() int {
	return max((len(p.Points)+maxProfilePoints-1)/maxProfilePoints, 1)
}

// stretches thins the points, and splits them where a step has no value.
func (p profileCurve) stretches() (stretches [][]experiment.ProfilePoint) {
	stride := p.stride()
	for i := 0; i < len(p.Points); i += stride {
		if i == 0 || p.Points[i].Time-p.Points[i-stride].Time > (float64(2*stride)-0.5)*p.Every {
			stretches = append(stretches, nil)
		}
		stretches[len(stretches)-1] = append(stretches[len(stretches)-1], p.Points[i])
	}
	return stretches
}

// position puts the mean of a step in its middle.
func (p profileCurve) position(point experiment.ProfilePoint) float64 {
	if p.Sampled {
		return point.Time
	}
	return point.Time + p.Every/2
}

func (p profileCurve) line(points []experiment.ProfilePoint, height func(experiment.Estimate) float64) (line plotter.XYs) {
	for _, point := range points {
		line = append(line, plotter.XY{X: p.position(point), Y: height(point.Value)})
	}
	return line
}

func (p profileCurve) band(points []experiment.ProfilePoint) plotter.XYs {
	back := p.line(points, func(e experiment.Estimate) float64 { return e.Low })
	slices.Reverse(back)
	return append(p.line(points, func(e experiment.Estimate) float64 { return e.High }), back...)
}
