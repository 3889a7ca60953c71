package report

import (
	"fmt"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
)

// summaryCharts are drawn from a summary, as long as there is room.
type summaryCharts struct {
	Sweeps, Histograms, Series []figure

	room      budget
	leftOut   int
	omissions []string
}

func newSummaryCharts(summary *experiment.Summary) *summaryCharts {
	c := &summaryCharts{room: summaryChartBytes}
	swept := sweptParams(summary)
	if len(swept) > 0 {
		s := newSweep(summary, swept)
		for _, metric := range summary.Metrics {
			c.add(&c.Sweeps, func() figure { return s.figure(metric) })
		}
		c.omissions = append(c.omissions, s.omission())
	}
	for _, series := range summary.Series {
		c.add(&c.Series, func() figure { return seriesFigure(series) })
	}
	for _, scenario := range summary.Scenarios {
		for _, h := range scenario.Histograms {
			c.add(&c.Histograms, func() figure { return histogramFigure(h, pick(scenario.Params, swept)) })
		}
	}
	if c.leftOut > 0 {
		c.omissions = append(c.omissions, fmt.Sprintf("There was no room for %s of sweeps, series and histograms.", count(c.leftOut, "more chart")))
	}
	return c
}

func (c *summaryCharts) add(to *[]figure, draw func() figure) {
	if c.leftOut == 0 {
		if f := draw(); c.room.spend(f.size()) {
			*to = append(*to, f)
			return
		}
	}
	c.leftOut++
}

func histogramFigure(h experiment.Histogram, settings experiment.Scenario) figure {
	f := figure{Title: clip(h.Name, nameLength)}
	if len(settings) > 0 {
		f.Title += ", " + clip(settings.String(), detailLength)
	}
	var total int64
	for _, n := range h.Counts {
		total += n
	}
	var outside []string
	if h.Underflow > 0 {
		outside = append(outside, count(h.Underflow, "value")+" below "+display.Number(h.Low))
	}
	if h.Overflow > 0 {
		outside = append(outside, count(h.Overflow, "value")+" from "+display.Number(h.High)+" up")
	}
	if h.NaN > 0 {
		outside = append(outside, count(h.NaN, "NaN"))
	}
	f.Caption = count(total, "value") + " from all replications."
	if len(outside) > 0 {
		f.Caption += " Not drawn: " + strings.Join(outside, ", ") + "."
	}
	if len(h.Counts) > 0 {
		f.SVG = histogram(clip(h.Name, axisLetters), h.Low, (h.High-h.Low)/float64(len(h.Counts)), h.Counts).svg()
	}
	return f
}

func seriesFigure(series experiment.Series) figure {
	const maxPoints = 2 * maxSpans
	stride := max((len(series.Points)+maxPoints-1)/maxPoints, 1)
	var points plotter.XYs
	for i := 0; i < len(series.Points); i += stride {
		points = append(points, plotter.XY{X: series.Points[i].Time, Y: series.Points[i].Value})
	}
	f := figure{Title: clip(series.Name, nameLength), Caption: count(len(points), "point") + "."}
	if every := int64(stride) * max(series.Stride, 1); every > 1 {
		f.Caption = fmt.Sprintf("%s: one in %d is drawn.", count(len(points), "point"), every)
	}
	c := newChart("time")
	c.addLine(points, pens()[0])
	if points = drawablePoints(points); len(points) > 0 && len(points) <= 30 {
		c.Add(&plotter.Scatter{XYs: points, GlyphStyle: pens()[0].glyph()})
	}
	f.SVG = c.svg()
	return f
}
