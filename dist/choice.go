package dist

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/batonsim/baton/internal/nan"
)

// Choice draws among values of any type. A Choice[float64] is a [Sampler].
type Choice[T any] struct {
	rng    *rand.Rand
	values []T
	upTo   []float64 // the probability of each value or an earlier one; ends in 1
}

// Weighted returns a choice among values, each with a probability in
// proportion to its weight. Weights need not add up to 1, and some may be 0.
// It keeps a copy of both lists.
//
// Unlike the distributions it returns its error, because a T has no NaN by
// which a failure could show later.
func Weighted[T any](rng *rand.Rand, values []T, weights []float64) (*Choice[T], error) {
	switch {
	case rng == nil:
		return nil, errNoStream("Weighted")
	case len(values) == 0:
		return nil, errors.New("dist.Weighted needs at least one value, got none")
	case len(values) != len(weights):
		return nil, fmt.Errorf("dist.Weighted needs one weight for each value, got len(values)=%d, len(weights)=%d", len(values), len(weights))
	}
	upTo := make([]float64, len(weights))
	var total float64
	for i, weight := range weights {
		if !nonNegative(weight) {
			return nil, fmt.Errorf("dist.Weighted needs finite weights of 0 or more, got weights[%d]=%v", i, weight)
		}
		total += weight
		upTo[i] = total
	}
	if !positive(total) {
		return nil, fmt.Errorf("dist.Weighted needs weights with a finite sum above 0, got a sum of %v", total)
	}
	for i := range upTo {
		upTo[i] /= total
	}
	return &Choice[T]{rng: rng, values: slices.Clone(values), upTo: upTo}, nil
}

// Sample draws the next value. The nil Choice that [Weighted] returns with an
// error gives NaN if T is float64, and otherwise the zero T.
func (c *Choice[T]) Sample() T {
	if c == nil || c.rng == nil {
		var none T
		if number, ok := any(&none).(*float64); ok {
			*number = nan.Because(nan.WeightedFailed)
		}
		return none
	}
	u := c.rng.Float64()
	return c.values[sort.Search(len(c.upTo), func(i int) bool { return u < c.upTo[i] })]
}
