package fit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/batonsim/baton/internal/display"
)

// unrounded spreads times at random over the step to which they were cut, so
// that a coarse clock does not pass for batches of arrivals.
func unrounded(times []float64, step float64) []float64 {
	if step == 0 {
		return times
	}
	rng := rand.New(rand.NewPCG(1, 2))
	spread := make([]float64, len(times))
	for i, at := range times {
		spread[i] = at + step*rng.Float64()
	}
	slices.Sort(spread)
	return spread
}

// rescaledGaps measures each gap in the arrivals that the table expects in it.
// For Poisson arrivals they are exponential with mean 1.
func (a *arrivalLog) rescaledGaps(t *table) (gaps []float64, cv float64) {
	gaps = make([]float64, len(a.times)-1)
	for i := range gaps {
		// Both ends are on the clock of the first, in case daylight saving begins between them.
		offset := a.wall[i] - a.times[i]
		gaps[i] = t.expected(a.spread[i+1]+offset) - t.expected(a.spread[i]+offset)
	}
	mean, stdDev := stat.PopMeanStdDev(gaps, nil)
	return gaps, stdDev / mean
}

// notPoisson says how the arrivals differ from Poisson arrivals at the table's rates, or
// returns "". Each test asks for a difference that is significant and large enough to matter.
func (a *arrivalLog) notPoisson(t *table) string {
	if len(a.times) < fewValues {
		return ""
	}
	gaps, cv := a.rescaledGaps(t)
	limit := max(3.3/math.Sqrt(float64(len(gaps))), 0.1) // the standard error of log cv is 1/√n
	variation := fmt.Sprintf("the gaps have a coefficient of variation of %s (%s after allowing for the rates), where Poisson arrivals have 1",
		display.Digits(a.gapCV, 3), display.Digits(cv, 3))
	const understates = "A model that draws Poisson arrivals will understate the waits, perhaps many times over"

	switch longest := slices.Max(gaps); {
	case math.Log(cv) > limit && longest*longest > float64(len(gaps))*(cv*cv-1)/2 && longest > 20:
		return fmt.Sprintf("%s. Most of that is one pause, after arrival %d, in which the rates expect %.0f arrivals; if the log has a hole or a holiday there, leave that part out",
			variation, slices.Index(gaps, longest)+1, longest)
	case math.Log(cv) > limit:
		return "they come in bursts; " + variation + ". " + understates
	case math.Log(cv) < -limit-1/t.meanCount(): // rates that were fitted to few arrivals make them look even
		return "they are more regular; " + variation + ". A model that draws Poisson arrivals will overstate the waits"
	}
	if window, ratio := overdispersion(gaps); window > 0 {
		return fmt.Sprintf("there are busy and quiet spells that the rates do not explain; where they expect %.0f arrivals, the count has %s times the variance of a Poisson count. %s",
			window, display.Digits(ratio, 2), understates)
	}
	if r, significant := newSample(gaps).successiveCorrelation(gaps); significant && math.Abs(r) > 0.1+1/t.meanCount() {
		return fmt.Sprintf("successive gaps are correlated (rank correlation %.2f after allowing for the rates). A model that draws Poisson arrivals will misstate the waits", r)
	}
	return ""
}

// overdispersion counts arrivals in ever longer windows, and returns the one
// in which the variance exceeds the mean most, with their ratio; or 0.
func overdispersion(gaps []float64) (window, ratio float64) {
	const fewestWindows, level = 5, 1e-3
	var total float64
	for _, gap := range gaps {
		total += gap
	}
	for width := 10.0; fewestWindows*width <= total; width *= 4 {
		counts := make([]float64, int(total/width))
		var at float64
		for _, gap := range gaps {
			if at += gap; int(at/width) < len(counts) {
				counts[int(at/width)]++
			}
		}
		mean, variance := stat.MeanVariance(counts, nil)
		freedom, r := float64(len(counts)-1), variance/mean
		matters := r > 1.5 && variance-mean > 0.01*mean*mean // the rate wanders by over 10%
		if matters && r > ratio && (distuv.ChiSquared{K: freedom}).Survival(r*freedom) < level {
			window, ratio = width, r
		}
	}
	return window, ratio
}
