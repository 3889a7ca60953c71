package dist_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/batonsim/baton/dist"
)

func TestContinuousShapes(t *testing.T) {
	variance := math.Log(1.16) // of the logarithm, for mean 10 and standard deviation 4
	for name, test := range map[string]struct {
		d              *dist.Distribution
		mean, variance float64
		cdf            func(float64) float64
	}{
		"Uniform":          {dist.Uniform(stream(), -1, 5), 2, 3, func(x float64) float64 { return (x + 1) / 6 }},
		"Triangular":       {dist.Triangular(stream(), 1, 2, 6), 3, 21.0 / 18, distuv.NewTriangle(1, 6, 2, nil).CDF},
		"Triangular right": {dist.Triangular(stream(), 0, 3, 3), 2, 0.5, func(x float64) float64 { return x * x / 9 }},
		"Exponential":      {dist.Exponential(stream(), 8), 8, 64, func(x float64) float64 { return 1 - math.Exp(-x/8) }},
		"Erlang":           {dist.Erlang(stream(), 2, 6), 6, 18, func(x float64) float64 { return 1 - math.Exp(-x/3)*(1+x/3) }},
		"Gamma":            {dist.Gamma(stream(), 2.5, 4), 10, 40, distuv.Gamma{Alpha: 2.5, Beta: 0.25}.CDF},
		"Gamma small":      {dist.Gamma(stream(), 0.5, 4), 2, 8, distuv.Gamma{Alpha: 0.5, Beta: 0.25}.CDF},
		"Gamma tiny":       {dist.Gamma(stream(), 0.1, 4), 0.4, 1.6, distuv.Gamma{Alpha: 0.1, Beta: 0.25}.CDF},
		"Normal":           {dist.Normal(stream(), -3, 2), -3, 4, distuv.Normal{Mu: -3, Sigma: 2}.CDF},
		"LogNormal":        {dist.LogNormal(stream(), 1, 0.5), math.Exp(1.125), math.Expm1(0.25) * math.Exp(2.25), distuv.LogNormal{Mu: 1, Sigma: 0.5}.CDF},
		"LogNormalMean":    {dist.LogNormalMean(stream(), 10, 4), 10, 16, distuv.LogNormal{Mu: math.Ln10 - variance/2, Sigma: math.Sqrt(variance)}.CDF},
		"Beta":             {dist.Beta(stream(), 2, 5), 2.0 / 7, 10.0 / 392, distuv.Beta{Alpha: 2, Beta: 5}.CDF},
		"Pareto":           {dist.Pareto(stream(), 11, 2), 2.2, 44.0 / 900, func(x float64) float64 { return 1 - math.Pow(2/x, 11) }},
		"Weibull":          {dist.Weibull(stream(), 2, 3), 1.5 * math.SqrtPi, 9 * (1 - math.Pi/4), func(x float64) float64 { return 1 - math.Exp(-x*x/9) }},
	} {
		t.Run(name, func(t *testing.T) { follows(t, test.d, test.mean, test.variance, test.cdf) })
	}
}

func TestBetaWithTinyShapes(t *testing.T) {
	expect(t, "mean", draw(dist.Beta(stream(), 1e-4, 3e-4), samples), 0.25, func(x float64) float64 { return x })
}

func BenchmarkExponential(b *testing.B) {
	rng := stream()
	b.Run("Sample", func(b *testing.B) {
		d := dist.Exponential(rng, 8)
		for b.Loop() {
			d.Sample()
		}
	})
	b.Run("ExpFloat64", func(b *testing.B) {
		for b.Loop() {
			rng.ExpFloat64()
		}
	})
}

func TestAnInfiniteExponentialMeanIsNever(t *testing.T) {
	if d := dist.Exponential(stream(), inf); d.Sample() != inf || d.Err() != nil {
		t.Errorf("sample %v, error %v", d.Sample(), d.Err())
	}
}
