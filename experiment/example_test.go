package experiment_test

import (
	"context"
	"fmt"
	"log"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
)

// How long does a trip take, by the number of traffic lights on the way?
func Example() {
	lights := experiment.Int("lights", 3, "traffic lights on the way", experiment.AtLeast(0))
	model := experiment.Model{
		Name:   "trip",
		Params: []experiment.Parameter{lights},
		Build: func(sim *env.Env, r *experiment.Replication) error {
			process.Start(sim, "car", func(p *process.Process) error {
				for range lights.Get(r) {
					if err := p.Hold(2 * sim.Stream("lights").Float64()); err != nil {
						return err
					}
				}
				return p.Hold(10 + 10*sim.Stream("traffic").Float64())
			})
			r.Metric("minutes", sim.Now)
			return nil
		},
	}

	x := experiment.New(model)
	x.Replications = 100
	if err := x.Set("lights", "3", "4"); err != nil {
		log.Fatal(err)
	}
	summary, err := x.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range summary.Scenarios {
		e := s.Metrics["minutes"]
		fmt.Printf("%v: %.1f to %.1f minutes\n", s.Params, e.Low, e.High)
	}
	// Both scenarios met the same traffic, so their difference is sharper than either.
	d := summary.Scenarios[1].Differences["minutes"]
	fmt.Printf("the fourth light costs %.1f to %.1f minutes\n", d.Low, d.High)
	// Output:
	// lights=3: 17.3 to 18.4 minutes
	// lights=4: 18.3 to 19.4 minutes
	// the fourth light costs 0.8 to 1.1 minutes
}
