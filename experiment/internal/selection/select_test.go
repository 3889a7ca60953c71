package selection

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/batonsim/baton/internal/simtest"
)

var long = flag.Bool("long", false, "measure the rates over many more seeds")

func seeds(quick, many int) int {
	if *long {
		return many
	}
	return quick
}

// noise is a standard normal number that depends on its arguments alone.
func noise(seed, candidate, replication, figure int) float64 {
	var source rand.PCG
	source.Seed(uint64(seed)*0x9e3779b97f4a7c15+uint64(figure), uint64(candidate+1)*0xbf58476d1ce4e5b9+uint64(replication)*0x94d049bb133111eb)
	source.Uint64()
	return rand.New(&source).NormFloat64()
}

// problem has the usual settings. counts holds what it was last asked to run.
func problem(candidates int, value func(candidate, replication, figure int) float64) (p Problem, counts []int) {
	counts = make([]int, candidates)
	return Problem{
		Candidates: candidates, Tolerance: Tolerance{Share: 0.01}, Confidence: 0.95, First: 10, Budget: 1e6,
		Run: func(wanted []int) error { copy(counts, wanted); return nil },
		Value: func(c, replication, figure int) float64 {
			if replication >= counts[c] {
				panic("a replication was read before it was run")
			}
			return value(c, replication, figure)
		},
	}, counts
}

func sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}

// The tolerance is just under 1, so that a candidate 1 behind is a wrong answer.
func TestSelectionIsRightAtItsStatedRate(t *testing.T) {
	simtest.SkipIfShort(t)
	slippage := func(k int) []float64 { return append(slices.Repeat([]float64{1}, k-1), 0) }
	even := func(int) float64 { return 2 }
	for _, c := range []struct {
		name       string
		means      []float64
		spread     func(candidate int) float64
		shared     float64   // the spread of the noise that all have in common
		loads      []float64 // limited to 0, with the same tolerance
		confidence float64
	}{
		{"two, one tolerance apart", slippage(2), even, 0, nil, 0.95},
		{"ten, all one tolerance behind", slippage(10), even, 0, nil, 0.95},
		{"ten, at 80%", slippage(10), even, 0, nil, 0.8},
		{"ten, at 99%", slippage(10), even, 0, nil, 0.99},
		{"fifty", slippage(50), func(int) float64 { return 1 }, 0, nil, 0.95},
		{"the best is the noisiest", slippage(10), func(c int) float64 { return 0.5 + float64(c)/3 }, 0, nil, 0.95},
		{"the best is the steadiest", slippage(10), func(c int) float64 { return 3.5 - float64(c)/3 }, 0, nil, 0.95},
		{"common random numbers", slippage(10), even, 20, nil, 0.95},
		{"steps within the tolerance", []float64{0, 0.3, 0.6, 0.9, 1, 1, 1, 1.2}, even, 0, nil, 0.95},
		{"better ones just break the limit", []float64{-5, -5, -5, 1, 1, 1, 0}, even, 0, []float64{1, 1, 1, -1, -1, -1, -1}, 0.95},
	} {
		t.Run(c.name, func(t *testing.T) {
			right, spent, n := 0, 0, seeds(60, 5000)
			for seed := range n {
				p, counts := problem(len(c.means), func(i, replication, figure int) float64 {
					return [][]float64{c.means, c.loads}[figure][i] + c.spread(i)*noise(seed, i, replication, figure) + c.shared*noise(seed, -1, replication, figure)
				})
				p.Tolerance, p.Confidence = Tolerance{Amount: 0.999}, c.confidence
				if c.loads != nil {
					p.Limits = []Limit{{0, p.Tolerance}}
				}
				o, err := Select(p)
				if err != nil || !o.Settled || o.Gap > o.Tolerance {
					t.Fatalf("seed %d: %+v, %v", seed, o, err)
				}
				if o.Best >= 0 && c.means[o.Best] >= 0 && c.means[o.Best] < 1 {
					right++
				}
				spent += sum(counts)
			}
			t.Logf("right in %d of %d, with %d replications for each candidate", right, n, spent/n/len(c.means))
			if float64(right) < c.confidence*float64(n) {
				t.Errorf("right in %d of %d seeds", right, n)
			}
		})
	}
}

func TestClearLosersGetFewReplicationsAndEqualsTie(t *testing.T) {
	means, spreads := []float64{500, 1, 1, 2}, []float64{50, 0.05, 0.05, 0.05}
	p, counts := problem(4, func(c, replication, _ int) float64 { return means[c] + spreads[c]*noise(1, c, replication, 0) })
	o, _ := Select(p)
	if got := slices.Sorted(slices.Values(o.Standings[1:3])); !slices.Equal(got, []Standing{Tied, Best}) || o.Standings[0] != Worse || o.Standings[3] != Worse {
		t.Errorf("the standings are %v", o.Standings)
	}
	if counts[0] != 10 || counts[3] != 10 || counts[1] < 100 {
		t.Errorf("the replications are %v", counts)
	}
}

func TestAShortBudgetWidensTheGuarantee(t *testing.T) {
	held := 0
	for seed := range 100 {
		p, counts := problem(5, func(c, replication, _ int) float64 { return 10 + float64(c)/5 + noise(seed, c, replication, 0) })
		p.Budget = 123
		o, _ := Select(p)
		if o.Settled || sum(counts) > p.Budget || o.Gap <= o.Tolerance {
			t.Fatalf("seed %d: %+v after %v", seed, o, counts)
		}
		if float64(o.Best)/5 <= o.Gap {
			held++
		}
	}
	if held < 95 {
		t.Errorf("the gap held in %d of 100 seeds", held)
	}
}

func TestATieIsWithinTheTolerance(t *testing.T) {
	for seed := range 50 {
		p, _ := problem(2, func(c, replication, _ int) float64 { return 3*float64(c) + 5*noise(seed, c, replication, 0) })
		p.Tolerance.Amount = 0.5
		if o, _ := Select(p); !slices.Equal(o.Standings, []Standing{Best, Worse}) {
			t.Errorf("seed %d: the standings are %v", seed, o.Standings)
		}
	}
}

// The cheapest sits on the limit, and cannot be settled within the budget.
func TestALeaderOnTheEdgeLeavesASafeAnswer(t *testing.T) {
	loads, safe := []float64{10, 10.3, 10.3, 10.3, 9}, 0
	for seed := range 100 {
		p, _ := problem(5, func(c, replication, figure int) float64 {
			return []float64{float64(c), loads[c] + 2*noise(seed, c, replication, 0)}[figure]
		})
		p.Exact, p.Limits, p.Budget = true, []Limit{{10, p.Tolerance}}, 1500
		if o, _ := Select(p); o.Best >= 0 && loads[o.Best] <= 10 {
			safe++
		}
	}
	if safe < 95 {
		t.Errorf("the answer kept the limit in %d of 100 seeds", safe)
	}
}

// Ten replications of an event with a chance of 1 in 20 show none more often than not.
func TestARareEventIsNotTakenForNone(t *testing.T) {
	right := 0
	for seed := range 100 {
		p, _ := problem(2, func(c, replication, figure int) float64 {
			if figure == 0 {
				return float64(c)
			}
			if c == 0 && noise(seed, c, replication, 0) > 1.645 {
				return 1
			}
			return 0
		})
		p.Exact, p.Limits = true, []Limit{{0.01, p.Tolerance}}
		if o, _ := Select(p); o.Best == 1 && o.Settled {
			right++
		}
	}
	if right < 95 {
		t.Errorf("right in %d of 100 seeds", right)
	}
}

func TestMissingValuesAndImpossibleLimits(t *testing.T) {
	p, _ := problem(3, func(c, replication, figure int) float64 {
		if c == 0 || replication%3 == c {
			return math.NaN()
		}
		return float64(5*c) + noise(1, c, replication, figure)
	})
	if o, _ := Select(p); !slices.Equal(o.Standings, []Standing{Infeasible, Best, Worse}) {
		t.Errorf("the standings are %v", o.Standings)
	}
	p.Limits = []Limit{{1, p.Tolerance}}
	if o, _ := Select(p); o.Best != -1 || !o.Settled {
		t.Errorf("got %+v", o)
	}
	failure := errors.New("no")
	p.Run = func([]int) error { return failure }
	if _, err := Select(p); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}
