package main

import (
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/examples/internal/exampletest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestOutput(t *testing.T) { exampletest.Model(t, model) }

func TestRetriesAreHarmlessWithoutAnOutage(t *testing.T) {
	got := exampletest.Run(t, model, 3, "attempts=3", "outage=0")[0].Metrics["percent_failed"].Mean
	if !(got < 0.1) {
		t.Errorf("%v%% of requests fail, want hardly any", got)
	}
}
