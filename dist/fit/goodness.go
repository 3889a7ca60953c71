package fit

import (
	"math"
	"math/rand/v2"
)

// distances returns the Kolmogorov-Smirnov and Anderson-Darling statistics.
// With a step, ties are spread evenly over the probability of their interval,
// so that rounding itself does not count against the law.
func (f *family) distances(l law, s *sample, step float64) (ks, ad float64) {
	var rank, sum float64
	for i, x := range s.values {
		low := f.cdf(l, x-step/2)
		high := low
		if step > 0 {
			high = f.cdf(l, x+step/2)
		}
		for tie := 0.5; tie < s.counts[i]; tie++ {
			u := low + (high-low)*tie/s.counts[i]
			ks = max(ks, u-rank/s.n, (rank+1)/s.n-u)
			if f.hasEnds && (u == 0 || u == 1) {
				// An end that was fitted to a value would make the statistic infinite.
				u = min(max(u, 0.5/s.n), 1-0.5/s.n)
			}
			u = min(max(u, 1e-300), 1-1e-16)
			sum += (2*rank+1)*math.Log(u) + (2*(s.n-rank)-1)*math.Log1p(-u)
			rank++
		}
	}
	return ks, -s.n - sum/s.n
}

// rejects tests at the 1% level whether s could come from the family, given
// its distances from the fit p. Tables of critical values do not hold when the
// parameters come from the same data, so it draws samples from the fit, rounds
// them alike, and fits each of them anew: a parametric bootstrap.
func (f *family) rejects(p []float64, s *sample, ks, ad float64) bool {
	const (
		resamples = 199
		allowed   = 1   // resamples as far off as s; one more makes the p-value exceed 0.01
		largest   = 500 // the statistic's distribution hardly changes beyond this size
		hopeless  = 4   // above the 1% point for known parameters, which fitting only lowers
	)
	l := f.build(p, rand.NewPCG(1, 2))
	switch {
	case closeEnough(l, s, ks):
		return false
	case !(ad < hopeless):
		return true
	}
	drawn := make([]float64, int(min(s.n, largest)))
	asFar := 0
	for range resamples {
		for i := range drawn {
			if drawn[i] = l.Rand(); s.step > 0 {
				drawn[i] = s.onGrid(drawn[i])
			}
		}
		again := newSample(drawn)
		again.step = s.step
		refit, logLikelihood := f.maximize(again)
		if !finite(logLikelihood) {
			asFar++ // no evidence against the family
		} else if _, distance := f.distances(f.law(refit), again, s.step); distance >= ad {
			asFar++
		}
		if asFar > allowed {
			return false
		}
	}
	return true
}

// closeEnough spares a law that differs from the data by too little to matter:
// with enough real values, a test rejects every family.
func closeEnough(l law, s *sample, ks float64) bool {
	spread := s.stdDev()
	return ks < 0.01 && math.Abs(l.Mean()-s.mean()) < 0.01*spread && math.Abs(l.StdDev()-spread) < 0.05*spread
}

func (s *sample) onGrid(x float64) float64 {
	offset := math.Remainder(s.least(), s.step)
	if math.Abs(offset) < s.step/50 {
		offset = 0 // so that a value rounds to 0 exactly
	}
	return offset + math.Round((x-offset)/s.step)*s.step
}
