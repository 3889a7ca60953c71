package cli_test

import (
	"context"
	"os"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func ExampleRun() {
	sides := experiment.Int("sides", 6, "sides of the die", experiment.AtLeast(1))
	model := experiment.Model{
		Name:   "die",
		Params: []experiment.Parameter{sides},
		Build: func(sim *env.Env, r *experiment.Replication) error {
			r.Metric("pips", func() float64 { return float64(1 + sim.Stream("die").IntN(sides.Get(r))) })
			return nil
		},
	}
	args := []string{"-sweep", "sides=6,20", "-replications", "1000"}
	cli.Run(context.Background(), model, args, os.Stdout, os.Stderr)
	// Output:
	// die (1000 replications)
	//
	// metric  sides  mean   95% interval
	// pips    6      3.49   3.39 to 3.60
	// pips    20     10.48  10.12 to 10.84
}
