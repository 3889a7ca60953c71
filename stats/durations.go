package stats

import (
	"fmt"
	"slices"
)

const (
	// maxShares is the number of distinct values that a Durations tells apart.
	maxShares = 1024
	// fewShares are found faster by a scan than through a map, and spare the
	// usual collector, which sees a handful of statuses, from having one.
	fewShares = 8
	// pooled is the position of a value without a share of its own.
	pooled = -1
)

// Durations adds up the time spent at each value of something, such as the
// status of a machine. If T is an interface type, its values must be
// comparable, as for a map key.
type Durations[T comparable] struct {
	epoch     epoch
	value     T
	position  int     // of value in shares, or pooled
	since     float64 // the time up to which shares and other are complete
	shares    Shares[T]
	positions map[T]int // nil while there are few shares
	other     float64
}

// NewDurations returns a Durations that covers the time from now on. When c's
// statistics are reset it starts over and keeps its value. With a nil clock no
// time passes.
func NewDurations[T comparable](c Clock, initial T) *Durations[T] {
	e, w := newEpoch(c)
	d := &Durations[T]{epoch: e, value: initial, shares: make(Shares[T], 0, fewShares/2)}
	d.restart(w.Now)
	return d
}

// Set changes the value from now on.
func (d *Durations[T]) Set(v T) {
	w := d.epoch.window()
	if d.epoch.renew(w) {
		d.restart(w.Start)
	}
	d.advance(w.Now)
	d.value, d.position = v, d.place(v)
}

// Shares returns the time at each value up to now, in order of first
// appearance since the last reset. The caller owns the result.
func (d *Durations[T]) Shares() Shares[T] {
	return d.upToNow().shares
}

// Other returns the time that [Durations.Shares] leaves out: that of values
// which came after the first 1,024, and of NaNs.
func (d *Durations[T]) Other() float64 {
	return d.upToNow().other
}

// upToNow returns a copy to read, so that reading leaves d as it is.
func (d *Durations[T]) upToNow() Durations[T] {
	c := *d
	c.shares = slices.Clone(d.shares)
	w := c.epoch.window()
	if c.epoch.renew(w) {
		c.restart(w.Start)
	}
	c.advance(w.Now)
	return c
}

func (d *Durations[T]) restart(at float64) {
	d.since, d.shares, d.positions, d.other = at, d.shares[:0], nil, 0
	d.position = d.place(d.value)
}

func (d *Durations[T]) advance(now float64) {
	if now <= d.since {
		return
	}
	if d.position == pooled {
		d.other += now - d.since
	} else {
		d.shares[d.position].Time += now - d.since
	}
	d.since = now
}

// place returns the position of v's share, and adds one if there is room.
func (d *Durations[T]) place(v T) int {
	if i, ok := d.find(v); ok {
		return i
	}
	if unfindable := v != v; unfindable || len(d.shares) == maxShares { // a NaN is unequal to itself
		return pooled
	}
	d.shares = append(d.shares, Share[T]{Value: v})
	if len(d.shares) > fewShares {
		if d.positions == nil {
			d.positions = map[T]int{}
		}
		for i := len(d.positions); i < len(d.shares); i++ {
			d.positions[d.shares[i].Value] = i
		}
	}
	return len(d.shares) - 1
}

func (d *Durations[T]) find(v T) (int, bool) {
	if d.positions == nil {
		return d.shares.find(v)
	}
	i, ok := d.positions[v]
	return i, ok
}

// Share is the time spent at one value.
type Share[T comparable] struct {
	Value T
	Time  float64
}

// Shares lists the time spent at each value.
type Shares[T comparable] []Share[T]

// Of returns the time spent at v, which is 0 if v is not listed.
func (s Shares[T]) Of(v T) float64 {
	if i, ok := s.find(v); ok {
		return s[i].Time
	}
	return 0
}

func (s Shares[T]) find(v T) (int, bool) {
	for i := range s {
		if s[i].Value == v {
			return i, true
		}
	}
	return 0, false
}

// String returns a text histogram: a line for each value, with its time, its
// percentage of the listed time and a bar.
func (s Shares[T]) String() string {
	rows := make([]row, len(s))
	for i, share := range s {
		rows[i] = row{label: fmt.Sprint(share.Value), amount: share.Time}
	}
	return chart(rows)
}
