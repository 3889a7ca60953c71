package dist

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/batonsim/baton/internal/nan"
)

// Constant returns value every time. It may be infinite, for something that
// never happens.
func Constant(value float64) *Distribution {
	if math.IsNaN(value) {
		return invalid(nan.ConstantValue, "value=%v", value)
	}
	return drawing(func() float64 { return value })
}

// IntUniform returns the whole numbers from low to high, both included, with
// equal probability.
func IntUniform(rng *rand.Rand, low, high int) *Distribution {
	const maxExact = 1 << 53 // beyond it, a float64 skips whole numbers
	first, last := int64(low), int64(high)
	switch {
	case rng == nil:
		return noStream("IntUniform")
	case first > last || first < -maxExact || last > maxExact:
		return invalid(nan.IntUniformRange, "low=%d, high=%d", low, high)
	}
	return drawing(func() float64 { return float64(first + rng.Int64N(last-first+1)) })
}

// Poisson returns the number of independent events in a span in which mean of
// them are expected. For the times between them, use [Exponential].
func Poisson(rng *rand.Rand, mean float64) *Distribution {
	const (
		maxMean       = 1e12 // beyond it, rounding swamps gonum's acceptance test
		rejectionFrom = 10   // the mean from which gonum samples by rejection
	)
	switch {
	case rng == nil:
		return noStream("Poisson")
	case !nonNegative(mean) || mean > maxMean:
		return invalid(nan.PoissonMean, "mean=%v", mean)
	}
	counts := distuv.Poisson{Lambda: mean, Src: rng}
	if mean < rejectionFrom {
		return drawing(counts.Rand)
	}
	return poissonWithOwnZeros(rng, mean, counts.Rand)
}

// poissonWithOwnZeros draws the zeros itself and takes the rest from counts.
// Gonum's rejection step discards every 0, which a later version may correct;
// the samples are the same either way.
func poissonWithOwnZeros(rng *rand.Rand, mean float64, counts func() float64) *Distribution {
	chanceOfNone := math.Exp(-mean)
	return drawing(func() float64 {
		if rng.Float64() < chanceOfNone {
			return 0
		}
		for {
			if n := counts(); n > 0 {
				return n
			}
		}
	})
}

// Empirical returns one of the observations, each with equal probability and
// with replacement. It keeps a copy of them.
func Empirical(rng *rand.Rand, observations []float64) *Distribution {
	switch {
	case rng == nil:
		return noStream("Empirical")
	case len(observations) == 0:
		return invalid(nan.EmpiricalData, "none")
	}
	for i, x := range observations {
		if !finite(x) {
			return invalid(nan.EmpiricalData, "observations[%d]=%v", i, x)
		}
	}
	kept := slices.Clone(observations)
	return drawing(func() float64 { return kept[rng.IntN(len(kept))] })
}
