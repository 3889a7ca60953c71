package fit

import (
	"math"
	"slices"
)

// interval holds the values that were rounded to one or more points of the grid.
type interval struct{ low, high, count float64 }

// intervals joins neighbors as long as the result is narrower than the given
// share of its distance from the least value. The greatest stays alone.
func (s *sample) intervals(share float64) (all []interval) {
	for i, x := range s.values {
		high := x + s.step/2
		if last := len(all) - 1; i > 0 && x < s.greatest() && high-all[last].low < share*(x-s.least()) {
			all[last].high, all[last].count = high, all[last].count+s.counts[i]
		} else {
			all = append(all, interval{x - s.step/2, high, s.counts[i]})
		}
	}
	return all
}

// maximizeRounded is maximize for values that each stand for an interval.
func (f *family) maximizeRounded(s *sample) (p []float64, logLikelihood float64) {
	exact := s
	if f.positive && s.least() == 0 {
		exact = s.mapped(func(x float64) float64 { return max(x, s.step/4) })
	}
	start := f.estimate(exact)
	if f.law(start) == nil {
		return nil, math.NaN()
	}
	// The search moves each parameter in units that suit it.
	units := slices.Clone(start)
	if !f.positive {
		units = slices.Repeat([]float64{s.stdDev()}, len(start))
	} else if f.name == "lognormal" {
		units[0] = start[1]
	}
	at := func(moves []float64) []float64 {
		p := slices.Clone(start)
		for i := range p {
			p[i] += moves[i] * units[i]
		}
		return p
	}
	joined := s.intervals(0.01) // a fine grid has too many to search with
	p = at(minimize(func(moves []float64) float64 {
		return -f.roundedLikelihood(at(moves), joined)
	}, make([]float64, len(start)), 0.05))
	return p, f.roundedLikelihood(p, s.intervals(0))
}

// roundedLikelihood uses the mean density within each interval, so that it is
// on the scale of the likelihood of exact values.
func (f *family) roundedLikelihood(p []float64, intervals []interval) (logLikelihood float64) {
	l := f.law(p)
	if l == nil {
		return math.Inf(-1)
	}
	for _, in := range intervals {
		const lostInRounding = 1e-10
		if mass := f.cdf(l, in.high) - f.cdf(l, in.low); mass > lostInRounding {
			logLikelihood += in.count * math.Log(mass/(in.high-in.low))
		} else if f.positive {
			logLikelihood += in.count * l.LogProb((max(in.low, 0)+in.high)/2)
		} else {
			logLikelihood += in.count * l.LogProb((in.low+in.high)/2)
		}
	}
	return logLikelihood
}
