package selection

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// growth is the factor by which a round raises a candidate's replications.
const growth = 4.0 / 3

// moments sums up values, leaving out NaN.
type moments struct {
	n             int
	mean, squares float64
	fractions     bool // some value was not a whole number
}

func (m *moments) add(x float64) {
	if math.IsNaN(x) {
		return
	}
	m.n++
	before := x - m.mean
	m.mean += before / float64(m.n)
	m.squares += float64(before * (x - m.mean)) // not fused, on any processor
	m.fractions = m.fractions || x != math.Trunc(x)
}

// errorSquared is the square of the standard error of the mean.
func (m moments) errorSquared() float64 { return m.squares / float64(m.n-1) / float64(m.n) }

func momentsOf(values []float64) (m moments) {
	for _, x := range values {
		m.add(x)
	}
	return m
}

// difference sums up a minus b over the replications that both have.
func difference(a, b []float64) (m moments) {
	for i := range min(len(a), len(b)) {
		m.add(a[i] - b[i])
		m.fractions = m.fractions || math.Abs(a[i]-math.Trunc(a[i])) > 0
	}
	return m
}

// bound says how far a true mean may lie to one side of a sample's. It is
// wrong with a chance of at most risk, though it is consulted after every round.
type bound struct {
	risk      float64
	first     int
	quantiles map[int]float64 // by sample size; they are slow to compute
}

// margin is the narrower of two bounds, each of which gets half the risk.
func (b bound) margin(m moments, tolerance float64) float64 {
	if m.n < 2 {
		return math.Inf(1)
	}
	margin := min(b.kimNelson(m, tolerance), b.student(m.n)*math.Sqrt(m.errorSquared()))
	if !m.fractions {
		// A count that has hardly varied may be one of rare events: the rule of three.
		margin = max(margin, -math.Log(b.risk)/float64(m.n))
	}
	return margin
}

// kimNelson is the side of the triangular region of Kim and Nelson's procedure,
// with the variance updated as in their KN++. It is tightest for close rivals.
// They may double the risk, since a candidate that leaves the region is gone for
// good; here it comes back if the lead changes.
func (b bound) kimNelson(m moments, tolerance float64) float64 {
	freedom := float64(m.n - 1)
	hSquared := freedom * (math.Pow(b.risk/2, -2/freedom) - 1)
	return hSquared*m.errorSquared()/(2*tolerance) + tolerance/2
}

// student is a t quantile, with the risk spread over the rounds as 1/2, 1/6,
// 1/12 and so on. It drops a clear loser with a wide spread, such as an unstable
// queue, which the triangle would keep for thousands of replications.
func (b bound) student(n int) float64 {
	if _, ok := b.quantiles[n]; !ok {
		round := 1.0
		for count := b.first; count < n; count = nextCount(count) {
			round++
		}
		b.quantiles[n] = -distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}.Quantile(b.risk / 2 / (round * (round + 1)))
	}
	return b.quantiles[n]
}

func nextCount(count int) int { return int(math.Ceil(float64(count) * growth)) }
