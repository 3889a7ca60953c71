package main

import (
	"fmt"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/examples/internal/exampletest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestOutput(t *testing.T) { exampletest.Model(t, model) }

// exactMean follows the number of broken machines, which goes up at the rate of
// failures and down at the rate of repairs. To get from k to k+1 takes the wait
// for a failure and, for each repair that comes first, the way back from k-1.
func exactMean(machines, spares, repairers int, life, repair float64) float64 {
	failures := float64(machines) / life
	var total, step float64
	for broken := range spares + 1 {
		repairs := float64(min(broken, repairers)) / repair
		step = (1 + repairs*step) / failures
		total += step
	}
	return total
}

func TestAgreesWithTheExactMean(t *testing.T) {
	for _, c := range []struct{ spares, repairers int }{{0, 1}, {1, 1}, {3, 1}, {2, 2}} {
		s := exampletest.Run(t, model, 600, "machines=10", "life=100", "repair=4",
			fmt.Sprint("spares=", c.spares), fmt.Sprint("repairers=", c.repairers))
		exampletest.Agrees(t, s[0], "time_to_crash", exactMean(10, c.spares, c.repairers, 100, 4))
	}
}
