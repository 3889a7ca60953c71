package env_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/batonsim/baton/env"
)

// Published results depend on these numbers, so they must never change.
func TestStreamsArePinned(t *testing.T) {
	arrivals := env.New(env.Seed(42)).Stream("arrivals")
	equal(t, []uint64{arrivals.Uint64(), arrivals.Uint64(), env.New().Stream("").Uint64()}, []uint64{6071090808821609954, 7457927161706852924, 8597071281624509256})
}

func TestAStreamIsUnaffectedByOthers(t *testing.T) {
	alone, crowded := env.New(env.Seed(7)), env.New(env.Seed(7))
	for i := range 100 {
		crowded.Stream(fmt.Sprint("other", i%5)).Uint64()
		equal(t, crowded.Stream("service").Uint64(), alone.Stream("service").Uint64())
	}
}

func TestSimilarSeedsAndNamesGiveUncorrelatedStreams(t *testing.T) {
	const n = 5000
	var samples [][n]float64
	for seed := range uint64(3) {
		for _, name := range []string{"", "a", "b", "a0", "a1"} {
			var sample [n]float64
			stream := env.New(env.Seed(seed)).Stream(name)
			for i := range sample {
				sample[i] = stream.NormFloat64()
			}
			samples = append(samples, sample)
		}
	}
	for a := range samples {
		for b := range a {
			sum := 0.0
			for i := range n {
				sum += samples[a][i] * samples[b][i]
			}
			if z := sum / math.Sqrt(n); math.Abs(z) > 4 {
				t.Errorf("streams %d and %d are correlated: z = %.1f", a, b, z)
			}
		}
	}
}
