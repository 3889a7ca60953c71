package experiment

import (
	"fmt"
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
	case !p.seeksPrecision():
		return p.Replications
	case count == 0:
		return min(max(p.Replications, leastForPrecision), p.MaxReplications)
	}
	var wide, doubtful float64
	table := r.table(scenario)
	for _, name := range table.names {
		if p.wantsPrecise(name) {
			e := p.estimate(table.values[name])
			wide, doubtful = max(wide, p.excess(e)), max(doubtful, p.doubt(e, count))
		}
	}
	// An interval shrinks with the root of the count, and doubt with the count. The
	// forecast is noisy, so a round adds at least a tenth and at most doubles.
	times := func(factor float64) int {
		n := float64(count)
		return min(int(math.Ceil(min(max(factor, n*1.1), 2*n))), p.MaxReplications)
	}
	switch {
	case wide > 1:
		return times(float64(count) * wide * wide)
	case doubtful <= 1:
		return count
	}
	next := times(float64(count) * doubtful)
	if r.merging && !r.results.has(slot{scenario, next - 1}) {
		return count // files of the first release end here, and the summary has a note
	}
	return next
}

func (p *plan) seeksPrecision() bool { return p.Precision > 0 || p.AbsolutePrecision > 0 }

func (p *plan) wantsPrecise(metric string) bool {
	return p.seeksPrecision() && (len(p.PrecisionOf) == 0 || slices.Contains(p.PrecisionOf, metric))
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
func (p *plan) excess(e Estimate) float64 {
	switch {
	case math.IsNaN(e.Mean), e.flat():
		return 0
	case math.IsNaN(e.Low):
		return math.Inf(1)
	}
	return (e.High/2 - e.Low/2) / max(p.Precision*math.Abs(e.Mean), p.AbsolutePrecision)
}

// flat reports whether all values were the same, but for rounding.
func (e Estimate) flat() bool { return e.High-e.Low <= 1e-12*math.Abs(e.Mean) }

// doubt is how many times too few the replications are to trust a metric that
// has shown no spread. After n equal values another outcome may still have a
// chance of 3 in n, at a confidence of 95%: the rule of three. That outcome is
// taken to differ by the value itself, or by 1 for an absolute precision.
func (p *plan) doubt(e Estimate, replications int) float64 {
	if !e.flat() {
		return 0
	}
	allowed := p.AbsolutePrecision
	if e.Mean != 0 {
		allowed = max(allowed, p.Precision)
	}
	return -math.Log(1-p.confidence()) / float64(replications-e.Missing) / allowed
}

// precisionNotes name the metrics of a scenario that fall short.
func (p *plan) precisionNotes(scenario int, s ScenarioSummary, names []string) (notes []string) {
	var loose, flat []string
	for _, name := range names {
		switch e := s.Metrics[name]; {
		case !p.wantsPrecise(name):
		case p.excess(e) > 1:
			loose = append(loose, name)
		case p.doubt(e, s.Replications) > 1:
			flat = append(flat, name)
		}
	}
	var wanted []string
	if p.Precision > 0 {
		wanted = append(wanted, fmt.Sprint(p.Precision))
	}
	if p.AbsolutePrecision > 0 {
		wanted = append(wanted, fmt.Sprint("±", p.AbsolutePrecision))
	}
	unreached := fmt.Sprintf("%sthe precision %s was not reached for ", p.prefix(scenario), strings.Join(wanted, " or "))
	if len(loose) > 0 {
		notes = append(notes, fmt.Sprintf("%s%s within the cap of %d replications", unreached, strings.Join(loose, ", "), s.Replications))
	}
	if len(flat) > 0 {
		notes = append(notes, fmt.Sprintf("%s%s: no spread in %d replications does not rule out a rare outcome. "+
			"Say what is close enough with -precision-abs, or leave out with -precision-of what cannot vary", unreached, strings.Join(flat, ", "), s.Replications))
	}
	return notes
}
