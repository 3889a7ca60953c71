package share

import "math"

// wide is a number of some 32 digits, the sum of its parts. A clock that a very
// light job has run up must still resolve the short job of a heavy one.
type wide struct{ high, low float64 }

// normalized returns a+b, with what a float would lose of it (Knuth).
func normalized(a, b float64) wide {
	sum := a + b
	if math.IsInf(sum, 0) {
		return wide{high: sum}
	}
	part := sum - a
	return wide{sum, (a - (sum - part)) + (b - part)}
}

func (w wide) add(other wide) wide {
	sum := normalized(w.high, other.high)
	return normalized(sum.high, sum.low+(w.low+other.low))
}

func (w wide) plus(x float64) wide { return w.add(wide{high: x}) }

func (w wide) negated() wide { return wide{-w.high, -w.low} }

func (w wide) minus(other wide) float64 { return w.add(other.negated()).high }

func (w wide) times(x float64) wide {
	if x == 1 {
		return w
	}
	product := float64(w.high * x)
	if math.IsInf(product, 0) {
		return wide{high: product}
	}
	return normalized(product, math.FMA(w.high, x, -product)+float64(w.low*x))
}

func (w wide) over(x float64) wide {
	if x == 1 {
		return w
	}
	quotient := w.high / x
	if math.IsInf(quotient, 0) {
		return wide{high: quotient}
	}
	return normalized(quotient, (math.FMA(-quotient, x, w.high)+w.low)/x)
}
