package warmup

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/batonsim/baton/internal/simtest"
)

var long = flag.Bool("long", false, "measure the rates over many more seeds")

func seeds() int {
	if *long {
		return 1000
	}
	return 40
}

// queue is M/M/1 with a service rate of 1, empty at time 0.
type queue struct {
	load, warmup, until float64
	cycles              float64 // of the arrival rate, between 0 and twice its mean
}

// runs returns the mean number in the system in each slice after the warm-up.
func (q queue) runs(seed, count, parts int) [][]float64 {
	rng := rand.New(rand.NewPCG(uint64(seed), 1))
	runs, width, rate := make([][]float64, count), (q.until-q.warmup)/float64(parts), 1+2*q.load
	for i := range runs {
		runs[i] = make([]float64, parts)
		inside := 0.0
		for t := 0.0; t < q.until; t += 1 / rate {
			arrivals := q.load
			if q.cycles > 0 {
				arrivals *= 1 - math.Cos(2*math.Pi*q.cycles*t/q.until)
			}
			if u := rng.Float64() * rate; u < arrivals {
				inside++
			} else if u > rate-1 && inside > 0 {
				inside--
			}
			if t >= q.warmup {
				runs[i][min(int((t-q.warmup)/width), parts-1)] += inside / rate / width
			}
		}
	}
	return runs
}

func TestDriftIsFoundAndSoundRunsAreLeftAlone(t *testing.T) {
	simtest.SkipIfShort(t)
	for _, c := range []struct {
		queue
		runs        int
		least, most float64
	}{
		{queue{0.99, 0, 300, 0}, 5, 0.5, 1},
		{queue{0.99, 0, 300, 0}, 10, 0.9, 1},
		{queue{0.99, 0, 300, 0}, 30, 0.99, 1},
		{queue{0.99, 30, 300, 0}, 10, 0.85, 1},
		{queue{0.99, 100, 300, 0}, 10, 0.4, 1},
		{queue{0.99, 100, 300, 0}, 30, 0.9, 1},
		{queue{1.2, 100, 1000, 0}, 5, 0.95, 1},
		{queue{0.5, 0, 1000, 0}, 2, 0, 0.05},
		{queue{0.5, 0, 1000, 0}, 3, 0, 0.05},
		{queue{0.5, 50, 300, 0}, 30, 0, 0.05},
		{queue{0.8, 200, 1000, 0}, 10, 0, 0.05},
		{queue{0.8, 200, 1000, 0}, 3, 0, 0.05},
		{queue{0.8, 500, 600, 0}, 30, 0, 0.05},
		{queue{0.9, 1000, 3000, 0}, 10, 0, 0.05},
		{queue{0.9, 1000, 2000, 0}, 30, 0, 0.05},
		{queue{0.5, 200, 1400, 7}, 30, 0, 0.05},
	} {
		t.Run(fmt.Sprint(c.queue, c.runs), func(t *testing.T) {
			noted := 0.0
			for seed := range seeds() {
				if _, drifting := Drifting(c.queue.runs(seed, c.runs, 20), c.warmup/c.until, 1); drifting {
					noted++
				}
			}
			share := noted / float64(seeds())
			t.Logf("drifting in %.3f", share)
			if share < c.least || share > c.most {
				t.Errorf("drifting in %v of the seeds, want %v to %v", share, c.least, c.most)
			}
		})
	}
}

func TestRunsWithoutChanceOrValues(t *testing.T) {
	ramp := make([]float64, 100)
	for i := range ramp {
		ramp[i] = float64(i)
	}
	flat, none := slices.Repeat([]float64{3}, 100), slices.Repeat([]float64{math.NaN()}, 100)
	if d, drifting := Drifting([][]float64{ramp, ramp}, 0, 1); !drifting || d != (Drift{12, 74.5}) {
		t.Errorf("a ramp gives %v, %v", d, drifting)
	}
	if cut, settled := MSER5([][]float64{ramp}, 1); cut != 50 || settled {
		t.Errorf("a ramp is cut at %d, settled %v", cut, settled)
	}
	for _, runs := range [][][]float64{{flat, flat, flat}, {none, none, none}, {flat, none, flat}} {
		if cut, settled := MSER5(runs, 1); cut != 0 || !settled {
			t.Errorf("runs from %v are cut at %d, settled %v", runs[1][0], cut, settled)
		}
	}
	if cut, settled := MSER5([][]float64{slices.Concat(ramp[:20], flat[20:])}, 1); cut != 20 || !settled {
		t.Errorf("a start of 20 slices is cut at %d, settled %v", cut, settled)
	}
	if _, settled := MSER5(nil, 1); settled {
		t.Error("no runs have settled")
	}
}

func TestMSER5TellsShortRunsFromLongOnes(t *testing.T) {
	var short, enough float64
	for seed := range seeds() {
		if _, settled := MSER5(queue{0.99, 0, 300, 0}.runs(seed, 20, 200), 1); settled {
			short++
		}
		if _, settled := MSER5(queue{0.8, 0, 2000, 0}.runs(seed, 20, 200), 1); settled {
			enough++
		}
	}
	short, enough = short/float64(seeds()), enough/float64(seeds())
	t.Logf("settled: %.3f of the short runs, %.3f of the long ones", short, enough)
	if short > 0.05 || enough < 0.95 {
		t.Errorf("settled: %v of the short runs, %v of the long ones", short, enough)
	}
}

func TestWelch(t *testing.T) {
	got := Welch([][]float64{{0, 2, 10, 6, 2, 10}, {0, 4, 8, math.NaN(), 2, 10}}, 2)
	if want := []float64{0, 4, 4, 6}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
