package experiment_test

import (
	"context"
	"fmt"
	"log"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
)

func ExampleDistribution() {
	serviceTime := experiment.Distribution("service", "exponential(74)", "length of a call")
	x := experiment.New(experiment.Model{
		Name:   "call",
		Params: []experiment.Parameter{serviceTime},
		Build: func(sim *env.Env, r *experiment.Replication) error {
			service := serviceTime.Get(r).New(sim, "service")
			process.Start(sim, "call", func(p *process.Process) error { return p.Hold(service.Sample()) })
			r.Metric("length", sim.Now)
			return nil
		},
	})
	fmt.Println(x.Set("service", "gamma(4)"))

	x.Replications = 2000
	if err := x.Set("service", "Gamma(4,18.40)", "60"); err != nil {
		log.Fatal(err)
	}
	summary, err := x.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range summary.Scenarios {
		fmt.Printf("%v: %.0f\n", s.Params, s.Metrics["length"].Mean)
	}
	// Output:
	// parameter service: "gamma(4)" is not valid: the count of numbers is 1; write it as gamma(shape, scale)
	// service="gamma(4, 18.4)": 74
	// service=constant(60): 60
}
