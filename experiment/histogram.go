package experiment

import (
	"fmt"
	"slices"

	"github.com/batonsim/baton/stats"
)

// Histogram holds the counts of a [Replication.Histogram], in equal bins from Low to High.
type Histogram struct {
	Name      string  `json:"name"`
	Low       float64 `json:"low"`
	High      float64 `json:"high"`
	Counts    []int64 `json:"counts"`
	Underflow int64   `json:"underflow"` // below Low
	Overflow  int64   `json:"overflow"`  // at or above High
	NaN       int64   `json:"nan,omitempty"`
}

func newHistogram(name string, s stats.HistogramSummary) Histogram {
	h := Histogram{
		Name: name, Low: s.Bins[0].Low, High: s.Bins[len(s.Bins)-1].High,
		Underflow: s.Underflow, Overflow: s.Overflow, NaN: s.NaN,
	}
	for _, bin := range s.Bins {
		h.Counts = append(h.Counts, bin.Count)
	}
	return h
}

// Summary returns the counts with the edges of their bins, in a form that prints as a chart.
func (h Histogram) Summary() stats.HistogramSummary {
	s := stats.HistogramSummary{Underflow: h.Underflow, Overflow: h.Overflow, NaN: h.NaN}
	if empty, err := stats.NewHistogram(nil, h.Low, h.High, len(h.Counts)); err == nil {
		s.Bins = empty.Summary().Bins
		for i, count := range h.Counts {
			s.Bins[i].Count = count
		}
	}
	return s
}

// pool adds h to the histogram of its name in totals.
func pool(totals []Histogram, h Histogram) ([]Histogram, error) {
	i := slices.IndexFunc(totals, func(total Histogram) bool { return total.Name == h.Name })
	if i < 0 {
		h.Counts = slices.Clone(h.Counts)
		return append(totals, h), nil
	}
	total := &totals[i]
	if total.Low != h.Low || total.High != h.High || len(total.Counts) != len(h.Counts) {
		return nil, fmt.Errorf("histogram %q has other bins in some replications; its range may depend on parameters only", h.Name)
	}
	total.Underflow += h.Underflow
	total.Overflow += h.Overflow
	total.NaN += h.NaN
	for bin, count := range h.Counts {
		total.Counts[bin] += count
	}
	return totals, nil
}
