package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
)

const (
	maxTornadoRows = 10
	tornadoLetters = 18
)

// tornadoRow is what one parameter does to a metric: set lower, and set higher.
type tornadoRow struct {
	name  string
	sides [2]*experiment.Estimate // nil where there is no such scenario
	swing float64
}

// addTornadoes ranks the varied parameters by their effect on each metric.
func (c *summaryCharts) addTornadoes(summary *experiment.Summary) {
	if len(summary.Varied) == 0 {
		return
	}
	var tried []string
	for _, s := range summary.Scenarios[1:] {
		tried = append(tried, s.Name)
	}
	figures := c.section("tornado", "What matters most", "Each parameter was set lower and higher, one at a time: "+
		clip(strings.Join(tried, ", "), paragraphLength)+". A bar is the change from the base scenario, and the widest come first.")
	for _, metric := range summary.Metrics {
		c.add(figures, func() figure { return tornadoFigure(summary, metric) })
	}
}

func tornadoRows(summary *experiment.Summary, metric string) (rows []tornadoRow) {
	base := summary.Scenarios[0].Params
	for i, setting := range base {
		row := tornadoRow{name: setting.Name}
		var low, high float64
		for _, s := range summary.Scenarios[1:] {
			if d, ok := s.Differences[metric]; ok && s.Params[i] != setting && finite(d.Mean) {
				side := 0
				if number(s.Params[i]) > number(setting) {
					side = 1
				}
				row.sides[side], low, high = &d, min(low, d.Mean), max(high, d.Mean)
			}
		}
		if row.swing = high - low; row.sides[0] != nil || row.sides[1] != nil {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b tornadoRow) int { return cmp.Compare(b.swing, a.swing) })
	return rows
}

func number(setting experiment.Setting) float64 {
	x, _ := strconv.ParseFloat(setting.Value, 64) // only numbers are varied
	return x
}

func tornadoFigure(summary *experiment.Summary, metric string) figure {
	f := figure{Title: clip(display.WithUnit(metric, summary.Units[metric]), nameLength)}
	all := tornadoRows(summary, metric)
	if len(all) == 0 {
		f.Caption = "There are no values to compare."
		return f
	}
	rows := all[:min(len(all), maxTornadoRows)]
	c, ink := newChart("change from the base"), pens()[4].solid()
	var ticks plot.ConstantTicks
	intervals := false
	for i, row := range rows {
		y := -float64(i)
		ticks = append(ticks, plot.Tick{Value: y, Label: clip(row.name, tornadoLetters)})
		for side, d := range row.sides {
			if d == nil {
				continue
			}
			// The lower setting is the upper bar, so the two differ by more than color.
			top, bottom := y+0.36*float64(1-side), y-0.36*float64(side)
			c.addArea(plotter.XYs{{X: 0, Y: top}, {X: d.Mean, Y: top}, {X: d.Mean, Y: bottom}, {X: 0, Y: bottom}}, pens()[side].tint(0xb0))
			c.addLine(plotter.XYs{{X: d.Low, Y: (top + bottom) / 2}, {X: d.High, Y: (top + bottom) / 2}}, ink)
			intervals = intervals || !math.IsNaN(d.Low)
		}
	}
	c.addLine(plotter.XYs{{X: 0, Y: 0.5}, {X: 0, Y: 0.5 - float64(len(rows))}}, ink)
	c.Y.Tick.Marker = ticks
	f.SVG = c.svg()
	f.Keys = []key{areaKey("set lower (upper bar)", pens()[0].tint(0xb0)), areaKey("set higher", pens()[1].tint(0xb0))}

	base := summary.Scenarios[0].Metrics[metric]
	mean, _ := display.Estimate(base.Mean, base.Low, base.High)
	f.Caption = "The base is " + mean + "."
	if intervals {
		f.Caption += fmt.Sprintf(" A line is the %s%% interval of a change.", display.Number(100*cmp.Or(summary.Confidence, 0.95)))
	}
	if len(all) > len(rows) {
		f.Caption += fmt.Sprintf(" Not drawn: %s that matter less.", count(len(all)-len(rows), "parameter"))
	}
	return f
}
