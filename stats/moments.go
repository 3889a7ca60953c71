package stats

import "math"

// moments accumulates weighted values without dividing. The variance comes
// from distances to the first value, because squares of the values themselves
// cancel catastrophically when the spread is small against the mean.
//
// Products are wrapped in float64() so that no compiler fuses them with the
// addition, which would round differently from one processor to the next.
type moments struct {
	total     float64 // of weight × value
	origin    float64 // the first value
	distances float64 // of weight × (value - origin)
	squares   float64 // of weight × (value - origin)²
}

func (m *moments) add(x, weight float64) {
	m.total += float64(x * weight)
	distance := x - m.origin
	if x == m.origin {
		distance = 0 // Inf - Inf is NaN
	}
	weighted := float64(distance * weight)
	m.distances += weighted
	m.squares += float64(weighted * distance)
}

func (m *moments) mean(weight float64) float64 {
	if m.squares == 0 && m.distances == 0 {
		return m.origin // exact, where total/weight has gathered rounding
	}
	return m.total / weight
}

// stdDev returns the root of the squared distances to the mean over divisor.
func (m *moments) stdDev(weight, divisor float64) float64 {
	if m.squares == 0 || math.IsInf(m.squares, 1) {
		return m.squares
	}
	aroundMean := m.squares - float64(m.distances*(m.distances/weight))
	return math.Sqrt(max(aroundMean, 0) / divisor)
}

// extremes are the least and greatest of some values; NaN if one of them was.
type extremes struct{ min, max float64 }

func (e *extremes) include(x float64) {
	// The test spares the usual value the slower, NaN-aware min and max.
	if x >= e.min && x <= e.max {
		return
	}
	e.min, e.max = min(e.min, x), max(e.max, x)
}
