package fit

import "math"

// estimateTriangular searches over the two ends, since for given ends the
// likeliest mode is one of the values. The likelihood has several peaks, so the
// search starts from a triangle with two slopes and from each with one.
func estimateTriangular(s *sample) []float64 {
	width := s.greatest() - s.least()
	thin := s.thinned()
	unit := thin.mapped(func(x float64) float64 { return (x - s.least()) / width })
	// The ends lie the squares of reach beyond the values, which lets them touch.
	cost := func(reach []float64) float64 {
		_, logLikelihood := likeliestMode(unit, -reach[0]*reach[0], 1+reach[1]*reach[1])
		return -logLikelihood
	}
	usual := math.Pow(s.n, -0.25)
	best := minimize(cost, []float64{usual, usual}, usual/2)
	for end := range 2 {
		oneSlope := make([]float64, 2)
		oneSlope[end] = minimize(func(reach []float64) float64 {
			oneSlope[end] = reach[0]
			return cost(oneSlope)
		}, []float64{usual}, usual/2)[0]
		if cost(oneSlope) <= cost(best) {
			best = oneSlope
		}
	}
	below, above := best[0]*best[0], best[1]*best[1]
	mode, _ := likeliestMode(unit, -below, 1+above)
	return []float64{s.least() - below*width, thin.values[mode], s.greatest() + above*width}
}

// likeliestMode returns the index of a value, and leaves a constant out of the likelihood.
func likeliestMode(s *sample, low, high float64) (mode int, logLikelihood float64) {
	// falling[i] is the sum over the values after i, which lie on the falling slope.
	falling := make([]float64, len(s.values))
	for i := len(s.values) - 1; i > 0; i-- {
		falling[i-1] = falling[i] + s.counts[i]*math.Log(high-s.values[i])
	}
	logLikelihood = math.Inf(-1)
	var rising, before float64
	for i, x := range s.values {
		fromLow := math.Log(x - low)
		var sum float64
		if before > 0 {
			sum += rising - before*fromLow
		}
		if i < len(s.values)-1 {
			sum += falling[i] - (s.n-before-s.counts[i])*math.Log(high-x)
		}
		if sum > logLikelihood {
			mode, logLikelihood = i, sum
		}
		rising, before = rising+s.counts[i]*fromLow, before+s.counts[i]
	}
	return mode, logLikelihood - s.n*math.Log(high-low)
}

// thinned replaces runs of neighbors by their mean, so that a search need not
// pass over a large sample many times. Runs are short near the ends, where
// single values matter.
func (s *sample) thinned() *sample {
	const exactUpTo, runs = 2000, 1000
	size := len(s.values)
	if size <= exactUpTo {
		return s
	}
	thin := new(sample)
	for i := 0; i < size; {
		end := i + 1 + min(i/20, (size-1-i)/20, size/runs)
		run := sample{values: s.values[i:end], counts: s.counts[i:end]}
		for _, count := range run.counts {
			run.n += count
		}
		thin.add(run.mean(), run.n)
		i = end
	}
	return thin
}
