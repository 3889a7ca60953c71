package main

import (
	"fmt"
	"math"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/examples/internal/exampletest"
)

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
