package dist

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/batonsim/baton/internal/nan"
)

// Uniform returns numbers spread evenly from low to high.
func Uniform(rng *rand.Rand, low, high float64) *Distribution {
	width := high - low
	switch {
	case rng == nil:
		return noStream("Uniform")
	case !nonNegative(width):
		return invalid(nan.UniformRange, "low=%v, high=%v", low, high)
	}
	return drawing(func() float64 { return low + float64(width*rng.Float64()) })
}

// Triangular returns numbers from low to high that are likeliest at mode: the
// usual model when only the least, the typical and the greatest are known.
func Triangular(rng *rand.Rand, low, mode, high float64) *Distribution {
	width := high - low
	switch {
	case rng == nil:
		return noStream("Triangular")
	case !finite(width) || !(low <= mode && mode <= high):
		return invalid(nan.TriangularRange, "low=%v, mode=%v, high=%v", low, mode, high)
	case width == 0:
		return Constant(low)
	}
	// On the unit range, gonum's product of two widths cannot overflow.
	unit := distuv.NewTriangle(0, 1, (mode-low)/width, rng)
	return drawing(func() float64 { return low + float64(width*unit.Rand()) })
}

// Exponential returns the times between events that happen independently at a
// steady rate. The parameter is the mean, which is 1 over the rate. At a rate
// of 0 it is +Inf, and so is every sample: the event never happens.
func Exponential(rng *rand.Rand, mean float64) *Distribution {
	switch {
	case rng == nil:
		return noStream("Exponential")
	case math.IsInf(mean, 1):
		return Constant(mean)
	case !positive(mean):
		return invalid(nan.ExponentialMean, "mean=%v", mean)
	}
	return drawing(func() float64 { return rng.ExpFloat64() * mean })
}

// Erlang returns the sum of several exponential phases. The mean is that of
// the sum, so more phases only make it more regular.
func Erlang(rng *rand.Rand, phases int, mean float64) *Distribution {
	switch {
	case rng == nil:
		return noStream("Erlang")
	case phases < 1:
		return invalid(nan.ErlangPhases, "phases=%d", phases)
	case !positive(mean):
		return invalid(nan.ErlangMean, "mean=%v", mean)
	}
	return gamma(rng, float64(phases), mean/float64(phases))
}

// Gamma returns numbers with mean shape×scale and variance shape×scale².
func Gamma(rng *rand.Rand, shape, scale float64) *Distribution {
	switch {
	case rng == nil:
		return noStream("Gamma")
	case !positive(shape):
		return invalid(nan.GammaShape, "shape=%v", shape)
	case !positive(scale):
		return invalid(nan.GammaScale, "scale=%v", scale)
	}
	return gamma(rng, shape, scale)
}

func gamma(rng *rand.Rand, shape, scale float64) *Distribution {
	unit := distuv.Gamma{Alpha: shape, Beta: 1, Src: rng}
	return drawing(func() float64 { return unit.Rand() * scale })
}

// Normal returns numbers on the bell curve. They can be negative: for a
// duration, wrap it in [Bounded] or use [LogNormalMean].
func Normal(rng *rand.Rand, mean, stdDev float64) *Distribution {
	switch {
	case rng == nil:
		return noStream("Normal")
	case !finite(mean):
		return invalid(nan.NormalMean, "mean=%v", mean)
	case !nonNegative(stdDev):
		return invalid(nan.NormalStdDev, "stdDev=%v", stdDev)
	}
	return drawing(func() float64 { return mean + float64(stdDev*rng.NormFloat64()) })
}

// LogNormal returns numbers whose logarithm is normal, with mean mu and
// standard deviation sigma. See also [LogNormalMean].
func LogNormal(rng *rand.Rand, mu, sigma float64) *Distribution {
	switch {
	case rng == nil:
		return noStream("LogNormal")
	case !finite(mu):
		return invalid(nan.LogNormalMu, "mu=%v", mu)
	case !nonNegative(sigma):
		return invalid(nan.LogNormalSigma, "sigma=%v", sigma)
	}
	return drawing(func() float64 { return math.Exp(mu + float64(sigma*rng.NormFloat64())) })
}

// LogNormalMean returns the lognormal distribution whose samples, rather than
// their logarithms, have this mean and standard deviation.
func LogNormalMean(rng *rand.Rand, mean, stdDev float64) *Distribution {
	const maxSpread = 1e150 // its square is still finite
	spread := stdDev / mean
	switch {
	case rng == nil:
		return noStream("LogNormalMean")
	case !positive(mean):
		return invalid(nan.LogNormalMean, "mean=%v", mean)
	case !nonNegative(stdDev) || spread > maxSpread:
		return invalid(nan.LogNormalStdDev, "stdDev=%v", stdDev)
	}
	variance := math.Log1p(spread * spread)
	unit := LogNormal(rng, -variance/2, math.Sqrt(variance))
	return drawing(func() float64 { return unit.draw() * mean })
}

// Beta returns numbers from 0 to 1 with mean alpha/(alpha+beta).
func Beta(rng *rand.Rand, alpha, beta float64) *Distribution {
	switch {
	case rng == nil:
		return noStream("Beta")
	case !positive(alpha) || !positive(beta) || !finite(alpha+beta):
		return invalid(nan.BetaShapes, "alpha=%v, beta=%v", alpha, beta)
	}
	ratio := distuv.Beta{Alpha: alpha, Beta: beta, Src: rng}
	return drawing(func() float64 {
		if x := ratio.Rand(); !math.IsNaN(x) {
			return x
		}
		// With tiny shapes both terms of gonum's ratio can underflow to 0.
		// The true ratio is then as good as 0 or 1.
		if rng.Float64() < alpha/(alpha+beta) {
			return 1
		}
		return 0
	})
}

// Weibull returns times to failure. A shape below 1 models early failures, 1 is
// exponential, and above 1 models wear. 63% of the samples are below scale.
func Weibull(rng *rand.Rand, shape, scale float64) *Distribution {
	switch {
	case rng == nil:
		return noStream("Weibull")
	case !positive(shape):
		return invalid(nan.WeibullShape, "shape=%v", shape)
	case !positive(scale):
		return invalid(nan.WeibullScale, "scale=%v", scale)
	}
	return drawing(distuv.Weibull{K: shape, Lambda: scale, Src: rng}.Rand)
}

// Pareto returns numbers from scale upwards with a heavy tail, such as the
// sizes of files. The mean is shape×scale/(shape-1); it is infinite for a shape
// of 1 or less, and so is the variance for 2 or less.
func Pareto(rng *rand.Rand, shape, scale float64) *Distribution {
	switch {
	case rng == nil:
		return noStream("Pareto")
	case !positive(shape):
		return invalid(nan.ParetoShape, "shape=%v", shape)
	case !positive(scale):
		return invalid(nan.ParetoScale, "scale=%v", scale)
	}
	return drawing(distuv.Pareto{Xm: scale, Alpha: shape, Src: rng}.Rand)
}
