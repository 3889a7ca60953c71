package dist_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/batonsim/baton/dist"
)

func ExampleExponential() {
	rng := rand.New(rand.NewPCG(1, 2)) // in a model, sim.Stream("service")
	service := dist.Exponential(rng, 8)
	var total float64
	for range 100_000 {
		total += service.Sample()
	}
	fmt.Printf("mean %.1f\n", total/100_000)
	// Output: mean 8.0
}

func ExampleDistribution_Err() {
	service := dist.Exponential(rand.New(rand.NewPCG(1, 2)), -8)
	fmt.Println(service.Sample())
	fmt.Println(service.Err())
	// Output:
	// NaN
	// dist.Exponential needs a mean above 0, got mean=-8
}

// A normal duration must be kept from going negative.
func ExampleBounded() {
	rng := rand.New(rand.NewPCG(1, 2))
	repair := dist.Bounded(dist.Normal(rng, 1, 5), 0, math.Inf(1))
	shortest := repair.Sample()
	for range 1000 {
		shortest = min(shortest, repair.Sample())
	}
	fmt.Println(shortest >= 0)
	// Output: true
}

// Parking is paid by the started hour.
func ExampleMapped() {
	rng := rand.New(rand.NewPCG(1, 2))
	hours := dist.Mapped(dist.Uniform(rng, 0, 8), math.Ceil)
	fmt.Println(hours.Sample(), hours.Sample(), hours.Sample())
	// Output: 6 4 5
}

func ExampleWeighted() {
	rng := rand.New(rand.NewPCG(1, 2))
	vehicle, err := dist.Weighted(rng, []string{"car", "truck"}, []float64{80, 20})
	if err != nil {
		log.Fatal(err)
	}
	seen := map[string]int{}
	for range 100_000 {
		seen[vehicle.Sample()]++
	}
	fmt.Printf("%.0f%% trucks\n", float64(seen["truck"])/1000)
	// Output: 20% trucks
}
