package dist_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/batonsim/baton/dist"
)

// The first samples miss a sampler's rare branches, and gonum picks its method
// by the parameters. A sum notices a changed value, and the stream's next
// number a changed count of draws. Nine digits leave room for other processors.
func TestLongRunsArePinned(t *testing.T) {
	fixture, err := os.ReadFile("testdata/long_runs.txt")
	if err != nil {
		t.Fatal(err)
	}
	pinned := strings.FieldsFunc(string(fixture), func(r rune) bool { return r == '\r' || r == '\n' })
	source := new(rand.PCG)
	rng := rand.New(source)
	choice, err := dist.Weighted(rng, []float64{1, 2, 3}, []float64{5, 2, 3})
	if err != nil {
		t.Fatal(err)
	}
	samplers := random(func() *rand.Rand { return rng })
	for name, d := range map[string]*dist.Distribution{
		"Beta small":   dist.Beta(rng, 0.5, 0.1),
		"Beta tiny":    dist.Beta(rng, 0.001, 0.002),
		"Bounded":      dist.Bounded(dist.Normal(rng, 0, 1), 0, 1),
		"Gamma one":    dist.Gamma(rng, 1, 2),
		"Gamma large":  dist.Gamma(rng, 50, 2),
		"Poisson 9.9":  dist.Poisson(rng, 9.9),
		"Poisson 10":   dist.Poisson(rng, 10),
		"Weibull wide": dist.Weibull(rng, 0.5, 3),
		"Weighted":     dist.Mapped(choice, func(x float64) float64 { return x }),
	} {
		samplers[name] = d
	}
	for name, d := range samplers {
		source.Seed(1, 2)
		var sum float64
		for range 100_000 {
			sum += d.Sample()
		}
		if line := fmt.Sprintf("%s: sum %.9g, then %016x", name, sum, rng.Uint64()); !slices.Contains(pinned, line) {
			t.Errorf("not in the fixture: %s", line)
		}
	}
}
