package stats_test

import (
	"testing"

	"github.com/batonsim/baton/stats"
)

func newSeries(t *testing.T, c stats.Clock, limit int) *stats.Series {
	t.Helper()
	s, err := stats.NewSeries(c, limit)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSeriesThinsEvenlyWithinItsLimit(t *testing.T) {
	for limit := 2; limit < 12; limit++ {
		c := &clock{}
		s := newSeries(t, c, limit)
		for added := 1; added <= 100; added++ {
			s.Add(-c.now)
			points := s.Points()
			if n := len(points); n > limit || added <= limit && n != added || added > limit && n <= limit/2 {
				t.Fatalf("limit %d: %d points of %d", limit, n, added)
			}
			want := make([]stats.Point, len(points))
			for i := range want {
				at := float64(int64(i) * s.Stride())
				want[i] = stats.Point{Time: at, Value: -at}
			}
			want[len(want)-1] = stats.Point{Time: c.now, Value: -c.now}
			equal(t, points, want)
			c.now++
		}
	}
}

func TestSeriesNeedsRoom(t *testing.T) {
	if _, err := stats.NewSeries(nil, 1); err == nil {
		t.Error("a limit of 1 gave no error")
	}
}
