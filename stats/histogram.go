package stats

import (
	"fmt"
	"math"
	"strconv"
)

// maxBins keeps a mistyped number of bins from exhausting memory.
const maxBins = 1_000_000

// Histogram counts observations in bins of equal width. Make one with
// [NewHistogram].
type Histogram struct {
	epoch  epoch
	counts HistogramSummary
}

// NewHistogram returns a Histogram that divides the range from low up to, but
// not including, high into 1 to 1,000,000 bins. It starts over whenever c's
// statistics are reset; with a nil clock it never does.
func NewHistogram(c Clock, low, high float64, bins int) (*Histogram, error) {
	if bins < 1 || bins > maxBins {
		return nil, fmt.Errorf("stats.NewHistogram needs 1 to %d bins, got %d", maxBins, bins)
	}
	if !(low < high) || math.IsInf((high-low)*float64(bins), 0) {
		return nil, fmt.Errorf("stats.NewHistogram needs a finite range with low < high, got low=%v, high=%v", low, high)
	}
	edge := func(i int) float64 {
		if i == bins {
			return high
		}
		return low + (high-low)*float64(i)/float64(bins)
	}
	e, _ := newEpoch(c)
	h := &Histogram{epoch: e, counts: HistogramSummary{Bins: make([]Bin, bins)}}
	for i := range bins {
		bin := Bin{Low: edge(i), High: edge(i + 1)}
		if bin.Low >= bin.High {
			return nil, fmt.Errorf("stats.NewHistogram needs a range wide enough for %d bins, got low=%v, high=%v", bins, low, high)
		}
		h.counts.Bins[i] = bin
	}
	return h, nil
}

// Add counts an observation.
func (h *Histogram) Add(x float64) {
	if h.epoch.renew(h.epoch.window()) {
		h.counts.clear()
	}
	switch bins := h.counts.Bins; {
	case math.IsNaN(x):
		h.counts.NaN++
	case len(bins) == 0 || x >= bins[len(bins)-1].High:
		h.counts.Overflow++
	case x < bins[0].Low:
		h.counts.Underflow++
	default:
		binOf(x, bins).Count++
	}
}

// binOf returns the bin that holds x, which is within the bins' range.
func binOf(x float64, bins []Bin) *Bin {
	last := len(bins) - 1
	low, high := bins[0].Low, bins[last].High
	i := min(int((x-low)/(high-low)*float64(len(bins))), last)
	// Rounding can put the estimate on the wrong side of an edge.
	for x < bins[i].Low {
		i--
	}
	for x >= bins[i].High {
		i++
	}
	return &bins[i]
}

// Summary returns the counts since the last reset. The caller owns the result.
func (h *Histogram) Summary() HistogramSummary {
	s := h.counts
	s.Bins = append([]Bin(nil), s.Bins...)
	if h.epoch.over() {
		s.clear()
	}
	return s
}

// Bin counts the observations x with Low <= x < High.
type Bin struct {
	Low, High float64
	Count     int64
}

// HistogramSummary holds the counts of a [Histogram]. Every observation is in
// exactly one of them.
type HistogramSummary struct {
	Bins      []Bin
	Underflow int64 // below the first bin
	Overflow  int64 // at or above the end of the last bin
	NaN       int64
}

func (s *HistogramSummary) clear() {
	*s = HistogramSummary{Bins: s.Bins}
	for i := range s.Bins {
		s.Bins[i].Count = 0
	}
}

// String returns a line for each bin, with its count, its percentage and a
// bar. Underflow, overflow and NaN have a line if they are not 0.
func (s HistogramSummary) String() string {
	if len(s.Bins) == 0 {
		return chart(nil)
	}
	// Twelve digits tell narrow bins apart and still hide rounding.
	edge := func(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
	var rows []row
	outside := func(label string, count int64) {
		if count > 0 {
			rows = append(rows, row{label, float64(count)})
		}
	}
	outside("< "+edge(s.Bins[0].Low), s.Underflow)
	for _, bin := range s.Bins {
		rows = append(rows, row{"[" + edge(bin.Low) + ", " + edge(bin.High) + ")", float64(bin.Count)})
	}
	outside(">= "+edge(s.Bins[len(s.Bins)-1].High), s.Overflow)
	outside("NaN", s.NaN)
	return chart(rows)
}
