package main

import (
	"context"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

const patientsPerDay = 200

// days is the clinic as an experiment of many short replications, on one
// worker. It returns the means of the time in system and of the final clock.
func days(n int, engine env.Engine, records string) (mean, now float64, err error) {
	x := experiment.New(experiment.Model{
		Name: "days", Replications: max(1, n/patientsPerDay),
		Build: func(sim *env.Env, r *experiment.Replication) error {
			var total float64
			clinic(sim, patientsPerDay, &total)
			r.Metric("stay", func() float64 { return total / patientsPerDay })
			r.Metric("end", sim.Now)
			return nil
		},
	})
	x.Workers, x.Engine, x.Records = 1, engine, records
	summary, err := x.Run(context.Background())
	if err != nil {
		return 0, 0, err
	}
	metrics := summary.Scenarios[0].Metrics
	return metrics["stay"].Mean, metrics["end"].Mean, nil
}
