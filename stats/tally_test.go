package stats_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/stats"
)

func TestTally(t *testing.T) {
	for name, test := range map[string]struct {
		data []float64
		want stats.Summary
	}{
		"no data":      {},
		"one":          {[]float64{-3}, stats.Summary{Count: 1, Mean: -3, Min: -3, Max: -3, Sum: -3}},
		"several":      {[]float64{4, 2, 9}, stats.Summary{Count: 3, Mean: 5, StdDev: math.Sqrt(13), Min: 2, Max: 9, Sum: 15}},
		"far from 0":   {[]float64{1e15 + 1, 1e15 + 2, 1e15 + 3}, stats.Summary{Count: 3, Mean: 1e15 + 2, StdDev: 1, Min: 1e15 + 1, Max: 1e15 + 3, Sum: 3e15 + 6}},
		"all the same": {[]float64{0.1, 0.1, 0.1}, stats.Summary{Count: 3, Mean: 0.1, Min: 0.1, Max: 0.1, Sum: 0.30000000000000004}},
		"Inf first":    {[]float64{inf, 1}, stats.Summary{Count: 2, Mean: inf, StdDev: inf, Min: 1, Max: inf, Sum: inf}},
		"Inf later":    {[]float64{1, inf}, stats.Summary{Count: 2, Mean: inf, StdDev: inf, Min: 1, Max: inf, Sum: inf}},
		"NaN":          {[]float64{1, notANumber, 2}, stats.Summary{Count: 3, Mean: notANumber, StdDev: notANumber, Min: notANumber, Max: notANumber, Sum: notANumber}},
	} {
		t.Run(name, func(t *testing.T) {
			var tally stats.Tally
			for _, x := range test.data {
				tally.Add(x)
			}
			equal(t, tally.Summary(), test.want)
		})
	}
}

func BenchmarkTallyAdd(b *testing.B) {
	tally := stats.NewTally(&clock{})
	for i := 0; b.Loop(); i++ {
		tally.Add(float64(i & 7))
	}
}
