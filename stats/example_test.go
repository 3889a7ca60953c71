package stats_test

import (
	"fmt"
	"log"

	"github.com/batonsim/baton/stats"
)

func ExampleTally() {
	var waits stats.Tally
	for _, wait := range []float64{0, 2, 4} {
		waits.Add(wait)
	}
	fmt.Println(waits.Summary())
	// Output: count 3, mean 2, std dev 2, min 0, max 4
}

// A line that is empty for 8 minutes and 5 long for 2 has a mean length of 1.
func ExampleLevel() {
	sim := &clock{} // in a model, the environment
	line := stats.NewLevel(sim, 0)
	sim.now = 8
	line.Set(5)
	sim.now = 10
	fmt.Println(line.Summary())
	// Output: mean 1, std dev 2, min 0, max 5, duration 10
}

func ExampleDurations() {
	sim := &clock{} // in a model, the environment
	machine := stats.NewDurations(sim, "idle")
	sim.now = 10
	machine.Set("working")
	sim.now = 40
	fmt.Println(machine.Shares())
	// Output:
	// idle     10   25.0%  ##########
	// working  30   75.0%  ##############################
}

func ExampleHistogram() {
	waits, err := stats.NewHistogram(nil, 0, 10, 2)
	if err != nil {
		log.Fatal(err)
	}
	for _, wait := range []float64{0, 1, 4, 5, 30} {
		waits.Add(wait)
	}
	fmt.Println(waits.Summary())
	// Output:
	// [0, 5)   3   60.0%  ########################
	// [5, 10)  1   20.0%  ########
	// >= 10    1   20.0%  ########
}

func ExampleQuantiles() {
	var waits stats.Quantiles
	for wait := range 200 {
		waits.Add(float64(wait + 1))
	}
	fmt.Println(waits.Summary())
	// Output: count 200, p50 100, p95 190, p99 198
}

func ExampleSeries() {
	sim := &clock{} // in a model, the environment
	stock, err := stats.NewSeries(sim, 5)
	if err != nil {
		log.Fatal(err)
	}
	for ; sim.now < 8; sim.now++ {
		stock.Add(100 - 10*sim.now)
	}
	fmt.Println(stock.Points(), stock.Stride())
	// Output: [{0 100} {2 80} {4 60} {6 40} {7 30}] 2
}
