package env

import (
	"math"
	"time"
)

// ToDuration converts a simulated duration, by the unit of [Calendar]. Beyond
// the range of time.Duration, about 292 years, it gives the nearest value.
func (e *Env) ToDuration(d float64) time.Duration {
	switch nanos := math.Round(d * float64(e.unit)); {
	case nanos >= math.MaxInt64:
		return math.MaxInt64
	case nanos <= math.MinInt64:
		return math.MinInt64
	case math.IsNaN(nanos):
		return 0
	default:
		return time.Duration(nanos)
	}
}

// FromDuration is the inverse of [Env.ToDuration].
func (e *Env) FromDuration(d time.Duration) float64 { return float64(d) / float64(e.unit) }

// ToTime converts a simulated time to a moment, by [Calendar].
func (e *Env) ToTime(t float64) time.Time {
	if d := e.ToDuration(t); d != math.MaxInt64 && d != math.MinInt64 {
		return e.start.Add(d)
	}
	const farthest = 1 << 60
	seconds := max(-farthest, min(math.Round(t*e.unit.Seconds()), farthest))
	return time.Unix(e.start.Unix()+int64(seconds), 0).In(e.start.Location())
}

// FromTime is the inverse of [Env.ToTime].
func (e *Env) FromTime(moment time.Time) float64 {
	if d := moment.Sub(e.start); d != math.MaxInt64 && d != math.MinInt64 {
		return e.FromDuration(d)
	}
	return float64(moment.Unix()-e.start.Unix()) / e.unit.Seconds()
}
