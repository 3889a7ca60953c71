package fit_test

import (
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/dist/fit"
)

func ExampleValues() {
	talk := dist.Gamma(rand.New(rand.NewPCG(1, 2)), 4, 18.4)
	values := make([]float64, 2000) // in real use, from replay.ReadFile
	for i := range values {
		values[i] = talk.Sample()
	}

	result, err := fit.Values(values)
	if err != nil {
		log.Fatal(err)
	}
	if best, ok := result.Best(); ok {
		fmt.Println(best.Spec, result.Notes)
	}
	// Output: gamma(4.03, 18.3) []
}
