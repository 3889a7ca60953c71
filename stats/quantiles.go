package stats

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// A value's bucket is read off its bits: sign and exponent choose the octave,
// and the first bits of the fraction the bucket within it. Unlike a logarithm,
// that is exact and the same on every processor.
const (
	fractionBits     = 52
	bucketBits       = 7 // so the values in a bucket differ by less than 1/128
	bucketsPerOctave = 1 << bucketBits
)

type octave [bucketsPerOctave]bucket

type bucket struct {
	count int64
	extremes
}

// Quantiles estimates the median, the 95th percentile and so on of any number
// of observations, of either sign, without keeping them.
//
// An estimate is within 1% of the true quantile (for magnitudes above 1e-307),
// and does not depend on the order of the observations. The least and the
// greatest observation, 0, and data made of whole numbers up to 255 come out
// exactly. Memory is 3 KiB for each power of two in which observations fall:
// 90 KiB from a millionth to a thousand, and 12 MiB for all of float64.
//
// The zero Quantiles is ready to use and never resets.
type Quantiles struct {
	epoch   epoch
	count   int64
	hasNaN  bool
	octaves map[uint64]*octave
}

// NewQuantiles returns a Quantiles that starts over whenever c's statistics
// are reset. With a nil clock it never does.
func NewQuantiles(c Clock) *Quantiles {
	e, _ := newEpoch(c)
	return &Quantiles{epoch: e}
}

// Add records an observation. A NaN turns every quantile into NaN until the
// next reset, so that it cannot go unnoticed.
func (q *Quantiles) Add(x float64) {
	if q.epoch.renew(q.epoch.window()) || q.octaves == nil {
		q.count, q.hasNaN, q.octaves = 0, false, map[uint64]*octave{}
	}
	q.count++
	if math.IsNaN(x) {
		q.hasNaN = true
		return
	}
	b := q.bucketOf(x)
	if b.count == 0 {
		b.extremes = extremes{x, x}
	}
	b.count++
	b.include(x)
}

func (q *Quantiles) bucketOf(x float64) *bucket {
	key := sortableBits(x)
	o := q.octaves[key>>fractionBits]
	if o == nil {
		o = new(octave)
		q.octaves[key>>fractionBits] = o
	}
	return &o[key>>(fractionBits-bucketBits)%bucketsPerOctave]
}

// sortableBits maps numbers to integers in the same order.
func sortableBits(x float64) uint64 {
	if math.Signbit(x) {
		return ^math.Float64bits(x)
	}
	return math.Float64bits(x) | 1<<63
}

// Quantile estimates the least observation that is at or above the fraction p
// of all observations: 0.5 gives the median. With no observations it is 0.
// A p outside 0 to 1 is an error.
func (q *Quantiles) Quantile(p float64) (float64, error) {
	if !(p >= 0 && p <= 1) {
		return math.NaN(), fmt.Errorf("stats: a quantile needs a fraction from 0 to 1, such as 0.95, got %v", p)
	}
	return q.estimate(p), nil
}

// Summary returns the usual quantiles of the observations since the last reset.
func (q *Quantiles) Summary() QuantilesSummary {
	if q.epoch.over() {
		return QuantilesSummary{}
	}
	return QuantilesSummary{Count: q.count, P50: q.estimate(0.50), P95: q.estimate(0.95), P99: q.estimate(0.99)}
}

func (q *Quantiles) estimate(p float64) float64 {
	if q.epoch.over() {
		return 0
	}
	if q.hasNaN {
		return math.NaN()
	}
	rank := rankOf(p, q.count)
	for _, key := range slices.Sorted(maps.Keys(q.octaves)) {
		for _, b := range q.octaves[key] {
			if rank <= b.count {
				return b.at(rank)
			}
			rank -= b.count
		}
	}
	return 0
}

// rankOf returns which of count sorted observations, from 1, is quantile p.
func rankOf(p float64, count int64) int64 {
	const justBelow = 1 - 1e-15 // or 0.07 × 100 = 7.000000000000001 would give the 8th
	return max(int64(math.Ceil(p*float64(count)*justBelow)), 1)
}

// at estimates the bucket's observation of that rank by spreading all of them
// evenly between the extremes.
func (b bucket) at(rank int64) float64 {
	if rank == b.count || b.min == b.max {
		return b.max
	}
	return b.min + float64((b.max-b.min)*(float64(rank-1)/float64(b.count-1)))
}

// QuantilesSummary holds the usual figures of a [Quantiles]. With no
// observations all are 0.
type QuantilesSummary struct {
	Count         int64
	P50, P95, P99 float64
}

// String returns the figures on one line.
func (s QuantilesSummary) String() string {
	return fmt.Sprintf("count %d, p50 %s, p95 %s, p99 %s", s.Count, figure(s.P50), figure(s.P95), figure(s.P99))
}
