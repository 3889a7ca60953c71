package experiment

import (
	"math"
	"slices"
	"strings"
)

// leastForPrecision keeps a few lucky replications from passing for a tight interval.
const leastForPrecision = 10

// grow raises the counts for the next round, and reports whether there is one.
func (r *run) grow() bool {
	grew := false
	for scenario, count := range r.counts {
		if next := r.nextCount(scenario); next > count {
			r.counts[scenario], grew = next, true
		}
	}
	return grew
}

func (r *run) nextCount(scenario int) int {
	p, count := r.plan, r.counts[scenario]
	switch {
	case p.Precision == 0:
		return p.Replications
	case count == 0:
		return min(max(p.Replications, leastForPrecision), p.MaxReplications)
	}
	excess := 0.0
	table := r.table(scenario)
	for _, name := range table.names {
		if p.wantsPrecise(name) {
			excess = max(excess, estimate(table.values[name]).excess(p.Precision))
		}
	}
	if excess <= 1 {
		return count
	}
	// An interval shrinks with the root of the count. That forecast is noisy,
	// so a round adds at least a tenth and at most doubles.
	n := float64(count)
	forecast := min(max(n*excess*excess, n*1.1), 2*n)
	return min(int(math.Ceil(forecast)), p.MaxReplications)
}

func (p *plan) wantsPrecise(metric string) bool {
	return p.Precision > 0 && (len(p.PrecisionOf) == 0 || slices.Contains(p.PrecisionOf, metric))
}

// checkPrecisionOf has to wait for results, since only they tell the metrics.
func (p *plan) checkPrecisionOf(metrics []string) error {
	for _, name := range p.PrecisionOf {
		if !slices.Contains(metrics, name) {
			return invalidf("a precision is wanted for the unknown metric %q; %s has %s", name, p.Model, strings.Join(metrics, ", "))
		}
	}
	return nil
}

// excess is how many times too wide the interval is. A metric that never had
// a value asks for nothing.
func (e Estimate) excess(precision float64) float64 {
	switch {
	case math.IsNaN(e.Mean), e.Low == e.High:
		return 0
	case math.IsNaN(e.Low):
		return math.Inf(1)
	}
	return (e.High/2 - e.Low/2) / (precision * math.Abs(e.Mean))
}
