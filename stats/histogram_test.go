package stats_test

import (
	"math"
	"strings"
	"testing"

	"github.com/batonsim/baton/stats"
)

func newHistogram(t *testing.T, c stats.Clock, low, high float64, bins int) *stats.Histogram {
	t.Helper()
	h, err := stats.NewHistogram(c, low, high, bins)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func TestHistogramCountsEverythingOnce(t *testing.T) {
	h := newHistogram(t, nil, -1, 1, 2)
	for _, x := range []float64{-inf, -1.5, -1, 0, 0.5, 1, 7, inf, notANumber} {
		h.Add(x)
	}
	equal(t, h.Summary(), stats.HistogramSummary{Bins: []stats.Bin{{-1, 0, 1}, {0, 1, 2}}, Underflow: 2, Overflow: 3, NaN: 1})
	for _, label := range []string{"< -1 ", ">= 1 ", "NaN "} {
		if text := h.Summary().String(); !strings.Contains(text, label) {
			t.Errorf("no line for %q in\n%s", label, text)
		}
	}
}

func TestHistogramAgreesWithItsEdges(t *testing.T) {
	for bins := 1; bins < 100; bins++ {
		h := newHistogram(t, nil, -0.3, 0.7, bins)
		for _, bin := range h.Summary().Bins {
			h.Add(bin.Low)
			h.Add(math.Nextafter(bin.High, -inf))
		}
		for _, bin := range h.Summary().Bins {
			equal(t, bin.Count, 2)
		}
	}
}

func TestBadHistograms(t *testing.T) {
	for _, test := range []struct {
		low, high float64
		bins      int
		want      string
	}{
		{0, 1, 0, "bins, got 0"},
		{0, 1, 1 << 30, "bins, got 1073741824"},
		{1, 1, 5, "low < high, got low=1, high=1"},
		{notANumber, 1, 5, "low=NaN"},
		{0, inf, 5, "high=+Inf"},
		{1e16, 1e16 + 2, 5, "wide enough for 5 bins"},
	} {
		if _, err := stats.NewHistogram(nil, test.low, test.high, test.bins); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}
