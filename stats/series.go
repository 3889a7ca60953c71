package stats

import (
	"fmt"
	"slices"
)

// Point is a value and the time at which it was recorded.
type Point struct {
	Time, Value float64
}

// Series records values with their times, for plotting. It keeps every point
// until it reaches its limit, then every second one, then every fourth and so
// on, so it always spans the whole run. Thinning can drop a peak: take figures
// from a [Tally] or a [Level]. Make one with [NewSeries].
type Series struct {
	epoch   epoch
	limit   int
	added   int64
	halving int     // how often the points were thinned
	points  []Point // those whose number, from 0, is a multiple of the stride
	latest  Point
}

// minPoints leaves room for the first and the latest point.
const minPoints = 2

// NewSeries returns a Series that keeps at most limit points, which must be 2
// or more. It drops them all whenever c's statistics are reset. With a nil
// clock every time is 0.
func NewSeries(c Clock, limit int) (*Series, error) {
	if limit < minPoints {
		return nil, fmt.Errorf("stats.NewSeries needs a limit of at least %d points, got %d", minPoints, limit)
	}
	e, _ := newEpoch(c)
	return &Series{epoch: e, limit: limit}, nil
}

// Add records v at the present time.
func (s *Series) Add(v float64) {
	w := s.epoch.window()
	if s.epoch.renew(w) {
		s.added, s.halving, s.points = 0, 0, s.points[:0]
	}
	s.latest = Point{Time: w.Now, Value: v}
	if s.keeps(s.added) && s.full() {
		s.thin()
	}
	if s.keeps(s.added) {
		s.points = append(s.points, s.latest)
	}
	s.added++
}

// Points returns the points kept since the last reset, oldest first. The first
// and the latest are always among them. The caller owns the result.
func (s *Series) Points() []Point {
	if s.added == 0 || s.epoch.over() {
		return nil
	}
	points := slices.Clone(s.points)
	if s.keeps(s.added - 1) {
		return points
	}
	if s.full() {
		points = points[:len(points)-1]
	}
	return append(points, s.latest)
}

// Stride returns n when every nth point is kept: 1 while none has been dropped.
func (s *Series) Stride() int64 {
	if s.epoch.over() {
		return 1
	}
	return 1 << s.halving
}

func (s *Series) keeps(number int64) bool { return number%(1<<s.halving) == 0 }

func (s *Series) full() bool { return len(s.points) >= max(s.limit, minPoints) }

func (s *Series) thin() {
	kept := (len(s.points) + 1) / 2
	for i := range kept {
		s.points[i] = s.points[2*i]
	}
	s.points = s.points[:kept]
	s.halving++
}
