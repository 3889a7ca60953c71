package stats_test

import (
	"testing"

	"github.com/batonsim/baton/stats"
)

// maxShares is the documented number of values that are told apart.
const maxShares = 1024

func TestDurationsInOrderOfFirstAppearance(t *testing.T) {
	c := &clock{now: 7}
	d := stats.NewDurations(c, "new")
	for i, v := range []string{"idle", "busy", "idle"} {
		d.Set(v)
		c.now += float64(i + 1)
	}
	equal(t, d.Shares(), stats.Shares[string]{{"new", 0}, {"idle", 4}, {"busy", 2}})
	d.Shares()[1].Time = 99
	equal(t, d.Shares().Of("idle"), 4)
	equal(t, d.Shares().Of("broken"), 0)
}

func TestDurationsPoolWhatDoesNotFit(t *testing.T) {
	const extra = 10
	c := &clock{}
	d := stats.NewDurations(c, 0)
	for range 2 {
		for v := range maxShares + extra {
			d.Set(v)
			c.now++
		}
	}
	want := make(stats.Shares[int], maxShares)
	for v := range want {
		want[v] = stats.Share[int]{Value: v, Time: 2}
	}
	equal(t, d.Shares(), want)
	equal(t, d.Other(), 2*extra)
}

func TestDurationsPoolNaNs(t *testing.T) {
	c := &clock{}
	d := stats.NewDurations(c, notANumber)
	c.now = 2
	d.Set(1)
	c.now = 3
	equal(t, d.Shares(), stats.Shares[float64]{{1, 1}})
	equal(t, d.Other(), 2)
}

func TestZeroDurationsAreEmpty(t *testing.T) {
	var d stats.Durations[int]
	equal(t, len(d.Shares()), 0)
	d.Set(3)
	equal(t, d.Shares(), stats.Shares[int]{{3, 0}})
}
