package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/batonsim/baton/dist/fit"
	"github.com/batonsim/baton/internal/sheet"
)

// narrowest is the least range that can be cut into bins.
const narrowest = 1e-290

// fitCharts compares the fits with the values, which the title names.
func fitCharts(title string, values []float64, r *fit.Result) []sheet.Section {
	sorted := slices.Sorted(slices.Values(values))
	lead := ""
	if r.Zeros > 0 {
		sorted, lead = sorted[int(math.Round(r.Zeros*float64(len(sorted)))):], "The zeros are left out, as they are from the fits."
	}
	if sorted[len(sorted)-1]-sorted[0] < narrowest {
		return nil
	}
	best, _ := r.Best()
	var leading []fit.Fit
	var quantiles []sheet.Chart
	for i, f := range r.Fits {
		if i < 3 || f.Family == best.Family {
			leading = append(leading, f)
		}
		quantiles = append(quantiles, quantileChart(sorted, f))
	}
	edges := binEdges(sorted, r.Step)
	sections := []sheet.Section{{Title: title, Lead: lead, Charts: []sheet.Chart{
		densityChart(sorted, edges, r.Step, leading), cumulativeChart(sorted, edges, leading),
	}}}
	if len(quantiles) == 0 {
		return sections
	}
	return append(sections, sheet.Section{Title: "Q-Q plots", Charts: quantiles,
		Lead: "The points of a good fit follow the line. Points above it on the right mean that the data has a longer tail than the fit."})
}

// binEdges leaves out the far 1% of a long tail, which would squeeze the rest into one bar.
func binEdges(sorted []float64, step float64) []float64 {
	n := len(sorted)
	low, high := sorted[0], sorted[n-1]
	if inner := sorted[n-1-n/100] - sorted[n/100]; inner >= narrowest {
		if high-sorted[n-1-n/100] > inner/2 {
			high = sorted[n-1-n/100]
		}
		if sorted[n/100]-low > inner/2 {
			low = sorted[n/100]
		}
	}
	rough := (high - low) / min(max(2*math.Cbrt(float64(n)), 5), 50)
	width := roundLength(rough)
	start := math.Floor(low/width) * width
	if step > 0 { // Each bar holds as many steps as the next.
		width, start = step*max(math.Round(rough/step), 1), low-step/2
	}
	edges := make([]float64, 2+int((high-start)/width))
	for i := range edges {
		edges[i] = start + float64(i)*width
	}
	return edges
}

// roundLength is the nearest of 1, 2 and 5 times a power of ten.
func roundLength(x float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, factor := range []float64{1, 2, 5} {
		if x < 1.5*factor*unit {
			return factor * unit
		}
	}
	return max(10*unit, x)
}

func countBelow(sorted []float64, x float64) float64 {
	i, _ := slices.BinarySearch(sorted, x)
	return float64(i)
}

func countsBetween(sorted, edges []float64) []float64 {
	counts := make([]float64, len(edges)-1)
	for i := range counts {
		counts[i] = countBelow(sorted, edges[i+1]) - countBelow(sorted, edges[i])
	}
	return counts
}

const curvePoints = 200

// curve samples f across the bins, and gives it the spacing of the samples.
func curve(label string, edges []float64, f func(x, spacing float64) float64) sheet.Series {
	s := sheet.Series{Label: label}
	spacing := (edges[len(edges)-1] - edges[0]) / curvePoints
	for i := range curvePoints {
		x := edges[0] + (float64(i)+0.5)*spacing
		s.X, s.Y = append(s.X, x), append(s.Y, f(x, spacing))
	}
	return s
}

func densityChart(sorted, edges []float64, step float64, fits []fit.Fit) sheet.Chart {
	n, width := float64(len(sorted)), edges[1]-edges[0]
	counts := countsBetween(sorted, edges)
	c := sheet.Chart{
		Title: "Histogram and densities", YLabel: "count", YMax: 1.3 * slices.Max(counts),
		Series: []sheet.Series{{Label: "data", Shape: sheet.Bars, X: edges, Y: counts}},
	}
	if beyond := n - countBelow(sorted, edges[len(edges)-1]) + countBelow(sorted, edges[0]); beyond > 0 {
		c.Caption = fmt.Sprintf("Beyond the ends of the axis: %.0f of %.0f.", beyond, n)
	}
	for _, f := range fits {
		c.Series = append(c.Series, curve(f.Spec, edges, func(x, spacing float64) float64 {
			spacing = max(spacing, step) // as rounding blurs the data
			return n * width * (f.CDF(x+spacing/2) - f.CDF(x-spacing/2)) / spacing
		}))
	}
	return c
}

func cumulativeChart(sorted, edges []float64, fits []fit.Fit) sheet.Chart {
	data := curve("data", edges, func(x, _ float64) float64 { return countBelow(sorted, x) / float64(len(sorted)) })
	data.Shape, data.X = sheet.Bars, append(data.X, edges[len(edges)-1])
	c := sheet.Chart{Title: "Distribution functions", YLabel: "share below", Series: []sheet.Series{data}}
	for _, f := range fits {
		c.Series = append(c.Series, curve(f.Spec, edges, func(x, _ float64) float64 { return f.CDF(x) }))
	}
	return c
}

// quantileChart shows some of many values: more of them in the tails, where fits differ most.
func quantileChart(sorted []float64, f fit.Fit) sheet.Chart {
	n := len(sorted)
	points := sheet.Series{Shape: sheet.Points}
	for i := 0; i < n; i += 1 + min(i/3, (n-1-i)/4, n/80) {
		points.X, points.Y = append(points.X, f.Quantile((float64(i)+0.5)/float64(n))), append(points.Y, sorted[i])
	}
	ends := []float64{points.X[0], points.X[len(points.X)-1]}
	c := sheet.Chart{Title: f.Spec, XLabel: "quantiles of the fit", YLabel: "data", Series: []sheet.Series{points, {X: ends, Y: ends}}}
	if sorted[0] >= 0 {
		c.YMax = 1.5 * sorted[n-1] // a fit with a wild tail would flatten the data
	}
	if f.Rejected {
		c.Caption = "Rejected."
	}
	return c
}

// countChart shows bursts, trends and holes, which a table of rates averages away.
func countChart(times []float64, seconds bool) sheet.Chart {
	span := times[len(times)-1]
	width := span / min(max(float64(len(times))/5, 5), 300)
	scale, unit := 1.0, "time"
	for i, length := range []float64{1, 60, hour, day} {
		if seconds && (i == 0 || span > 3*length) {
			scale, unit = length, []string{"seconds", "minutes", "hours", "days"}[i]
		}
	}
	width = scale * roundLength(width/scale)
	edges := make([]float64, 2+int(span/width))
	for i := range edges {
		edges[i] = float64(i) * width
	}
	counts := countsBetween(times, edges)
	for i := range edges {
		edges[i] /= scale
	}
	return sheet.Chart{
		Title: "Through the log", XLabel: unit + " since the first arrival", YLabel: "arrivals",
		Series: []sheet.Series{{Shape: sheet.Bars, X: edges, Y: counts}},
	}
}
