// Package warmup tells when a simulated system has forgotten how it started.
//
// Its functions take runs: for each replication, the value of one quantity in
// each of the same equal slices of time. NaN stands for a slice without a value.
package warmup

import "math"

// mserBatch is the 5 of MSER-5.
const mserBatch = 5

// MSER5 returns the number of leading slices to drop, by White's marginal
// standard error rule on the mean of the runs: the cut after which the rest has
// the least standard error. It wants 100 slices or more.
//
// The cut is at most half. If the rule would go further, or what it leaves is
// still drifting, the runs are too short and settled is false. tests is as for
// [Drifting].
func MSER5(runs [][]float64, tests int) (cut int, settled bool) {
	curve := meanCurve(runs)
	batches := regroup(curve, len(curve)/mserBatch)
	if len(batches) < 4 {
		return 0, false
	}
	half, best, least := len(batches)/2, 0, math.Inf(1)
	for d := range half + 1 {
		n, _, squares := moments(batches[d:])
		if score := squares / (n * n); score < least {
			best, least = d, score
		}
	}
	cut = best * len(curve) / len(batches)
	rest := make([][]float64, len(runs))
	for i, run := range runs {
		rest[i] = run[cut:]
	}
	// The cut was fitted to these very runs, so it earns them no allowance.
	_, drifting := Drifting(rest, 0, tests)
	return cut, best < half && !drifting
}

// Welch returns the curve of Welch's plot: the mean of the runs, with each
// slice averaged with reach slices on either side. The window narrows towards
// the start, and the curve ends reach slices early.
func Welch(runs [][]float64, reach int) []float64 {
	curve := meanCurve(runs)
	smooth := make([]float64, max(len(curve)-reach, 0))
	for i := range smooth {
		w := min(i, reach)
		smooth[i] = mean(curve[i-w : i+w+1])
	}
	return smooth
}

// meanCurve averages each slice over the runs.
func meanCurve(runs [][]float64) []float64 {
	if len(runs) == 0 {
		return nil
	}
	curve, column := make([]float64, len(runs[0])), make([]float64, len(runs))
	for k := range curve {
		for i, run := range runs {
			column[i] = run[k]
		}
		curve[k] = mean(column)
	}
	return curve
}

// regroup averages values into n groups of nearly equal length.
func regroup(values []float64, n int) []float64 {
	groups := make([]float64, n)
	for i := range groups {
		groups[i] = mean(values[i*len(values)/n : (i+1)*len(values)/n])
	}
	return groups
}

func mean(values []float64) float64 {
	_, m, _ := moments(values)
	return m
}

// moments returns the count, the mean and the squared deviations of the values
// that are not NaN. The conversion keeps the compiler from fusing operations on
// some processors only.
func moments(values []float64) (n, mean, squares float64) {
	for _, x := range values {
		if !math.IsNaN(x) {
			n++
			before := x - mean
			mean += before / n
			squares += float64(before * (x - mean))
		}
	}
	if n == 0 {
		return 0, math.NaN(), math.NaN()
	}
	return n, mean, squares
}
