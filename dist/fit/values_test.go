package fit_test

import (
	"encoding/json"
	"flag"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/dist/fit"
	"github.com/batonsim/baton/env"
)

var long = flag.Bool("long", false, "measure how often the tests raise a false alarm")

// truths has a member of each family.
var truths = []struct {
	spec   string
	params map[string]float64
}{
	{"exponential(8)", map[string]float64{"mean": 8}},
	{"gamma(4, 18.4)", map[string]float64{"shape": 4, "scale": 18.4}},
	{"gamma(0.3, 2)", map[string]float64{"shape": 0.3, "scale": 2}},
	{"weibull(2.2, 83)", map[string]float64{"shape": 2.2, "scale": 83}},
	{"lognormal(4, 0.6)", map[string]float64{"mu": 4, "sigma": 0.6}},
	{"normal(50, 10)", map[string]float64{"mean": 50, "stddev": 10}},
	{"uniform(5, 25)", map[string]float64{"low": 5, "high": 25}},
	{"triangular(10, 20, 60)", map[string]float64{"low": 10, "mode": 20, "high": 60}},
	{"triangular(10, 10, 60)", map[string]float64{"low": 10, "mode": 10, "high": 60}},
	{"pareto(2.5, 3)", map[string]float64{"shape": 2.5, "scale": 3}},
}

func draw(t testing.TB, text string, n int, seed uint64) []float64 {
	t.Helper()
	spec, err := dist.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	sim := env.New(env.Seed(seed))
	defer sim.Close()
	d := spec.New(sim, "values")
	values := make([]float64, n)
	for i := range values {
		values[i] = d.Sample()
	}
	return values
}

func roundTo(step float64, values []float64) []float64 {
	for i, x := range values {
		values[i] = math.Round(x/step) * step
	}
	return values
}

// fitted also checks what holds for every result.
func fitted(t testing.TB, values []float64) *fit.Result {
	t.Helper()
	r, err := fit.Values(values)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(r); err != nil {
		t.Fatal(err)
	}
	for i, f := range r.Fits {
		if spec, err := dist.Parse(f.Spec); err != nil || spec.String() != f.Spec {
			t.Errorf("%s reads as %v, %v", f.Spec, spec, err)
		}
		if i > 0 && f.AIC < r.Fits[i-1].AIC {
			t.Errorf("%s is ranked after %s", f.Spec, r.Fits[i-1].Spec)
		}
	}
	return r
}

func familyIn(t *testing.T, r *fit.Result, spec string) fit.Fit {
	t.Helper()
	name, _, _ := strings.Cut(spec, "(")
	i := slices.IndexFunc(r.Fits, func(f fit.Fit) bool { return f.Family == name })
	if i < 0 {
		t.Fatalf("no %s in %+v", name, r)
	}
	return r.Fits[i]
}

func recovers(t *testing.T, r *fit.Result, spec string, params map[string]float64) {
	t.Helper()
	f := familyIn(t, r, spec)
	for name, want := range params {
		tolerance := 0.06 * want
		if name == "low" || name == "mode" {
			tolerance += r.Step / 2 // rounding hides where in its interval a corner is
		}
		if got := f.Params[name]; !(math.Abs(got-want) < tolerance) {
			t.Errorf("%s: %s = %v", spec, name, got)
		}
	}
	// A family that includes the true one may come first by chance, though not by much.
	if f.Rejected || f.AIC > r.Fits[0].AIC+4 {
		t.Errorf("%s: got %+v, and first is %+v", spec, f, r.Fits[0])
	}
}

func hasNotes(t *testing.T, notes []string, want ...string) {
	t.Helper()
	if !slices.EqualFunc(notes, want, strings.Contains) {
		t.Errorf("the notes are %q, want %q", notes, want)
	}
}

func TestEachFamilyIsRecovered(t *testing.T) {
	for _, truth := range truths {
		r := fitted(t, draw(t, truth.spec, 5000, 1))
		recovers(t, r, truth.spec, truth.params)
		hasNotes(t, r.Notes)
	}
}

func TestRoundedValuesAreRecovered(t *testing.T) {
	for i, step := range []float64{5, 20, 0.1, 20, 15, 10, 2, 5, 2, 1} {
		r := fitted(t, roundTo(step, draw(t, truths[i].spec, 5000, 1)))
		recovers(t, r, truths[i].spec, truths[i].params)
		hasNotes(t, r.Notes, "rounded to steps")
		if r.Step != step || r.Zeros != 0 {
			t.Errorf("%s: the step is %v and the share of zeros %v, want %v and 0", truths[i].spec, r.Step, r.Zeros, step)
		}
	}
}

func TestMinutesSavedAsHoursAreOnAGrid(t *testing.T) {
	values := roundTo(0.0001, roundTo(1.0/60, draw(t, "exponential(0.1)", 2000, 1)))
	r := fitted(t, values)
	recovers(t, r, "exponential", map[string]float64{"mean": 0.1})
	if math.Abs(60*r.Step-1) > 0.001 {
		t.Errorf("the step is %v", r.Step)
	}
}

// The figures follow from the definitions, for a mean of 4.
func TestStatisticsOfASmallSample(t *testing.T) {
	f := familyIn(t, fitted(t, []float64{7, 1, 4}), "exponential")
	u := []float64{1 - math.Exp(-0.25), 1 - math.Exp(-1), 1 - math.Exp(-1.75)}
	ad := -3 - (math.Log(u[0])-1.75+3*(math.Log(u[1])-1)+5*(math.Log(u[2])-0.25))/3
	got := []float64{f.AIC, f.KS, f.AD, f.CDF(4), f.Quantile(u[2])}
	want := []float64{2 + 6*(math.Log(4)+1), u[1] - 1.0/3, ad, u[1], 7}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The densities are written out here, to check the estimates independently.
func TestNoNearbyParametersAreLikelier(t *testing.T) {
	values := draw(t, "gamma(3, 2)", 60, 1)
	logDensity := map[string]func(x float64, p map[string]float64) float64{
		"gamma": func(x float64, p map[string]float64) float64 {
			lgamma, _ := math.Lgamma(p["shape"])
			return p["shape"]*math.Log(x/p["scale"]) - x/p["scale"] - math.Log(x) - lgamma
		},
		"weibull": func(x float64, p map[string]float64) float64 {
			power := math.Pow(x/p["scale"], p["shape"])
			return math.Log(p["shape"]*power/x) - power
		},
		"triangular": func(x float64, p map[string]float64) float64 {
			height := min((x-p["low"])/(p["mode"]-p["low"]), (p["high"]-x)/(p["high"]-p["mode"]))
			return math.Log(2 * height / (p["high"] - p["low"]))
		},
	}
	r := fitted(t, values)
	rng := rand.New(rand.NewPCG(1, 2))
	for name, density := range logDensity {
		f := familyIn(t, r, name)
		for trial := range 300 {
			p := map[string]float64{}
			for _, key := range slices.Sorted(maps.Keys(f.Params)) {
				p[key] = f.Params[key] * (1 + 1e-5*float64(trial*trial)*(rng.Float64()-0.5))
			}
			aic := 2 * float64(len(p))
			for _, x := range values {
				aic -= 2 * density(x, p)
			}
			if aic < f.AIC-1e-3 || trial == 0 && !(aic < f.AIC+1e-9) {
				t.Fatalf("%v has an AIC of %v, against %+v", p, aic, f)
			}
		}
	}
}

func TestZerosOfAnotherKindAreSetApart(t *testing.T) {
	for _, step := range []float64{1e-12, 1} {
		values := roundTo(step, draw(t, "gamma(4, 18.4)", 4000, 1))
		for i := 0; i < len(values); i += 5 {
			values[i] = 0
		}
		rand.New(rand.NewPCG(1, 2)).Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
		r := fitted(t, values)
		recovers(t, r, "gamma", map[string]float64{"shape": 4, "scale": 18.4})
		hasNotes(t, r.Notes, "800 of the 4000 values are 0")
		if r.Zeros != 0.2 || r.Count != 4000 {
			t.Errorf("got %v zeros of %d", r.Zeros, r.Count)
		}
	}
}

func TestNotes(t *testing.T) {
	twoPeaks, timeouts, drifting := draw(t, "normal(10, 1)", 400, 1), draw(t, "exponential(10)", 400, 1), draw(t, "normal(50, 1)", 400, 1)
	for i, side := range draw(t, "intuniform(0, 1)", 400, 2) {
		twoPeaks[i] += 10 * side
		timeouts[i] = min(timeouts[i], 15)
		drifting[i] += 0.6 * (drifting[max(i-1, 0)] - 50)
	}
	for name, test := range map[string]struct {
		values []float64
		want   []string
	}{
		"two peaks":           {twoPeaks, []string{"nothing fits"}},
		"timeouts":            {timeouts, []string{"are exactly 15"}},
		"correlated":          {drifting, []string{"successive values are correlated"}},
		"sorted":              {slices.Sorted(slices.Values(draw(t, "uniform(1, 2)", 100, 1))), []string{"sorted"}},
		"negative":            {draw(t, "normal(0, 1)", 100, 1), []string{"negative"}},
		"heavy tail":          {draw(t, "pareto(0.7, 1)", 200, 1), []string{"no finite mean"}},
		"outlier":             {append(draw(t, "uniform(1, 2)", 200, 1), 1e4), []string{"nothing fits", "the load in a model will be off"}},
		"mostly rounded to 0": {roundTo(1, draw(t, "exponential(0.4)", 2000, 1)), []string{"rounded to steps of 1"}},
		"few":                 {[]float64{3.1, 9.4, 4.2, 5.5, 2}, []string{"5 values are too few", "has a mean of 5.7, and the values have 4.84"}},
		"one":                 {[]float64{3}, []string{"every value is 3"}},
		"all zero":            {[]float64{0, 0}, []string{"every value is 0"}},
		"yes or no":           {[]float64{0, 1, 1}, []string{"too few", "nothing fits"}},
	} {
		t.Run(name, func(t *testing.T) { hasNotes(t, fitted(t, test.values).Notes, test.want...) })
	}
}

func TestSpecKeepsTheDigitsThatMatter(t *testing.T) {
	f := familyIn(t, fitted(t, draw(t, "normal(1700000000.5, 0.1)", 100, 1)), "normal")
	if !strings.HasPrefix(f.Spec, "normal(1700000000.") {
		t.Errorf("got %s", f.Spec)
	}
}

func TestBadValues(t *testing.T) {
	for want, values := range map[string][]float64{"no values": nil, "value 2 is NaN": {1, math.NaN()}, "value 1 is +Inf": {math.Inf(1)}} {
		if _, err := fit.Values(values); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzValues(f *testing.F) {
	f.Add(1.0, 2.0, 3.0, 5.0, []byte{0, 1, 1, 2, 3})
	f.Add(0.0, 1e-300, 1e99, 5e-324, []byte{0, 1, 2, 3})
	f.Add(1e15, 1e15+1, 1e15+2, 1e15+3, []byte{0, 1, 2, 3, 0, 1, 2, 3})
	f.Fuzz(func(t *testing.T, a, b, c, d float64, picks []byte) {
		var values []float64
		for _, pick := range picks[:min(len(picks), 40)] {
			values = append(values, []float64{a, b, c, d}[pick%4]*float64(1+pick/32))
		}
		if _, err := fit.Values(values); err == nil {
			fitted(t, values)
		}
		slices.Sort(values)
		if r, err := fit.Arrivals(values, fit.ArrivalOptions{}); err == nil {
			if _, err := json.Marshal(r); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestTrueFamiliesAreSeldomRejected(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	const seeds = 40
	var rejected, noted, runs int
	for _, truth := range truths {
		for seed := range uint64(seeds) {
			r := fitted(t, draw(t, truth.spec, 100, seed))
			if runs++; familyIn(t, r, truth.spec).Rejected {
				rejected++
			}
			if len(r.Notes) > 0 {
				noted++
			}
		}
	}
	t.Logf("of %d samples, the true family was rejected in %d, and %d had a note", runs, rejected, noted)
	if rejected > runs/40 {
		t.Error("that is well over 1%")
	}
}

func BenchmarkValues(b *testing.B) {
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		values := draw(b, "gamma(4, 18.4)", n, 1)
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				fitted(b, values)
			}
		})
	}
}
