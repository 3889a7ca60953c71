package cluster_test

import (
	"context"
	"os"

	"github.com/batonsim/baton/cluster"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

// Without -role the program runs the experiment itself, and needs no database.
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
	cluster.Run(context.Background(), model, []string{"-replications", "1000"}, os.Stdout, os.Stderr)
	// Output:
	// die (1000 replications)
	//
	// metric  mean  95% interval
	// pips    3.49  3.39 to 3.60
}
