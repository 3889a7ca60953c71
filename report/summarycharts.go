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
	Sections []*chartSection // under the table of results

	clock     clock
	room      budget
	leftOut   int
	omissions []string
}

// chartSection is a heading with charts. One without charts is not shown.
type chartSection struct {
	ID, Title, Lead string
	Figures         []figure
}

// newSummaryCharts draws the sections in the order of the page.
func newSummaryCharts(summary *experiment.Summary, k clock) *summaryCharts {
	c := &summaryCharts{room: summaryChartBytes, clock: k}
	c.addTornadoes(summary)
	c.addSweeps(summary)
	c.addProfiles(summary)
	c.addWelch(summary)
	c.addHistograms(summary)
	if c.leftOut > 0 {
		c.omissions = append(c.omissions, fmt.Sprintf("There was no room for %s of the results.", count(c.leftOut, "more chart")))
	}
	return c
}

// section starts a section, and returns the list to add its charts to.
func (c *summaryCharts) section(id, title, lead string) *[]figure {
	s := &chartSection{ID: id, Title: title, Lead: lead}
	c.Sections = append(c.Sections, s)
	return &s.Figures
}

func (c *summaryCharts) addSweeps(summary *experiment.Summary) {
	swept := sweptParams(summary)
	named := summary.Scenarios[0].Name != "" && len(summary.Scenarios) > 1
	if len(swept) == 0 && !named {
		return
	}
	s := newSweep(summary, swept)
	if named || s == nil {
		c.addScenarioRows(summary, swept)
		return
	}
	figures := c.section("sweeps", "Sweep", "")
	for _, metric := range summary.Metrics {
		c.add(figures, func() figure { return s.figure(summary, metric) })
	}
	c.omissions = append(c.omissions, s.omission())
}

func (c *summaryCharts) addHistograms(summary *experiment.Summary) {
	swept, figures := sweptParams(summary), c.section("histograms", "Histograms", "")
	for _, scenario := range summary.Scenarios {
		for _, h := range scenario.Histograms {
			c.add(figures, func() figure { return histogramFigure(h, scenario, swept) })
		}
	}
}

// add draws a chart, or counts it as left out if the page is full.
func (c *summaryCharts) add(to *[]figure, draw func() figure) {
	if c.leftOut == 0 {
		if f := draw(); c.room.spend(f.size()) {
			*to = append(*to, f)
			return
		}
	}
	c.leftOut++
}

func histogramFigure(h experiment.Histogram, s experiment.ScenarioSummary, swept []int) figure {
	f := figure{Title: clip(h.Name, nameLength)}
	if len(swept) > 0 || s.Name != "" {
		f.Title += ", " + scenarioName(s, swept)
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

func seriesFigure(series experiment.Series, k clock) figure {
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
	c := k.chart()
	c.addLine(points, pens()[0])
	if points = drawablePoints(points); len(points) > 0 && len(points) <= 30 {
		c.Add(&plotter.Scatter{XYs: points, GlyphStyle: pens()[0].glyph()})
	}
	f.SVG, f.Times = c.svg(), c.times()
	return f
}
