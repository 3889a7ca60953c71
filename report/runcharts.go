package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/display"
)

// objectCharts is the part of the page about one object.
type objectCharts struct {
	Title, Subtitle string
	Figures         []figure
}

// charts returns those that fit, and how many objects have none.
func (rec *Recorder) charts(room *budget, k clock) (all []objectCharts, leftOut int) {
	for i, o := range rec.objects.list {
		charts := objectCharts{o.title(), o.subtitle(), rec.figures(o, k)}
		size := 100 + escapedBytes*len(charts.Title)
		for _, f := range charts.Figures {
			size += f.size()
		}
		if !room.spend(size) {
			return all, len(rec.objects.list) - i
		}
		if len(charts.Figures) > 0 {
			all = append(all, charts)
		}
	}
	return all, 0
}

func (rec *Recorder) figures(o *object, k clock) (figures []figure) {
	blue, orange := pens()[0], pens()[1].solid()
	add := func(f figure) {
		if f.Caption != "" {
			figures = append(figures, f)
		}
	}
	queueTitle, levelTitle, waitTitle := "Processes waiting", "Items inside", "Waiting time to get"
	switch o.kind {
	case env.KindResource:
		queueTitle, levelTitle, waitTitle = "Queue length", "In use", "Waiting time"
	case env.KindContainer:
		levelTitle = "Level"
	case env.KindQueue:
		levelTitle = "Queue length"
	case env.KindState:
		waitTitle = "Waiting time"
	}
	if o.kind == env.KindResource || o.queueings.used() {
		add(rec.overTime(queueTitle, o.queueings, history{}, orange, k))
	}
	if o.kind != env.KindState {
		add(rec.overTime(levelTitle, o.levels, o.capacities, blue, k))
	}
	add(o.waits.figure(waitTitle, k.unit))
	if o.putWaits.longest > 0 || o.putWaits.unserved > 0 {
		add(o.putWaits.figure("Waiting time to put", k.unit))
	}
	return figures
}

func (rec *Recorder) overTime(title string, level, capacity history, p pen, k clock) figure {
	spans := level.until(rec.end)
	if len(spans) == 0 {
		return figure{}
	}
	mean, peak := summarize(spans, rec.Warmup)
	f := figure{Title: title, Caption: fmt.Sprintf("Mean %s, peak %s", rounded(mean), display.Number(peak))}
	if rec.Warmup > spans[0].from && rec.Warmup < rec.end {
		f.Caption += ", after the warm-up"
	}
	f.Caption += "."

	c := k.chart()
	means := staircase(spans, func(s span) float64 { return s.mean })
	if slices.ContainsFunc(spans, func(s span) bool { return s.low != s.high }) {
		lows := staircase(spans, func(s span) float64 { return s.low })
		slices.Reverse(lows)
		c.addArea(append(staircase(spans, func(s span) float64 { return s.high }), lows...), p.tint(0x40))
		means = midpoints(spans)
		f.Keys = append(f.Keys, p.key(strings.TrimSpace("mean over spans of "+rounded(spans[0].to-spans[0].from)+" "+k.unit), false), areaKey("lowest to highest", p.tint(0x40)))
	} else {
		c.addArea(append(slices.Clip(means), plotter.XY{X: rec.end}, plotter.XY{X: spans[0].from}), p.tint(0x30))
	}
	c.addLine(means, p)
	if limits := capacity.until(rec.end); len(limits) > 0 {
		// A capacity far above the level would flatten what there is to see.
		if _, most := summarize(limits, math.Inf(-1)); most <= 10*max(peak, 1) {
			dashed := pens()[4]
			c.addLine(staircase(limits, func(s span) float64 { return s.high }), dashed)
			f.Keys = append(f.Keys, dashed.key("capacity", false))
		}
	}
	c.fromZero(peak == math.Trunc(peak))
	if from, to := spans[0].from, min(rec.Warmup, rec.end); to > from {
		shade := color.NRGBA{A: 0x1c}
		c.addArea(plotter.XYs{{X: from}, {X: from, Y: c.Y.Max}, {X: to, Y: c.Y.Max}, {X: to}}, shade)
		f.Keys = append(f.Keys, areaKey("warm-up", shade))
	}
	f.SVG, f.Times = c.svg(), c.times()
	return f
}

// summarize covers the time after the warm-up or, if there is none, all.
func summarize(spans []span, warmup float64) (mean, peak float64) {
	if warmup >= spans[len(spans)-1].to {
		warmup = math.Inf(-1)
	}
	var total float64
	for _, s := range spans {
		if length := s.to - max(s.from, warmup); length > 0 {
			total += length
			mean += (s.mean - mean) * (length / total)
			peak = max(peak, s.high)
		}
	}
	return mean, peak
}

func staircase(spans []span, height func(span) float64) (points plotter.XYs) {
	for _, s := range spans {
		if y, last := height(s), len(points)-1; last >= 0 && points[last].Y == y {
			points[last].X = s.to
		} else {
			points = append(points, plotter.XY{X: s.from, Y: y}, plotter.XY{X: s.to, Y: y})
		}
	}
	return points
}

func midpoints(spans []span) (points plotter.XYs) {
	for _, s := range spans {
		points = append(points, plotter.XY{X: s.from + (s.to-s.from)/2, Y: s.mean})
	}
	return points
}

func (s *spread) figure(title, unit string) figure {
	f := figure{Title: title}
	if s.served > s.atOnce {
		f.Caption = fmt.Sprintf("Mean %s and longest %s, of %s served. ", rounded(s.mean), rounded(s.longest), grouped(s.served))
		if s.atOnce > 0 {
			f.Caption += fmt.Sprintf("The bars leave out %s served at once. ", grouped(s.atOnce))
		}
	} else if s.served > 0 {
		f.Caption = fmt.Sprintf("%s served, all at once. ", grouped(s.served))
	}
	if s.unserved > 0 {
		f.Caption += fmt.Sprintf("%s left unserved.", grouped(s.unserved))
	}
	f.Caption = strings.TrimSpace(f.Caption)
	if s.served > s.atOnce {
		f.SVG = histogram(display.WithUnit("waiting time", unit), 0, s.width, s.bins[:int(s.longest/s.width)+1]).svg()
	}
	return f
}

func histogram(label string, low, width float64, counts []int64) chart {
	c := newChart(label)
	bars := &plotter.Histogram{Width: width, FillColor: pens()[2].color}
	if len(counts) <= 2*spreadBins {
		bars.LineStyle = draw.LineStyle{Color: color.White, Width: 0.8}
	}
	for i, n := range counts {
		from := low + float64(i)*width
		bars.Bins = append(bars.Bins, plotter.HistogramBin{Min: from, Max: from + width, Weight: float64(n)})
	}
	if math.Abs(low)+width*float64(len(counts)) < maxDrawable {
		c.Add(bars)
		c.fromZero(true)
	}
	return c
}
