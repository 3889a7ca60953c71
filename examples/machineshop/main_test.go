package main

import (
	"math"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/examples/internal/exampletest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestOutput(t *testing.T) { exampletest.Model(t, model) }

func TestPreemptedRepairerComesAtOnce(t *testing.T) {
	got := exampletest.Run(t, model, 3, "machines=1", "preempt=true")[0].Metrics["downtime"].Mean
	if !(math.Abs(got-repairTime) < 1e-6) {
		t.Errorf("a lone machine is down for %v, want only its repair of %v", got, repairTime)
	}
}
