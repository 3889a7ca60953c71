package stats_test

import (
	"testing"

	"github.com/batonsim/baton/stats"
)

func TestChartsWithoutData(t *testing.T) {
	equal(t, stats.Shares[int]{}.String(), "no data")
	equal(t, stats.HistogramSummary{}.String(), "no data")
	equal(t, stats.Shares[string]{{"prêt", 0}, {"b", 0}}.String(), "prêt  0    0.0%\nb     0    0.0%")
}

func TestFigures(t *testing.T) {
	s := stats.Summary{Count: 2, Mean: 1.0 / 3, StdDev: 12345678.9, Min: -1e-7, Max: inf}
	equal(t, s.String(), "count 2, mean 0.333333, std dev 12345679, min -1e-07, max +Inf")
}
