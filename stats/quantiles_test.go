package stats_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/batonsim/baton/stats"
)

func quantile(t *testing.T, q *stats.Quantiles, p float64) float64 {
	t.Helper()
	x, err := q.Quantile(p)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func sketch(data ...float64) *stats.Quantiles {
	var q stats.Quantiles
	for _, x := range data {
		q.Add(x)
	}
	return &q
}

func TestQuantilesKeepTheirStatedError(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for name, test := range map[string]struct {
		draw      func() float64
		tolerance float64
	}{
		"exponential":   {rng.ExpFloat64, 0.01},
		"both signs":    {rng.NormFloat64, 0.01},
		"often 0":       {func() float64 { return max(rng.NormFloat64(), 0) }, 0.01},
		"huge range":    {func() float64 { return math.Pow(10, 600*rng.Float64()-300) }, 0.01},
		"lopsided":      {func() float64 { return 1 + math.Pow(rng.Float64(), 50)/50 }, 0.01},
		"whole numbers": {func() float64 { return float64(rng.IntN(511) - 255) }, 0},
	} {
		t.Run(name, func(t *testing.T) {
			const n = 10_000
			data := make([]float64, n)
			for i := range data {
				data[i] = test.draw()
			}
			q := sketch(data...)
			slices.Sort(data)
			for percent := 1; percent < 100; percent++ {
				got, want := quantile(t, q, float64(percent)/100), data[percent*n/100-1]
				if !(math.Abs(got-want) <= test.tolerance*math.Abs(want)) {
					t.Errorf("p%d = %v, want %v", percent, got, want)
				}
			}
			equal(t, quantile(t, q, 0), data[0])
			equal(t, quantile(t, q, 1), data[n-1])
			equal(t, sketch(data...).Summary(), q.Summary())
		})
	}
}

func TestQuantilesOfSpecialValues(t *testing.T) {
	equal(t, sketch().Summary(), stats.QuantilesSummary{})
	equal(t, sketch(-inf, -inf, -inf, inf, inf).Summary(), stats.QuantilesSummary{Count: 5, P50: -inf, P95: inf, P99: inf})
	equal(t, sketch(1, notANumber).Summary(), stats.QuantilesSummary{Count: 2, P50: notANumber, P95: notANumber, P99: notANumber})
}

func TestQuantileNeedsAFraction(t *testing.T) {
	for _, p := range []float64{-0.1, 95, notANumber} {
		if _, err := sketch(1).Quantile(p); err == nil {
			t.Errorf("Quantile(%v) gave no error", p)
		}
	}
}
