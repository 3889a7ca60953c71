package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/examples/internal/exampletest"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/simtest"
)

var long = flag.Bool("long", false, "search with 100 seeds")

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// leastCost is that of s=6 S=40, as published by Zheng and Federgruen (1991).
const leastCost = 35.0216

// exactCost is the cost of the time from one order to the next, over its length.
func exactCost(low, high int) float64 {
	chances := []float64{math.Exp(-10)} // of each demand
	for d := 1; d < 200; d++ {
		chances = append(chances, chances[d-1]*10/float64(d))
	}
	cost, length := 64.0, 0.0
	periods := make([]float64, high-low) // expected, that begin with so many items sold
	periods[0] = 1
	for sold := range periods {
		for d := 1; d <= sold; d++ {
			periods[sold] += chances[d] * periods[sold-d]
		}
		periods[sold] /= 1 - chances[0]
		length += periods[sold]
		for d, chance := range chances {
			left := float64(high - sold - d)
			cost += periods[sold] * chance * max(left, -9*left)
		}
	}
	return cost / length
}

func TestAgreesWithTheExactCost(t *testing.T) {
	if got := exactCost(6, 40); math.Abs(got-leastCost) > 1e-4 {
		t.Errorf("the formula gives %v, want %v", got, leastCost)
	}
	for _, policy := range [][2]int{{6, 40}, {20, 60}, {-5, 12}} {
		s := exampletest.Run(t, model, 100, fmt.Sprint("s=", policy[0]), fmt.Sprint("S=", policy[1]))[0]
		exampletest.Agrees(t, s, "cost", exactCost(policy[0], policy[1]))
	}
}

func TestSearchFindsAPolicyWithinOnePercent(t *testing.T) {
	simtest.SkipIfShort(t)
	seeds, near, covered, worst := 1, 0, 0, 0.0
	if *long {
		seeds = 100
	}
	for seed := range seeds {
		var stdout, stderr strings.Builder
		args := fmt.Sprint("-sweep s=0:60 -sweep S=10:120 -minimize cost -budget 3000 -format json -seed ", seed+1)
		var summary experiment.Summary
		if cli.Run(t.Context(), model, strings.Fields(args), &stdout, &stderr) != 0 || json.Unmarshal([]byte(stdout.String()), &summary) != nil {
			t.Fatalf("%s: %s", args, &stderr)
		}
		best := summary.Best
		low, _ := strconv.Atoi(best.Params[0].Value)
		high, _ := strconv.Atoi(best.Params[1].Value)
		exact := exactCost(low, high)
		if worst = max(worst, exact); exact <= 1.01*leastCost && best.Spent <= 3000 {
			near++
		}
		if e := best.Metrics["cost"]; e.Low <= exact && exact <= e.High {
			covered++
		}
	}
	t.Logf("of %d seeds, %d came within 1%% (the worst within %.2f%%) and %d intervals held the cost", seeds, near, 100*(worst/leastCost-1), covered)
	if near*10 < seeds*9 || covered < seeds*85/100 {
		t.Errorf("of %d seeds, %d came within 1%% and %d intervals held the cost", seeds, near, covered)
	}
}
