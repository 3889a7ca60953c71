package fit

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// law is a family with values for its parameters.
type law interface {
	CDF(x float64) float64
	LogProb(x float64) float64
	Quantile(p float64) float64
	Mean() float64
	StdDev() float64
	Rand() float64
}

// family is a kind of distribution, named and with parameters as in package dist.
type family struct {
	name     string
	params   []string
	positive bool // it has no values below 0
	hasEnds  bool // a parameter is where its values begin or end

	estimate func(*sample) []float64 // by maximum likelihood, from exact values
	valid    func(p []float64) bool
	build    func(p []float64, src rand.Source) law
}

func families() []family {
	allPositive := func(p []float64) bool { return slices.Min(p) > 0 }
	lastPositive := func(p []float64) bool { return p[1] > 0 }
	ordered := func(p []float64) bool { return slices.IsSorted(p) && p[0] < p[len(p)-1] }
	return []family{{
		name: "exponential", params: []string{"mean"}, positive: true, valid: allPositive,
		estimate: func(s *sample) []float64 { return []float64{s.mean()} },
		build:    func(p []float64, src rand.Source) law { return distuv.Exponential{Rate: 1 / p[0], Src: src} },
	}, {
		name: "gamma", params: []string{"shape", "scale"}, positive: true, estimate: estimateGamma,
		// With a greater shape it cannot be told from the normal, and rounding swamps its density.
		valid: func(p []float64) bool { return allPositive(p) && p[0] < 1e7 },
		build: func(p []float64, src rand.Source) law { return distuv.Gamma{Alpha: p[0], Beta: 1 / p[1], Src: src} },
	}, {
		name: "weibull", params: []string{"shape", "scale"}, positive: true, estimate: estimateWeibull, valid: allPositive,
		build: func(p []float64, src rand.Source) law { return distuv.Weibull{K: p[0], Lambda: p[1], Src: src} },
	}, {
		name: "lognormal", params: []string{"mu", "sigma"}, positive: true, valid: lastPositive,
		estimate: func(s *sample) []float64 { return estimateNormal(s.mapped(math.Log)) },
		build:    func(p []float64, src rand.Source) law { return distuv.LogNormal{Mu: p[0], Sigma: p[1], Src: src} },
	}, {
		name: "normal", params: []string{"mean", "stddev"}, estimate: estimateNormal, valid: lastPositive,
		build: func(p []float64, src rand.Source) law { return distuv.Normal{Mu: p[0], Sigma: p[1], Src: src} },
	}, {
		name: "uniform", params: []string{"low", "high"}, hasEnds: true, valid: ordered,
		estimate: func(s *sample) []float64 { return []float64{s.least(), s.greatest()} },
		build:    func(p []float64, src rand.Source) law { return distuv.Uniform{Min: p[0], Max: p[1], Src: src} },
	}, {
		name: "triangular", params: []string{"low", "mode", "high"}, hasEnds: true, estimate: estimateTriangular, valid: ordered,
		build: func(p []float64, src rand.Source) law { return distuv.NewTriangle(p[0], p[2], p[1], src) },
	}, {
		name: "pareto", params: []string{"shape", "scale"}, positive: true, hasEnds: true, estimate: estimatePareto, valid: allPositive,
		build: func(p []float64, src rand.Source) law { return distuv.Pareto{Alpha: p[0], Xm: p[1], Src: src} },
	}}
}

// law returns nil if p is not valid.
func (f *family) law(p []float64) law {
	if slices.ContainsFunc(p, func(x float64) bool { return !finite(x) }) || !f.valid(p) {
		return nil
	}
	return f.build(p, nil)
}

func (f *family) cdf(l law, x float64) float64 {
	if f.positive && x <= 0 {
		return 0
	}
	return l.CDF(x)
}

// maximize returns the likeliest parameters and the logarithm of their
// likelihood, which is not finite if the family cannot describe s.
func (f *family) maximize(s *sample) (p []float64, logLikelihood float64) {
	switch {
	case len(s.values) <= len(f.params), f.positive && s.least() < 0:
		return nil, math.NaN()
	case s.coarse():
		return f.maximizeRounded(s)
	}
	p = f.estimate(s)
	l := f.law(p)
	if l == nil {
		return nil, math.NaN()
	}
	return p, s.n * s.meanOf(l.LogProb)
}

func estimateNormal(s *sample) []float64 { return []float64{s.mean(), s.stdDev()} }

func estimatePareto(s *sample) []float64 {
	return []float64{1 / s.meanOf(func(x float64) float64 { return math.Log(x / s.least()) }), s.least()}
}

func estimateGamma(s *sample) []float64 {
	mean := s.mean()
	spread := -s.meanOf(func(x float64) float64 { return math.Log(x / mean) })
	if !(spread > 0 && finite(spread)) {
		return []float64{math.NaN(), math.NaN()}
	}
	// The shape k solves log k - digamma k = spread, whose left side is between 1/2k and 1/k.
	low, high := 0.5/spread, 1/spread
	for range 60 {
		if k := (low + high) / 2; math.Log(k)-mathext.Digamma(k) > spread {
			low = k
		} else {
			high = k
		}
	}
	return []float64{low, mean / low}
}

// estimateWeibull finds the shape by Newton's method. Values are taken relative
// to the greatest, so that no power of them overflows.
func estimateWeibull(s *sample) []float64 {
	logs := s.mapped(func(x float64) float64 { return math.Log(x / s.greatest()) })
	mean := logs.mean()
	shape := math.Pi / math.Sqrt(6) / logs.stdDev() // from the moments
	low, high := 0.0, math.Inf(1)
	for round := 0; ; round++ {
		var powers, first, second float64
		for i, y := range logs.values {
			power := logs.counts[i] * math.Exp(shape*y)
			powers, first, second = powers+power, first+power*y, second+power*y*y
		}
		first, second = first/powers, second/powers
		excess := first - mean - 1/shape // rises with the shape, and is 0 at the best
		change := excess / (second - first*first + 1/(shape*shape))
		if !(math.Abs(change) > 1e-10*shape) || round == 100 {
			return []float64{shape, s.greatest() * math.Pow(powers/s.n, 1/shape)}
		}
		if excess > 0 {
			high = shape
		} else {
			low = shape
		}
		if shape -= change; shape <= low || shape >= high {
			shape = (low + high) / 2
		}
	}
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
