// Package selection finds the best of several candidates whose figures can only
// be sampled. Replications with one number are taken to share their random
// numbers, so candidates are compared replication by replication.
//
// What is asked for next depends on the values seen so far and on nothing else.
package selection

import (
	"math"
	"slices"
	"strconv"
)

// Problem asks for the candidate with the least mean of figure 0, the
// objective, among those whose other figures keep within their limits.
type Problem struct {
	Candidates int
	// Exact says that the objective is the same in every replication.
	Exact bool
	// Tolerance is the difference in the objective that does not matter.
	Tolerance Tolerance
	// Limits bound the means of figures 1, 2 and so on from above.
	Limits     []Limit
	Confidence float64
	// First is the number of replications, 2 or more, before anything is judged.
	First int
	// Budget is the most replications to ask for in all.
	Budget int

	// Run is to see that each candidate has as many replications as counts says.
	Run func(counts []int) error
	// Value returns a figure of a replication that has been run, or NaN if it has none.
	Value func(candidate, replication, figure int) float64
}

// Limit is the most that the mean of a figure may be.
type Limit struct {
	Most      float64
	Tolerance Tolerance
}

// Tolerance is an amount or, if that is 0, a share of the figure in question.
type Tolerance struct{ Amount, Share float64 }

// Of returns the tolerance around a value. A share is rounded to two digits,
// to be read by people, and around 0 it counts as an amount.
func (t Tolerance) Of(value float64) float64 {
	if t.Amount > 0 {
		return t.Amount
	}
	if math.Abs(value) < 1e-300 {
		return t.Share
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(t.Share*math.Abs(value), 'e', 1, 64), 64)
	return rounded
}

// Standing is what became of a candidate.
type Standing int

// The standings.
const (
	Unranked   Standing = iota // a search did not make it a finalist
	Infeasible                 // it breaks a limit, or has no value of a figure
	Worse
	Undecided // it may be as good as the best, but may break a limit
	Tied      // it cannot be told from the best
	Best
)

// Outcome is the answer to a [Problem].
type Outcome struct {
	// Best is the winner, or -1 if no candidate was seen to keep the limits.
	Best      int
	Standings []Standing
	// Tolerance is the one that applied to the objective.
	Tolerance float64
	// Gap is the most by which a candidate that keeps the limits may be better
	// than the winner, and Excess the most by which the winner may pass each limit.
	// They hold together at the confidence asked for.
	Gap    float64
	Excess []float64
	// Settled says that all tolerances were reached within the budget.
	Settled bool
	// Fresh is, after a search, the winner's first replication that had no part in the choice.
	Fresh int
}

// samples holds the values that have been asked for.
type samples struct {
	Problem
	counts []int
	values [][][]float64 // by candidate, figure and replication
	spent  int
}

func newSamples(p Problem) *samples {
	return &samples{Problem: p, counts: make([]int, p.Candidates), values: make([][][]float64, p.Candidates)}
}

// raise plans for a candidate to have count replications, unless it has more.
func (s *samples) raise(candidate, count int) {
	if more := count - s.counts[candidate]; more > 0 {
		s.counts[candidate] = count
		s.spent += more
	}
}

// run obtains what has been planned.
func (s *samples) run() error {
	if err := s.Run(slices.Clone(s.counts)); err != nil {
		return err
	}
	for c, count := range s.counts {
		if count > 0 && s.values[c] == nil {
			s.values[c] = make([][]float64, 1+len(s.Limits))
		}
		for f, known := range s.values[c] {
			for replication := len(known); replication < count; replication++ {
				s.values[c][f] = append(s.values[c][f], s.Value(c, replication, f))
			}
		}
	}
	return nil
}
