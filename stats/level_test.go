package stats_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/stats"
)

func TestLevel(t *testing.T) {
	type held struct{ value, time float64 }
	for name, test := range map[string]struct {
		course []held
		want   stats.LevelSummary
	}{
		"no time":            {[]held{{1, 0}, {3, 0}}, stats.LevelSummary{Mean: 3, Min: 1, Max: 3}},
		"always 0":           {[]held{{0, 5}}, stats.LevelSummary{Duration: 5}},
		"weighted":           {[]held{{0, 3}, {4, 1}}, stats.LevelSummary{Mean: 1, StdDev: math.Sqrt(3), Max: 4, Area: 4, Duration: 4}},
		"far from the first": {[]held{{0, 0}, {1e12, 1}, {1e12 + 2, 1}}, stats.LevelSummary{Mean: 1e12 + 1, StdDev: 1, Max: 1e12 + 2, Area: 2e12 + 2, Duration: 2}},
		"Inf for no time":    {[]held{{inf, 0}, {2, 1}, {inf, 0}}, stats.LevelSummary{Mean: 2, Min: 2, Max: inf, Area: 2, Duration: 1}},
		"Inf throughout":     {[]held{{inf, 1}, {inf, 1}}, stats.LevelSummary{Mean: inf, Min: inf, Max: inf, Area: inf, Duration: 2}},
		"Inf first":          {[]held{{inf, 1}, {2, 1}}, stats.LevelSummary{Mean: inf, StdDev: inf, Min: 2, Max: inf, Area: inf, Duration: 2}},
		"Inf later":          {[]held{{2, 1}, {inf, 1}}, stats.LevelSummary{Mean: inf, StdDev: inf, Min: 2, Max: inf, Area: inf, Duration: 2}},
		"NaN for no time":    {[]held{{notANumber, 0}, {2, 1}}, stats.LevelSummary{Mean: 2, Min: notANumber, Max: notANumber, Area: 2, Duration: 1}},
		"NaN for some time":  {[]held{{2, 1}, {notANumber, 1}}, stats.LevelSummary{Mean: notANumber, StdDev: notANumber, Min: notANumber, Max: notANumber, Area: notANumber, Duration: 2}},
	} {
		t.Run(name, func(t *testing.T) {
			c := &clock{now: 100} // made late: the time before must not count
			level := stats.NewLevel(c, test.course[0].value)
			for _, h := range test.course {
				level.Set(h.value)
				equal(t, level.Value(), h.value)
				c.now += h.time
			}
			equal(t, level.Summary(), test.want)
		})
	}
}

func TestLevelKeepsItsValueOverAReset(t *testing.T) {
	c := &clock{}
	level := stats.NewLevel(c, 50)
	level.Set(2)
	c.resetAt(10)
	c.now = 14
	level.Set(5)
	c.now = 16
	equal(t, level.Summary(), stats.LevelSummary{Mean: 3, StdDev: math.Sqrt2, Min: 2, Max: 5, Area: 18, Duration: 6}, roughly)
}

func BenchmarkLevelSet(b *testing.B) {
	c := &clock{}
	level := stats.NewLevel(c, 0)
	for i := 0; b.Loop(); i++ {
		c.now++
		level.Set(float64(i & 7))
	}
}
