package dist

import (
	"math"

	"github.com/batonsim/baton/internal/nan"
)

// maxMisses is how many samples in a row Bounded discards before it gives up.
// A range with a probability of 1 in 10,000 fails once in e^100 samples.
const maxMisses = 1_000_000

// Bounded returns the samples of source that lie from low to high, both
// included, and draws again for the others. Either bound may be infinite.
// Cutting off a tail moves the mean.
//
// After a million misses in a row the range counts as impossible, and the
// distribution fails for good.
func Bounded(source Sampler, low, high float64) *Distribution {
	switch {
	case source == nil:
		return invalid(nan.BoundedSource, "nil")
	case !(low <= high):
		return invalid(nan.BoundedRange, "low=%v, high=%v", low, high)
	}
	d := derivedFrom(source)
	d.draw = func() float64 {
		for limit := *d.misses + maxMisses; *d.misses < limit; *d.misses++ {
			switch x := source.Sample(); {
			case low <= x && x <= high:
				return x
			case math.IsNaN(x):
				return d.passOn(x, nan.BoundedSource)
			}
		}
		return d.fail(nan.BoundedMissed,
			errorFor(nan.BoundedMissed, "low=%v, high=%v, which %d samples in a row missed", low, high, maxMisses))
	}
	return d
}

// Mapped returns f of each sample of source: to shift, scale, round or clamp
// it. If f returns NaN, the distribution fails for good.
func Mapped(source Sampler, f func(float64) float64) *Distribution {
	switch {
	case source == nil:
		return invalid(nan.MappedArguments, "a nil distribution")
	case f == nil:
		return invalid(nan.MappedArguments, "a nil function")
	}
	d := derivedFrom(source)
	d.draw = func() float64 {
		x := source.Sample()
		if math.IsNaN(x) {
			return d.passOn(x, nan.MappedArguments) // f might hide it
		}
		if y := f(x); !math.IsNaN(y) {
			return y
		}
		return d.fail(nan.MappedResult, errorFor(nan.MappedResult, "NaN for %v", x))
	}
	return d
}

// derivedFrom returns a distribution that shares source's count of misses, so
// that bounds within bounds do not multiply their limits.
func derivedFrom(source Sampler) *Distribution {
	if inner, ok := source.(*Distribution); ok && inner != nil && inner.misses != nil {
		return &Distribution{source: source, misses: inner.misses}
	}
	return &Distribution{source: source, misses: new(int64)}
}

// passOn fails d because its source gave the NaN x, keeping whatever cause the
// source names. The reason is for a source that names none.
func (d *Distribution) passOn(x float64, reason nan.Reason) float64 {
	if carried, ok := nan.ReasonOf(x); ok {
		reason = carried
	}
	err := errOf(d.source)
	if err == nil {
		err = errorFor(reason, "NaN")
	}
	return d.fail(reason, err)
}
