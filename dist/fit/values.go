package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/batonsim/baton/internal/display"
)

// Result is what [Values] found.
type Result struct {
	Count int      `json:"count"`
	Notes []string `json:"notes"`
	// Fits has the families that can describe such values, by rising AIC.
	Fits []Fit `json:"fits"`
	// Step, if above 0, is what the values are rounded to. The fits then take
	// each to stand for the interval that rounds to it.
	Step float64 `json:"step,omitempty"`
	// Zeros, if above 0, is the share of the values that are 0 and were set
	// apart. The fits then describe the others.
	Zeros float64 `json:"zeros,omitempty"`
}

// Fit is the member of one family that makes the data likeliest.
type Fit struct {
	// Family and the keys of Params are named as in package dist, in lower case.
	Family string             `json:"family"`
	Params map[string]float64 `json:"params"`
	AIC    float64            `json:"aic"` // Akaike's information criterion; lower is better
	KS     float64            `json:"ks"`  // the Kolmogorov-Smirnov statistic
	AD     float64            `json:"ad"`  // the Anderson-Darling statistic
	// Spec is the fit as dist.Parse reads it, with the digits that the data supports.
	Spec string `json:"spec"`
	// Rejected says that the data differs from the fit by more than chance explains,
	// at the 1% level, and by enough to matter.
	Rejected bool `json:"rejected"`

	family *family
	law    law
}

// CDF returns the probability of x or less. It is NaN for a Fit that this package did not make.
func (f Fit) CDF(x float64) float64 {
	if f.law == nil || math.IsNaN(x) {
		return math.NaN()
	}
	return f.family.cdf(f.law, x)
}

// Quantile is the inverse of [Fit.CDF], and NaN unless p is from 0 to 1.
func (f Fit) Quantile(p float64) float64 {
	if f.law == nil || !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	return f.law.Quantile(p)
}

// Best returns the first fit that is not rejected, if there is one.
func (r *Result) Best() (Fit, bool) {
	if i := slices.IndexFunc(r.Fits, func(f Fit) bool { return !f.Rejected }); i >= 0 {
		return r.Fits[i], true
	}
	return Fit{}, false
}

// fewValues is the count below which a test has little power.
const fewValues = 30

// Values fits the exponential, gamma, Weibull, lognormal, normal, uniform,
// triangular and Pareto families by maximum likelihood. Give the values in the
// order in which they happened, so that correlation can be noticed.
func Values(values []float64) (*Result, error) {
	if len(values) == 0 {
		return nil, errors.New("there are no values to fit")
	}
	if err := checkRange("value", values); err != nil {
		return nil, err
	}
	s := newSample(values)
	r := fitSample(s)
	if correlation, significant := s.successiveCorrelation(values); significant {
		r.noteOrder(values, correlation)
	}
	return r, nil
}

func checkRange(what string, values []float64) error {
	const largest = 1e100 // leaves room for sums of squares
	if i := slices.IndexFunc(values, func(x float64) bool { return !(math.Abs(x) <= largest) }); i >= 0 {
		return fmt.Errorf("%s %d is %v; it must be a number within ±%v", what, i+1, values[i], largest)
	}
	return nil
}

func fitSample(s *sample) *Result {
	r := &Result{Count: int(s.n), Notes: []string{}, Fits: []Fit{}}
	if len(s.values) == 1 {
		r.notef("every value is %s, so there is nothing to fit; use dist.Constant", display.Shortest(s.least()))
		return r
	}
	s.step = s.findStep()
	// Zeros are either small values that were rounded, or cases of another kind.
	if s.least() != 0 || s.step > 0 {
		r.Fits = fitFamilies(s)
	}
	if _, ok := r.Best(); !ok && s.least() == 0 {
		others := s.withoutLeast()
		apart := &Result{Fits: fitFamilies(others)}
		if _, ok := apart.Best(); ok || s.step == 0 && len(apart.Fits) > 0 {
			r.Fits, r.Zeros = apart.Fits, s.counts[0]/s.n
			r.notef("%.0f of the %d values are 0, which rounding does not explain; the fits describe the other %.0f, so a model that uses one must also give 0 with a probability of %s",
				s.counts[0], r.Count, others.n, display.Digits(r.Zeros, 3))
			s = others
		}
	}
	if s.coarse() {
		r.Step = display.Round(s.step, 9)
	}
	if r.Step > s.stdDev()/1000 {
		r.notef("the values are rounded to steps of %s, so the fits take each to stand for the interval that rounds to it; if they are exact counts, use dist.Empirical",
			display.Digits(s.step, 4))
	}
	r.noteDoubts(s)
	return r
}

func fitFamilies(s *sample) []Fit {
	fits := []Fit{}
	for _, f := range families() {
		p, logLikelihood := f.maximize(s)
		if !finite(logLikelihood) {
			continue
		}
		l := f.law(p)
		fit := Fit{Family: f.name, Params: map[string]float64{}, AIC: 2*float64(len(p)) - 2*logLikelihood, Spec: f.spec(p, s), family: &f, law: l}
		for i, name := range f.params {
			fit.Params[name] = p[i]
		}
		fit.KS, fit.AD = f.distances(l, s, s.step)
		if !finite(fit.KS + fit.AD) {
			continue
		}
		fit.Rejected = f.rejects(p, s, fit.KS, fit.AD)
		if s.step > 0 && !s.coarse() {
			fit.KS, fit.AD = f.distances(l, s, 0) // as other tools report them
		}
		fits = append(fits, fit)
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(a.AIC, b.AIC) })
	return fits
}

// spec rounds p as far as moves the distribution by much less than its sampling error.
func (f *family) spec(p []float64, s *sample) string {
	exact, rounded := f.law(p), slices.Clone(p)
	for digits := 3; digits <= 17; digits++ {
		for i := range p {
			rounded[i] = display.Round(p[i], digits)
		}
		if l := f.law(rounded); l != nil && !slices.ContainsFunc([]float64{0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99}, func(share float64) bool {
			x := exact.Quantile(share)
			return math.Abs(f.cdf(l, x)-f.cdf(exact, x)) > min(0.1/math.Sqrt(s.n), 0.01)
		}) {
			break
		}
	}
	return call(f.name, rounded)
}

func call(name string, numbers []float64) string {
	words := make([]string, len(numbers))
	for i, x := range numbers {
		words[i] = display.Shortest(x)
	}
	return name + "(" + strings.Join(words, ", ") + ")"
}

func (r *Result) notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Result) noteDoubts(s *sample) {
	if s.least() < 0 {
		r.notef("the values go down to %s, so only the normal, uniform and triangular families apply; if negative ones mark missing data, leave them out", display.Shortest(s.least()))
	}
	if s.n < fewValues {
		r.notef("%.0f values are too few to tell the families apart or to reject one; try several in the model, and see whether the answer changes", s.n)
	}
	if len(r.Fits) == 0 {
		r.notef("nothing fits: there are too few distinct values; draw from the values themselves with dist.Empirical")
		return
	}
	best, ok := r.Best()
	if !ok {
		best = r.Fits[0]
		r.notef("nothing fits: every family differs from the data by more than chance explains, even %s, which ranks first%s; draw from the values themselves with dist.Empirical",
			best.Family, heaps(s))
	}
	switch {
	case best.Family == "pareto" && best.Params["shape"] <= 1:
		r.notef("%s has no finite mean, so averages in a model will never settle; cap it with dist.Bounded", best.Spec)
	case best.Family == "pareto" && best.Params["shape"] <= 2:
		r.notef("%s has no finite variance, so mean waits in a model will never settle; cap it with dist.Bounded", best.Spec)
	case s.least() >= 0 && math.Abs(best.law.Mean()-s.mean()) > 0.1*s.mean()+r.Step/4: // rounding moves the data's own mean
		r.notef("%s has a mean of %s, and the values have %s; the load in a model will be off by as much",
			best.Spec, display.Digits(best.law.Mean(), 3), display.Digits(s.mean(), 3))
	}
}

// heaps names a value that is far more common than its neighbors, as round
// estimates and timeouts are.
func heaps(s *sample) string {
	most := slices.Max(s.counts)
	i := slices.Index(s.counts, most)
	neighbors := s.counts[max(i-1, 0):min(i+2, len(s.counts))]
	var around float64
	for _, count := range neighbors {
		around += count
	}
	if most < max(10, s.n/20) || most < 2*(around-most) {
		return ""
	}
	return fmt.Sprintf(" (%.0f%% of the values are exactly %s)", 100*most/s.n, display.Shortest(s.values[i]))
}

func (r *Result) noteOrder(values []float64, correlation float64) {
	if slices.IsSorted(values) || slices.IsSortedFunc(values, func(a, b float64) int { return cmp.Compare(b, a) }) {
		r.notef("the values are sorted, so correlation between successive ones cannot be checked; if they are times of arrival, fit them as arrivals")
		return
	}
	r.notef("successive values are correlated (rank correlation %.2f), but a distribution draws each independently, which can misstate waits badly; replay the values in their order, and compare", correlation)
}
