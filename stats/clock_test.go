package stats_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/batonsim/baton/stats"
)

var (
	inf        = math.Inf(1)
	notANumber = math.NaN()
	roughly    = cmpopts.EquateApprox(1e-12, 0)
)

// clock stands in for an environment.
type clock struct {
	start, now float64
	resets     int
}

func (c *clock) Window() stats.Window {
	return stats.Window{Start: c.start, Now: c.now, Resets: c.resets}
}

func (c *clock) resetAt(t float64) { c.start, c.now, c.resets = t, t, c.resets+1 }

func equal[T any](t *testing.T, got, want T, opts ...cmp.Option) {
	t.Helper()
	if diff := cmp.Diff(want, got, append(opts, cmpopts.EquateNaNs())...); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// collectors returns functions that write to and read from one of each kind.
func collectors(t *testing.T, c stats.Clock, initial float64) (write func(float64), read func() []any) {
	t.Helper()
	tally, level, quantiles := stats.NewTally(c), stats.NewLevel(c, initial), stats.NewQuantiles(c)
	durations := stats.NewDurations(c, initial)
	histogram, series := newHistogram(t, c, 1, 3, 5), newSeries(t, c, 7)
	write = func(x float64) {
		for _, f := range []func(float64){tally.Add, level.Set, quantiles.Add, durations.Set, histogram.Add, series.Add} {
			f(x)
		}
	}
	return write, func() []any {
		return []any{
			tally.Summary(), level.Summary(), quantiles.Summary(), quantile(t, quantiles, 0.3),
			durations.Shares(), durations.Other(), histogram.Summary(), series.Points(), series.Stride(),
		}
	}
}

func TestReadingChangesNothing(t *testing.T) {
	rng, c := rand.New(rand.NewPCG(1, 2)), &clock{}
	writeWatched, readWatched := collectors(t, c, 0)
	writeAlone, readAlone := collectors(t, c, 0)
	for i := range 500 {
		if i%200 == 100 {
			c.resetAt(c.now + rng.Float64())
		}
		c.now += rng.Float64()
		readWatched()
		c.now += rng.Float64()
		x := float64(rng.IntN(30)) / 7
		writeWatched(x)
		writeAlone(x)
	}
	equal(t, readWatched(), readAlone())
}

func TestResetEqualsStartingAfresh(t *testing.T) {
	rng, c := rand.New(rand.NewPCG(3, 4)), &clock{}
	writeOld, readOld := collectors(t, c, 9)
	writeOld(notANumber)
	for range 2 * maxShares {
		c.now++
		writeOld(rng.Float64() * 100)
	}
	writeOld(2)
	c.resetAt(c.now + 1)
	c.resetAt(c.now + 1)
	writeNew, readNew := collectors(t, c, 2)
	for range 50 {
		equal(t, readOld(), readNew())
		c.now += rng.Float64()
		equal(t, readOld(), readNew())
		x := float64(rng.IntN(20))
		writeOld(x)
		writeNew(x)
	}
}

func TestNilClockStandsAtZero(t *testing.T) {
	writeNil, readNil := collectors(t, nil, 1)
	writeStill, readStill := collectors(t, &clock{}, 1)
	writeNil(2)
	writeStill(2)
	equal(t, readNil(), readStill())
}

func TestWritingAllocatesNothingOnceWarm(t *testing.T) {
	c := &clock{}
	write, _ := collectors(t, c, 0)
	allocations := testing.AllocsPerRun(10, func() {
		for i := range 100 {
			c.now++
			write(float64(i % 20))
		}
	})
	equal(t, allocations, 0)
}
