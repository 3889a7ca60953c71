package warmup

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// driftSlices is the resolution at which drift is judged.
	driftSlices = 20
	// falseAlarms is the chance that each of the two signs shows by luck.
	falseAlarms = 0.02
	// materialShift is the share of the level below which a shift is no news,
	// however many runs prove it.
	materialShift = 0.03
	// longMemory is the share of a whole run for which a system may remember
	// its state and still count as settled.
	longMemory = 0.1
)

// Drift is the mean of the runs in the first quarter and in the last half of
// the time measured.
type Drift struct{ Early, Late float64 }

// Drifting reports whether the runs have not reached a steady state. They hold
// only the time after the warm-up, in 20 slices or more; warmup is the share of
// the whole run, from 0 to 1, that went before. It takes two runs to tell.
//
// tests is the number of calls that feed one verdict, such as scenarios times
// quantities. Together they raise a false alarm less than once in 20.
func Drifting(runs [][]float64, warmup float64, tests int) (Drift, bool) {
	if len(runs) < 2 || len(runs[0]) < 4 {
		return Drift{}, false
	}
	coarse := make([][]float64, len(runs))
	for i, run := range runs {
		coarse[i] = regroup(run, min(len(run), driftSlices))
	}
	curve, alpha := meanCurve(coarse), falseAlarms/float64(max(tests, 1))
	d := Drift{mean(early(curve)), mean(late(curve))}
	return d, shifts(coarse, curve, alpha) || wanders(coarse, curve, warmup, alpha)
}

func early(run []float64) []float64 { return run[:len(run)/4] }
func late(run []float64) []float64  { return run[len(run)/2:] }

// shifts is a paired t test of the start of each run against its end.
func shifts(runs [][]float64, curve []float64, alpha float64) bool {
	// A daily cycle also sets the start apart from the end, but it comes back
	// to the level of the start.
	width, start, end := len(early(curve)), mean(early(curve)), late(curve)
	var levels []float64
	for i := range len(end) - width + 1 {
		levels = append(levels, mean(end[i:i+width]))
	}
	low, high := slices.Min(levels), slices.Max(levels)
	if gap := max(low-start, start-high); !(gap > max(materialShift*math.Abs(mean(end)), (high-low)/2)) {
		return false
	}
	changes := make([]float64, len(runs))
	for i, run := range runs {
		changes[i] = math.Copysign(1, mean(end)-start) * (mean(late(run)) - mean(early(run)))
	}
	return positive(changes, alpha/2)
}

// wanders tests whether the runs move like random walks, which a shift of their
// mean shows only with many runs. A system that remembers its state for much of
// a run has not forgotten its start. The memory, in slices, is the variance of
// a run over half the mean square of its steps: von Neumann's ratio, inverted.
func wanders(runs [][]float64, curve []float64, warmup, alpha float64) bool {
	// Slices without any memory give 1.
	limit := max(longMemory*float64(len(curve))/(1-warmup), 1.5)
	excess := make([]float64, len(runs))
	for i, run := range runs {
		own, steps := make([]float64, len(run)), make([]float64, len(run)-1)
		for k := range run {
			own[k] = run[k] - curve[k] // without the cycles that all runs share
			if k > 0 {
				steps[k-1] = (own[k] - own[k-1]) * (own[k] - own[k-1])
			}
		}
		n, _, squares := moments(own)
		excess[i] = math.Log(squares / (n - 1) / (mean(steps) / 2) / limit)
	}
	// Two runs mirror each other about their mean, and so count as one.
	return len(runs) > 2 && positive(excess, alpha)
}

// positive is a one-sided t test of whether the values' mean is above 0.
func positive(values []float64, alpha float64) bool {
	n, mean, squares := moments(values)
	return n >= 2 && mean > distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1-alpha)*math.Sqrt(squares/(n-1)/n)
}
