package main

import (
	"context"
	"math"
	"os"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/experiment"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func Example() {
	cli.Run(context.Background(), model, nil, os.Stdout, os.Stderr)
	// Output:
	// bank (1 replication)
	//
	// metric       value
	// served       152
	// reneged      10
	// wait         2.612469
	// utilization  0.779236
}

func TestAnotherClerkServesThoseWhoWouldHaveLeft(t *testing.T) {
	x := experiment.New(model)
	x.Replications = 20
	if err := x.Set("clerks", "3", "4"); err != nil {
		t.Fatal(err)
	}
	summary, err := x.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	change := summary.Scenarios[1].Differences
	if change["reneged"].High >= 0 || change["wait"].High >= 0 || change["utilization"].High >= 0 {
		t.Errorf("a fourth clerk does not clearly help: %+v", change)
	}
	if sum := change["served"].Mean + change["reneged"].Mean; math.Abs(sum) > 1e-9 {
		t.Errorf("the scenarios differ by %v customers, want the same ones in both", sum)
	}
}
