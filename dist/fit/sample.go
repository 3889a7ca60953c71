package fit

import (
	"math"
	"slices"
)

// sample is data in order, with ties counted.
type sample struct {
	values []float64 // distinct and rising
	counts []float64
	n      float64
	step   float64 // what the values were rounded to, or 0
}

func newSample(data []float64) *sample {
	sorted := slices.Clone(data)
	slices.Sort(sorted)
	s := &sample{values: sorted[:0], counts: make([]float64, 0, len(data))}
	for _, x := range sorted {
		s.add(x, 1)
	}
	return s
}

// add appends a value that is not below the last.
func (s *sample) add(x, count float64) {
	s.n += count
	if last := len(s.values) - 1; last >= 0 && s.values[last] == x {
		s.counts[last] += count
		return
	}
	s.values, s.counts = append(s.values, x), append(s.counts, count)
}

func (s *sample) least() float64    { return s.values[0] }
func (s *sample) greatest() float64 { return s.values[len(s.values)-1] }

func (s *sample) withoutLeast() *sample {
	return &sample{values: s.values[1:], counts: s.counts[1:], n: s.n - s.counts[0], step: s.step}
}

// mapped returns the sample of f, which must not decrease.
func (s *sample) mapped(f func(float64) float64) *sample {
	mapped := &sample{values: make([]float64, len(s.values)), counts: s.counts, n: s.n}
	for i, x := range s.values {
		mapped.values[i] = f(x)
	}
	return mapped
}

func (s *sample) meanOf(f func(float64) float64) float64 {
	var sum float64
	for i, x := range s.values {
		sum += s.counts[i] * f(x)
	}
	return sum / s.n
}

func (s *sample) mean() float64 {
	return s.least() + s.meanOf(func(x float64) float64 { return x - s.least() })
}

// stdDev divides by n, as maximum likelihood does.
func (s *sample) stdDev() float64 {
	mean := s.mean()
	return math.Sqrt(s.meanOf(func(x float64) float64 { return (x - mean) * (x - mean) }))
}

// findStep returns the spacing of a grid on which all values lie, or 0.
// Rounding that made no ties and no zero did no harm, and is not looked for.
func (s *sample) findStep() float64 {
	const fewest, finest = 4, 10 // distinct values that show a grid; steps between the closest two
	if len(s.values) < fewest || float64(len(s.values)) == s.n && s.least() != 0 {
		return 0
	}
	closest := math.Inf(1)
	for i, x := range s.values[1:] {
		closest = min(closest, x-s.values[i])
	}
	for parts := 1.0; parts <= finest; parts++ {
		if step, ok := s.followGrid(closest / parts); ok {
			return step
		}
	}
	return 0
}

// followGrid corrects step as it goes, since whole minutes that were saved as
// hours with a few decimals are only nearly on a grid.
func (s *sample) followGrid(step float64) (float64, bool) {
	const tolerance = 0.02
	var total float64
	for i, x := range s.values[1:] {
		steps := (x - s.values[i]) / step
		if !(math.Abs(steps-math.Round(steps)) <= tolerance) {
			return 0, false
		}
		total += math.Round(steps)
		step = (x - s.least()) / total
	}
	return step, true
}

// coarse reports whether rounding would distort a fit that took the values as exact.
func (s *sample) coarse() bool {
	return s.step > 0 && (s.least() == 0 || s.step > s.stdDev()/10 && float64(len(s.values)) <= s.n/2)
}

// successiveCorrelation is the correlation of each of data, from which s was
// made, with the next. It uses ranks, so that a heavy tail does not hide it.
func (s *sample) successiveCorrelation(data []float64) (r float64, significant bool) {
	ranks := make([]float64, len(s.values)) // centered on 0
	var below, products, squares, previous float64
	for i, count := range s.counts {
		ranks[i] = below + count/2 - s.n/2
		below += count
	}
	for _, x := range data {
		i, _ := slices.BinarySearch(s.values, x)
		products += previous * ranks[i]
		squares += ranks[i] * ranks[i]
		previous = ranks[i]
	}
	const negligible, standardErrors = 0.05, 3
	r = products / squares
	return r, math.Abs(r) > max(negligible, standardErrors/math.Sqrt(s.n))
}
