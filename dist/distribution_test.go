package dist_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/internal/nan"
)

const (
	samples = 40_000
	sigmas  = 4.5 // a right sampler is further off once in 150,000 checks
)

var (
	inf        = math.Inf(1)
	notANumber = math.NaN()
)

func stream() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func draw(s dist.Sampler, n int) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = s.Sample()
	}
	return xs
}

// expect checks the mean of f over xs against its own standard error.
func expect(t *testing.T, what string, xs []float64, want float64, f func(float64) float64) {
	t.Helper()
	var sum, squares float64
	for _, x := range xs {
		d := f(x) - want
		sum, squares = sum+d, squares+d*d
	}
	n := float64(len(xs))
	if off, tolerance := sum/n, sigmas*math.Sqrt(squares)/n; !(math.Abs(off) <= tolerance) {
		t.Errorf("%s = %v, want %v ± %.2g", what, want+off, want, tolerance)
	}
}

// follows checks d's mean, variance and whole distribution function.
func follows(t *testing.T, d dist.Sampler, mean, variance float64, cdf func(float64) float64) {
	t.Helper()
	xs := draw(d, samples)
	expect(t, "mean", xs, mean, func(x float64) float64 { return x })
	expect(t, "variance", xs, variance, func(x float64) float64 { return (x - mean) * (x - mean) })

	// The Dvoretzky-Kiefer-Wolfowitz bound, which also holds for discrete values.
	const falseAlarm = 1e-5
	tolerance := math.Sqrt(math.Log(2/falseAlarm) / (2 * samples))
	slices.Sort(xs)
	for i, x := range xs {
		if i+1 < len(xs) && xs[i+1] == x {
			continue
		}
		if got := float64(i+1) / samples; !(math.Abs(got-cdf(x)) <= tolerance) {
			t.Fatalf("P(X <= %v) = %v, want %v ± %.2g", x, got, cdf(x), tolerance)
		}
	}
}

// failsWith checks that d's samples and its error name the same cause.
func failsWith(t *testing.T, d *dist.Distribution, cause, got string) {
	t.Helper()
	for _, x := range draw(d, 2) {
		if reason := nan.Explain(x); !strings.Contains(reason, cause) {
			t.Errorf("sample %v is explained as %q, want %q", x, reason, cause)
		}
	}
	if err := d.Err(); err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), got) {
		t.Errorf("Err() = %v, want %q and %q", err, cause, got)
	}
}

// random returns each distribution that takes a stream, on a stream of its own.
func random(rng func() *rand.Rand) map[string]*dist.Distribution {
	return map[string]*dist.Distribution{
		"Uniform":       dist.Uniform(rng(), 2, 5),
		"IntUniform":    dist.IntUniform(rng(), 1, 100),
		"Triangular":    dist.Triangular(rng(), 1, 2, 6),
		"Exponential":   dist.Exponential(rng(), 8),
		"Erlang":        dist.Erlang(rng(), 3, 6),
		"Gamma":         dist.Gamma(rng(), 0.5, 2),
		"Gamma tiny":    dist.Gamma(rng(), 0.1, 2),
		"Normal":        dist.Normal(rng(), 10, 2),
		"LogNormal":     dist.LogNormal(rng(), 1, 0.5),
		"LogNormalMean": dist.LogNormalMean(rng(), 10, 4),
		"Beta":          dist.Beta(rng(), 2, 5),
		"Weibull":       dist.Weibull(rng(), 1.5, 3),
		"Pareto":        dist.Pareto(rng(), 2.5, 3),
		"Arrivals":      dist.Arrivals(rng(), stoppedClock(70), 60, []float64{4, 0.5, 0, 2}),
		"Poisson":       dist.Poisson(rng(), 4),
		"Poisson large": dist.Poisson(rng(), 400),
		"Empirical":     dist.Empirical(rng(), []float64{1, 2, 4, 8, 16}),
	}
}

// A change here changes every user's seeded results. Twelve digits leave room
// for the math functions of different processors.
func TestFirstSamplesArePinned(t *testing.T) {
	samplers := map[string]dist.Sampler{
		"Weighted": weighted(t, []float64{1, 2, 3}, []float64{5, 2, 3}),
		"Bounded":  dist.Bounded(dist.Normal(stream(), 0, 1), 0, 1),
	}
	for name, d := range random(stream) {
		samplers[name] = d
	}
	var got []string
	for name, s := range samplers {
		got = append(got, fmt.Sprintf("%s: %.12g", name, draw(s, 5)))
	}
	slices.Sort(got)
	pinned, err := os.ReadFile("testdata/first_samples.txt")
	if err != nil {
		t.Fatal(err)
	}
	want := strings.FieldsFunc(string(pinned), func(r rune) bool { return r == '\r' || r == '\n' })
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestSamplingAllocatesNothing(t *testing.T) {
	for name, d := range random(stream) {
		if n := testing.AllocsPerRun(100, func() { d.Sample() }); n != 0 || d.Err() != nil {
			t.Errorf("%s: %v allocations, error %v", name, n, d.Err())
		}
	}
}

func TestNilStream(t *testing.T) {
	for name, d := range random(func() *rand.Rand { return nil }) {
		failsWith(t, d, "needs a random stream", "dist."+strings.Fields(name)[0]+" ")
	}
}

func TestUnmadeDistribution(t *testing.T) {
	failsWith(t, nil, "must come from a function", "")
	failsWith(t, new(dist.Distribution), "must come from a function", "")
}

func TestBadParameters(t *testing.T) {
	rng := stream()
	for _, test := range []struct {
		d         *dist.Distribution
		name, got string
	}{
		{dist.Constant(notANumber), "Constant", "value=NaN"},
		{dist.Uniform(rng, 2, 1), "Uniform", "low=2, high=1"},
		{dist.Uniform(rng, 0, inf), "Uniform", "high=+Inf"},
		{dist.IntUniform(rng, 2, 1), "IntUniform", "low=2, high=1"},
		{dist.Triangular(rng, 1, 5, 3), "Triangular", "mode=5"},
		{dist.Triangular(rng, 1, notANumber, 3), "Triangular", "mode=NaN"},
		{dist.Triangular(rng, -inf, 2, 3), "Triangular", "low=-Inf"},
		{dist.Exponential(rng, 0), "Exponential", "mean=0"},
		{dist.Exponential(rng, -inf), "Exponential", "mean=-Inf"},
		{dist.Exponential(rng, notANumber), "Exponential", "mean=NaN"},
		{dist.Erlang(rng, 0, 1), "Erlang", "phases=0"},
		{dist.Erlang(rng, 1, -1), "Erlang", "mean=-1"},
		{dist.Gamma(rng, 0, 1), "Gamma", "shape=0"},
		{dist.Gamma(rng, 1, 0), "Gamma", "scale=0"},
		{dist.Normal(rng, inf, 1), "Normal", "mean=+Inf"},
		{dist.Normal(rng, 0, -1), "Normal", "stdDev=-1"},
		{dist.LogNormal(rng, notANumber, 1), "LogNormal", "mu=NaN"},
		{dist.LogNormal(rng, 0, -1), "LogNormal", "sigma=-1"},
		{dist.LogNormalMean(rng, 0, 1), "LogNormalMean", "mean=0"},
		{dist.LogNormalMean(rng, 1, -1), "LogNormalMean", "stdDev=-1"},
		{dist.LogNormalMean(rng, 1, 1e200), "LogNormalMean", "stdDev=1e+200"},
		{dist.Beta(rng, 0, 1), "Beta", "alpha=0"},
		{dist.Beta(rng, 1, -2), "Beta", "beta=-2"},
		{dist.Weibull(rng, 0, 1), "Weibull", "shape=0"},
		{dist.Weibull(rng, 1, 0), "Weibull", "scale=0"},
		{dist.Pareto(rng, 0, 1), "Pareto", "shape=0"},
		{dist.Pareto(rng, 1, inf), "Pareto", "scale=+Inf"},
		{dist.Poisson(rng, -1), "Poisson", "mean=-1"},
		{dist.Poisson(rng, 1e300), "Poisson", "mean=1e+300"},
		{dist.Empirical(rng, nil), "Empirical", "none"},
		{dist.Empirical(rng, []float64{1, notANumber}), "Empirical", "observations[1]=NaN"},
		{dist.Bounded(nil, 0, 1), "Bounded", "nil"},
		{dist.Bounded(dist.Constant(1), 2, 1), "Bounded", "low=2, high=1"},
		{dist.Bounded(dist.Constant(1), notANumber, 1), "Bounded", "low=NaN"},
		{dist.Mapped(nil, math.Abs), "Mapped", "nil distribution"},
		{dist.Mapped(dist.Constant(1), nil), "Mapped", "nil function"},
	} {
		if test.d.Err() == nil {
			t.Errorf("%s with %s: no error before the first sample", test.name, test.got)
		}
		failsWith(t, test.d, "dist."+test.name+" needs", test.got)
	}
}

func TestNoSpreadGivesOneValue(t *testing.T) {
	rng := stream()
	for i, d := range []*dist.Distribution{
		dist.Constant(3), dist.Uniform(rng, 3, 3), dist.IntUniform(rng, 3, 3), dist.Triangular(rng, 3, 3, 3),
		dist.Normal(rng, 3, 0), dist.LogNormalMean(rng, 3, 0), dist.Empirical(rng, []float64{3}),
	} {
		if diff := cmp.Diff([]float64{3, 3}, draw(d, 2)); diff != "" {
			t.Errorf("case %d (-want +got):\n%s", i, diff)
		}
	}
}
