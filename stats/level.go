package stats

import "fmt"

// Level follows a quantity that keeps its value between changes, such as the
// length of a line, in constant memory. Each value weighs as much as the time
// for which it was held.
type Level struct {
	epoch    epoch
	value    float64
	start    float64 // when the figures begin
	since    float64 // the time up to which moments are complete
	moments  moments
	extremes extremes
}

// NewLevel returns a Level that covers the time from now on. When c's
// statistics are reset it starts over and keeps its value. With a nil clock no
// time passes.
func NewLevel(c Clock, initial float64) *Level {
	e, w := newEpoch(c)
	l := &Level{epoch: e, value: initial}
	l.restart(w.Now)
	return l
}

// Set changes the value from now on. A NaN shows in Min and Max, and once held
// for some time in the other figures too, until the next reset.
func (l *Level) Set(v float64) {
	if l.epoch.surelyGoesOn() {
		l.advance(*l.epoch.clockNow)
	} else {
		l.catchUp()
	}
	l.value = v
	l.extremes.include(v)
}

func (l *Level) catchUp() {
	w := l.epoch.window()
	if l.epoch.renew(w) {
		l.restart(w.Start)
	}
	l.advance(w.Now)
}

// Value returns the present value.
func (l *Level) Value() float64 { return l.value }

// Summary returns the figures up to now.
func (l *Level) Summary() LevelSummary {
	// Advancing l itself would split a span in two and change the rounding.
	upToNow := *l
	upToNow.Set(l.value)
	s := LevelSummary{
		Mean:     l.value,
		Min:      upToNow.extremes.min,
		Max:      upToNow.extremes.max,
		Area:     upToNow.moments.total,
		Duration: upToNow.since - upToNow.start,
	}
	if s.Duration > 0 {
		s.Mean = upToNow.moments.mean(s.Duration)
		s.StdDev = upToNow.moments.stdDev(s.Duration, s.Duration)
	}
	return s
}

func (l *Level) restart(at float64) {
	l.start, l.since = at, at
	l.moments, l.extremes = moments{}, extremes{l.value, l.value}
}

func (l *Level) advance(now float64) {
	if now <= l.since {
		return // no weight, and Inf × 0 would be NaN
	}
	if l.since == l.start {
		l.moments.origin = l.value
	}
	l.moments.add(l.value, now-l.since)
	l.since = now
}

// LevelSummary holds the figures of a [Level]. A level that was +Inf for some
// time has an infinite Mean and Area, and an infinite StdDev unless it was
// +Inf throughout.
type LevelSummary struct {
	Mean     float64 // weighted by time; the present value if Duration is 0
	StdDev   float64 // weighted by time
	Min      float64 // of every value, even one that was held for no time
	Max      float64 // likewise
	Area     float64 // the integral of the value over time
	Duration float64 // the time covered
}

// String returns the figures on one line.
func (s LevelSummary) String() string {
	return fmt.Sprintf("mean %s, std dev %s, min %s, max %s, duration %s",
		figure(s.Mean), figure(s.StdDev), figure(s.Min), figure(s.Max), figure(s.Duration))
}
