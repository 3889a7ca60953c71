package report

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
)

const (
	rowsPerChart = 30
	// A row has lines of text, and under them its mark.
	rowTextHeight, rowMarkHeight = 13, 16
	rowAxisHeight                = 30
)

// addScenarioRows draws scenarios that lie along no axis. Each has a row, with
// its name above its interval, where a name of any length has room.
func (c *summaryCharts) addScenarioRows(summary *experiment.Summary, swept []int) {
	figures := c.section("sweeps", "Scenarios", "")
	for _, metric := range summary.Metrics {
		low, high := math.Inf(1), math.Inf(-1)
		for _, s := range summary.Scenarios {
			e, ok := s.Metrics[metric]
			for _, x := range []float64{e.Low, e.Mean, e.High} {
				if ok && math.Abs(x) < maxDrawable {
					low, high = min(low, x), max(high, x)
				}
			}
		}
		for scenarios := range slices.Chunk(summary.Scenarios, rowsPerChart) {
			c.add(figures, func() figure { return scenarioRowsFigure(summary, scenarios, swept, metric, low, high) })
		}
	}
}

func scenarioRowsFigure(summary *experiment.Summary, scenarios []experiment.ScenarioSummary, swept []int, metric string, low, high float64) figure {
	f := figure{Title: metricTitle(summary, metric)}
	if low > high {
		f.Caption = "No scenario has a value."
		return f
	}
	c := newChart("")
	c.X.Min, c.X.Max = low-(high-low)/20, high+(high-low)/20
	c.Y.Min, c.Y.Max = 0, 1
	widen(&c.X)
	c.HideY()
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 0xe8}, nil

	rows := scenarioRows{style: c.X.Tick.Label}
	rows.style.XAlign, rows.style.YAlign = draw.XLeft, draw.YTop
	height := vg.Length(rowAxisHeight)
	for _, s := range scenarios {
		row := scenarioRow{pen: pens()[0], Estimate: experiment.Estimate{Mean: math.NaN()}}
		if e, ok := s.Metrics[metric]; ok {
			row.Estimate = e
		}
		name := scenarioName(s, swept)
		if s.Standing == "best" {
			name, row.pen = name+" (best)", pens()[1].solid()
		}
		if row.High > row.Low {
			f.Caption = "Means with their " + level(summary) + " intervals."
		}
		row.lines = rows.wrap(name, chartWidth-40)
		rows.rows, height = append(rows.rows, row), height+row.height()
	}
	c.Add(grid, rows)
	f.SVG = svg(chartWidth, height, func(canvas draw.Canvas) { c.Draw(inset(canvas)) })
	return f
}

// scenarioName is the one that the scenario was given, or else the settings in which it differs.
func scenarioName(s experiment.ScenarioSummary, swept []int) string {
	if len(swept) == 1 && s.Name == "" && s.Params[swept[0]].Text {
		return clip(s.Params[swept[0]].Value, detailLength)
	}
	return clip(cmp.Or(s.Name, pick(s.Params, swept).String()), detailLength)
}

func metricTitle(summary *experiment.Summary, metric string) string {
	return display.WithUnit(clip(metric, nameLength), clip(summary.Units[metric], nameLength))
}

// level gives that of the intervals, as in "95%".
func level(summary *experiment.Summary) string {
	return display.Number(100*cmp.Or(summary.Confidence, 0.95)) + "%"
}

type scenarioRows struct {
	rows  []scenarioRow
	style draw.TextStyle
}

type scenarioRow struct {
	experiment.Estimate
	lines []string
	pen   pen
}

func (r scenarioRow) height() vg.Length { return vg.Length(len(r.lines)*rowTextHeight + rowMarkHeight) }

// wrap breaks text after a space if it can. The chart's font has only European
// letters, so others are taken to be square.
func (s scenarioRows) wrap(text string, width vg.Length) (lines []string) {
	start, used := 0, vg.Length(0)
	for i, r := range text {
		size := vg.Length(chartFontSize)
		if r < 0x500 {
			size = s.style.Width(string(r))
		}
		if used += size; used > width {
			end := start + 1 + strings.LastIndexFunc(text[start:i], func(r rune) bool { return r < 0x80 && unicode.IsSpace(r) })
			if end <= start+(i-start)/2 {
				end = i
			}
			lines, start, used = append(lines, text[start:end]), end, s.style.Width(text[end:i])+size
		}
	}
	return append(lines, text[start:])
}

// Plot draws the rows from the top down.
func (s scenarioRows) Plot(c draw.Canvas, p *plot.Plot) {
	toX, _ := p.Transforms(&c)
	top := c.Max.Y
	for _, row := range s.rows {
		for i, line := range row.lines {
			c.FillText(s.style, vg.Point{X: c.Min.X, Y: top - vg.Length(i*rowTextHeight)}, line)
		}
		top -= row.height()
		y := top + rowMarkHeight*2/3
		c.StrokeLine2(draw.LineStyle{Color: color.Gray{Y: 0xd0}, Width: 0.6}, c.Min.X, y, c.Max.X, y)
		if math.Abs(row.Low) < maxDrawable && math.Abs(row.High) < maxDrawable && !math.IsNaN(row.Mean) {
			c.StrokeLine2(draw.LineStyle{Color: row.pen.color, Width: 2}, toX(row.Low), y, toX(row.High), y)
		}
		if math.Abs(row.Mean) < maxDrawable {
			c.DrawGlyph(row.pen.glyph(), vg.Point{X: toX(row.Mean), Y: y})
		}
	}
}
