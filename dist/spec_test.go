package dist_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
)

func TestSpecsDrawAsTheFunctionsDo(t *testing.T) {
	sim, twin := env.New(), env.New()
	defer sim.Close()
	defer twin.Close()
	rng := twin.Stream("s")
	for _, test := range []struct {
		text string
		want *dist.Distribution
	}{
		{"constant(inf)", dist.Constant(inf)},
		{"uniform(2, 5)", dist.Uniform(rng, 2, 5)},
		{"intuniform(-1, 100)", dist.IntUniform(rng, -1, 100)},
		{"triangular(1, 2, 6)", dist.Triangular(rng, 1, 2, 6)},
		{"exponential(8)", dist.Exponential(rng, 8)},
		{"erlang(3, 6)", dist.Erlang(rng, 3, 6)},
		{"gamma(4, 18.4)", dist.Gamma(rng, 4, 18.4)},
		{"normal(10, 2)", dist.Normal(rng, 10, 2)},
		{"lognormal(1, 0.5)", dist.LogNormal(rng, 1, 0.5)},
		{"lognormalmean(10, 4)", dist.LogNormalMean(rng, 10, 4)},
		{"beta(2, 5)", dist.Beta(rng, 2, 5)},
		{"weibull(1.5, 3)", dist.Weibull(rng, 1.5, 3)},
		{"pareto(2.5, 3)", dist.Pareto(rng, 2.5, 3)},
		{"poisson(4)", dist.Poisson(rng, 4)},
		{"empirical(1, 2, 4)", dist.Empirical(rng, []float64{1, 2, 4})},
		{"arrivals(60, 0, 2.5)", dist.Arrivals(rng, twin, 60, []float64{0, 2.5})},
		{"bounded(normal(0, 1), 0, inf)", dist.Bounded(dist.Normal(rng, 0, 1), 0, inf)},
	} {
		spec, err := dist.Parse(test.text)
		if err != nil || spec.String() != test.text {
			t.Fatalf("%s reads as %v, %v", test.text, spec, err)
		}
		if diff := cmp.Diff(draw(test.want, 5), draw(spec.New(sim, "s"), 5)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", test.text, diff)
		}
	}
	failsWith(t, dist.Spec{}.New(sim, "s"), "must come from a function", "")
}

func TestSpecsHaveOneSpelling(t *testing.T) {
	for text, want := range map[string]string{
		" LogNormal ( 1.0,5e-1 ) ":        "lognormal(1, 0.5)",
		"7.50":                            "constant(7.5)",
		"Bounded( normal(0,1) ,-Inf, +2)": "bounded(normal(0, 1), -inf, 2)",
	} {
		if spec, err := dist.Parse(text); err != nil || spec.String() != want {
			t.Errorf("%q reads as %v, %v; want %s", text, spec, err, want)
		}
	}
}

func TestBadSpecs(t *testing.T) {
	for text, want := range map[string]string{
		"":                             "there are arrivals, beta",
		"gama(1, 2)":                   `no distribution "gama"`,
		"gamma":                        "write it as gamma(shape, scale)",
		"gamma(4":                      "write it as gamma(shape, scale)",
		"gamma()":                      `"" is not a number`,
		"gamma(4,01, 18,4)":            "the count of numbers is 4",
		"gamma(shape=4, 2)":            `"shape=4" is not a number`,
		"gamma(4, -1)":                 "scale above 0, got scale=-1",
		"erlang(2.5, 1)":               "2.5 is not a whole number",
		"erlang(nan, 1)":               "NaN is not a whole number",
		"arrivals(60)":                 "write it as arrivals(period, rate...)",
		"nan":                          "needs a number",
		"bounded(normal(0, 1), 0)":     "write it as bounded(",
		"bounded(normal(0, -1), 0, 1)": "stdDev=-1",
		"bounded(normal(0, 1), 2, 1)":  "low=2, high=1",
	} {
		if _, err := dist.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"gamma(4, 18.4)", "5", "bounded(normal(0, 1), 0, inf)", "arrivals(60, 0, 1e-9)", "erlang(2, 1)"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		spec, err := dist.Parse(text)
		if err != nil {
			return
		}
		if again, err := dist.Parse(spec.String()); err != nil || again.String() != spec.String() {
			t.Errorf("%q is spelled %v, which reads as %v, %v", text, spec, again, err)
		}
	})
}
