package report

import (
	"fmt"

	"gonum.org/v1/plot/plotter"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
)

// addWelch draws the pilot replications that chose the warm-up.
func (c *summaryCharts) addWelch(summary *experiment.Summary) {
	if summary.Warmup == nil {
		return
	}
	figures := c.section("warmup", "Warm-up", fmt.Sprintf("Welch's plot: the mean of the pilot replications, smoothed. "+
		"The rule MSER-5 chose a warm-up of %s. After it, each curve should wander about one level.", display.Number(*summary.Warmup)))
	for _, series := range summary.Pilot {
		c.add(figures, func() figure { return welchFigure(series, *summary.Warmup, summary.TimeUnit) })
	}
}

func welchFigure(series experiment.Series, warmup float64, timeUnit string) figure {
	var curve plotter.XYs
	var low, high, sum, after float64
	for _, p := range series.Points {
		curve, low, high = append(curve, plotter.XY{X: p.Time, Y: p.Value}), min(low, p.Value), max(high, p.Value)
		if p.Time >= warmup {
			sum, after = sum+p.Value, after+1
		}
	}
	line, level, shade := pens()[0], pens()[4], pens()[4].tint(0x20)
	f := figure{Title: clip(series.Name, detailLength), Keys: []key{line.key("pilot replications", false)}}
	c := newChart(clip(display.WithUnit("time", timeUnit), axisLetters))
	if warmup > 0 {
		c.addArea(plotter.XYs{{X: 0, Y: low}, {X: warmup, Y: low}, {X: warmup, Y: high}, {X: 0, Y: high}}, shade)
		f.Keys = append(f.Keys, areaKey("warm-up", shade))
	}
	if after > 0 {
		c.addLine(plotter.XYs{{X: 0, Y: sum / after}, {X: curve[len(curve)-1].X, Y: sum / after}}, level)
		f.Keys = append(f.Keys, level.key("mean after the warm-up", false))
	}
	c.addLine(curve, line)
	c.fromZero(false)
	f.SVG = c.svg()
	return f
}
