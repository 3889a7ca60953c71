package experiment_test

import (
	"context"
	"fmt"
	"log"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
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

// At which time of day is the line longest? Each replication lasts ten days,
// which the profile folds into one.
func ExampleSteps() {
	x := experiment.New(experiment.Model{
		Name: "shop", TimeUnit: "h", Until: 10 * 24, Replications: 10,
		Build: func(sim *env.Env, r *experiment.Replication) error {
			till := resource.New(sim, "till", 1)
			r.Profile("line", experiment.Steps{Every: 6, Period: 24}, till.Queued)

			arrivals := dist.Arrivals(sim.Stream("arrivals"), sim, 6, []float64{3, 18, 36, 6}) // in each quarter of a day
			process.Generate(sim, "customer", arrivals, func(p *process.Process) error { return till.Use(p, 0.2) })
			return nil
		},
	})
	summary, err := x.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range summary.Scenarios[0].Profiles[0].Points {
		fmt.Printf("%02.0f:00 %.1f waiting\n", point.Time, point.Value.Mean)
	}
	// Output:
	// 00:00 0.0 waiting
	// 06:00 0.0 waiting
	// 12:00 0.5 waiting
	// 18:00 7.9 waiting
}
