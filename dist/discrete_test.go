package dist_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/batonsim/baton/dist"
)

func TestIntUniformIncludesBothEnds(t *testing.T) {
	follows(t, dist.IntUniform(stream(), -2, 3), 0.5, 35.0/12, func(x float64) float64 { return (x + 3) / 6 })
}

func TestIntUniformRefusesInexactNumbers(t *testing.T) {
	if math.MaxInt == math.MaxInt32 {
		t.Skip("every int is exact")
	}
	failsWith(t, dist.IntUniform(stream(), math.MinInt, math.MaxInt), "within ±2^53", "high=9223372036854775807")
}

func TestPoisson(t *testing.T) {
	for _, mean := range []float64{0, 0.3, 4, 10, 400} {
		follows(t, dist.Poisson(stream(), mean), mean, mean, distuv.Poisson{Lambda: mean}.CDF)
	}
	follows(t, dist.Poisson(stream(), 1e12), 1e12, 1e12, distuv.Normal{Mu: 1e12, Sigma: 1e6}.CDF)
}

func TestPoissonWithALargeMeanCanGiveZero(t *testing.T) {
	expect(t, "P(0)", draw(dist.Poisson(stream(), 10), 1_000_000), math.Exp(-10), func(x float64) float64 { return max(1-x, 0) })
}

func TestEmpiricalResamplesItsOwnCopy(t *testing.T) {
	observations := []float64{1, 9, 1, 5}
	d := dist.Empirical(stream(), observations)
	clear(observations)
	follows(t, d, 4, 11, func(x float64) float64 { return map[float64]float64{1: 0.5, 5: 0.75, 9: 1}[x] })
}
