package main

import (
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/examples/internal/exampletest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestOutput(t *testing.T) { exampletest.Model(t, model) }

// Between two exponential stations, the parts that the first has finished and
// the second has not number 0 to buffer+2, each as often as the others. The
// second station works unless that is 0.
func TestTwoStationsAgreeWithTheory(t *testing.T) {
	for buffer, s := range exampletest.Run(t, model, 10, "stations=2", "variation=1", "buffer=0,1,2") {
		exampletest.Agrees(t, s, "parts_per_minute", float64(buffer+2)/float64(buffer+3))
	}
}
