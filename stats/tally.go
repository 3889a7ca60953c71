package stats

import "fmt"

// Tally summarizes observations, such as waiting times, in constant memory.
// The zero Tally is ready to use and never resets.
type Tally struct {
	epoch    epoch
	count    int64
	moments  moments
	extremes extremes
}

// NewTally returns a Tally that starts over whenever c's statistics are reset.
// With a nil clock it never does.
func NewTally(c Clock) *Tally {
	e, _ := newEpoch(c)
	return &Tally{epoch: e}
}

// Add records an observation. A NaN turns every figure but the count into NaN
// until the next reset, so that it cannot go unnoticed.
func (t *Tally) Add(x float64) {
	if !t.epoch.surelyGoesOn() && t.epoch.renew(t.epoch.window()) || t.count == 0 {
		t.count, t.moments, t.extremes = 0, moments{origin: x}, extremes{x, x}
	}
	t.count++
	t.moments.add(x, 1)
	t.extremes.include(x)
}

// Summary returns the figures of the observations since the last reset.
func (t *Tally) Summary() Summary {
	if t.count == 0 || t.epoch.over() {
		return Summary{}
	}
	n := float64(t.count)
	return Summary{
		Count:  t.count,
		Mean:   t.moments.mean(n),
		StdDev: t.moments.stdDev(n, n-1),
		Min:    t.extremes.min,
		Max:    t.extremes.max,
		Sum:    t.moments.total,
	}
}

// Summary holds the figures of a [Tally]. With no observations all are 0.
type Summary struct {
	Count  int64
	Mean   float64
	StdDev float64 // of the sample, dividing by Count-1; 0 for one observation
	Min    float64
	Max    float64
	Sum    float64
}

// String returns the figures on one line.
func (s Summary) String() string {
	return fmt.Sprintf("count %d, mean %s, std dev %s, min %s, max %s",
		s.Count, figure(s.Mean), figure(s.StdDev), figure(s.Min), figure(s.Max))
}
