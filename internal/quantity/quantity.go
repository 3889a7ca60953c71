// Package quantity is the arithmetic of amounts: what is in use, what waits,
// what is in a tank.
//
// Plain floats will not do. Their sums drift, and 0.1 is not a tenth to begin
// with, so 500 of it are more than 50. A Sum adds without rounding, and knows
// how far the amounts themselves may be from what the modeller meant.
package quantity

import "math"

// Sum is a total of amounts. The zero value is 0.
type Sum struct {
	value     float64 // as it is read
	high, low float64 // their sum is the total, to 32 digits
	doubt     float64 // how far the total may be from what was meant; 0 for whole amounts
	rough     bool    // it has a doubt or a low part, or is not below roomy
}

// roomy is so far below the last whole number of a float that no run counts up to that.
const roomy = 1 << 52

// Of returns the sum that is just x.
func Of(x float64) Sum {
	doubt := doubtOf(x)
	return Sum{value: x, high: x, doubt: doubt, rough: doubt != 0 || !(math.Abs(x) < roomy)}
}

func doubtOf(x float64) float64 {
	if math.IsInf(x, 0) || x == math.Trunc(x) && math.Abs(x) <= 1<<53 {
		return 0
	}
	return math.Abs(x) * 0x1p-52
}

// Value returns the total. One that may be meant as a short decimal is that.
func (s *Sum) Value() float64 { return s.value }

// Add adds x, which may be negative.
func (s *Sum) Add(x float64) {
	if !s.tryWhole(x) {
		s.addExactly(x, doubtOf(x))
	}
}

// Undo takes back an Add of x, with the doubt that it brought.
func (s *Sum) Undo(x float64) {
	if !s.tryWhole(-x) {
		s.addExactly(-x, -doubtOf(x))
	}
}

// Whole reports that the sum is exact, and stays so through AddWhole.
func (s *Sum) Whole() bool { return !s.rough }

// AddWhole is Add of 1, or its Undo with -1, for a sum that is Whole.
func (s *Sum) AddWhole(x float64) {
	s.high += x
	s.value = s.high
}

// tryWhole is the shortcut for whole numbers that a float adds exactly.
func (s *Sum) tryWhole(x float64) bool {
	total := s.high + x
	if x != float64(int32(x)) || s.rough || !(math.Abs(total) < roomy) {
		return false
	}
	s.value, s.high = total, total
	return true
}

func (s *Sum) addExactly(x, doubt float64) {
	high, lost := twoSum(s.high, x)
	if math.IsInf(high, 0) {
		*s = Of(high)
		return
	}
	s.high, s.low = twoSum(high, s.low+lost)
	s.doubt = max(0, s.doubt+doubt)
	s.rough = s.doubt != 0 || s.low != 0 || !(math.Abs(s.high) < roomy)

	const decimals = 1e9
	short := math.RoundToEven(s.high*decimals) / decimals
	if s.value = s.high; math.Abs(s.high-short+s.low) <= s.doubt+doubtOf(short) {
		s.value = short + 0 // never -0
	}
}

// twoSum returns a+b, and what was lost in rounding it (Knuth).
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// Fits reports whether x more, which is above 0, keeps the sum within limit.
func (s *Sum) Fits(x, limit float64) bool {
	excess := s.value - limit + x
	return !(excess > 0) || excess < x && s.forgives(excess, x, limit)
}

// Covers reports whether the sum is at least x.
func (s *Sum) Covers(x float64) bool { return x <= s.value || s.forgives(x-s.value, x, s.value) }

// Exceeds reports whether the sum is above limit.
func (s *Sum) Exceeds(limit float64) bool {
	return s.value > limit && !s.forgives(s.value-limit, s.value, limit)
}

// Near reports whether the sum is x but for rounding.
func (s *Sum) Near(x float64) bool { return s.Covers(x) && !s.Exceeds(x) }

// forgives reports whether an excess over limit, which the amount x brings
// about, is only rounding. Beyond the known doubt it allows for the model's own
// arithmetic, but never for a noticeable part of x.
func (s *Sum) forgives(excess, x, limit float64) bool {
	return excess <= min(s.doubt+doubtOf(x)+doubtOf(limit)+min(float64(1e-12*math.Abs(limit)), 1e-9), 1e-3*math.Abs(x))
}

// Plus returns the total of s and other.
func (s Sum) Plus(other Sum) Sum {
	s.addExactly(other.high, other.doubt)
	s.addExactly(other.low, 0)
	return s
}

// Minus returns s less other.
func (s Sum) Minus(other Sum) Sum {
	other.high, other.low = -other.high, -other.low
	return s.Plus(other)
}
