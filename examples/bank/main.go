// Bank simulates a day at a bank. Customers come at random and stand in one
// line for the clerks. Those who run out of patience leave, and those who are
// inside at closing time are still served.
//
//	go run ./examples/bank
//	go run ./examples/bank -sweep clerks=2,3,4 -replications 100
package main

import (
	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

var (
	clerkCount  = experiment.Int("clerks", 3, "clerks on duty", experiment.AtLeast(1))
	meanGap     = experiment.Float("gap", 3, "mean minutes between customers", experiment.Above(0))
	meanService = experiment.Float("service", 8, "mean minutes with a clerk", experiment.Above(0))
	patience    = experiment.Float("patience", 10, "minutes in line after which a customer leaves", experiment.AtLeast(0))
	closing     = experiment.Float("closing", 8*60, "minutes from opening to the closing of the door", experiment.Above(0))
)

var model = experiment.Model{
	Name:   "bank",
	Doc:    "A day at a bank whose customers give up after waiting too long. Times are in minutes.",
	Params: []experiment.Parameter{clerkCount, meanGap, meanService, patience, closing},
	Build:  build,
}

func main() { cli.Main(model) }

func build(sim *env.Env, r *experiment.Replication) error {
	clerks := resource.New(sim, "clerks", float64(clerkCount.Get(r)))
	arrivals := dist.Exponential(sim.Stream("arrivals"), meanGap.Get(r))
	service := dist.Exponential(sim.Stream("service"), meanService.Get(r))

	process.Generate(sim, "customer", arrivals, func(p *process.Process) error {
		// Drawn on arrival, so that each customer has the same business in
		// every scenario, whoever gave up before.
		business := service.Sample()
		if err := clerks.Request(p, process.Timeout(patience.Get(r))); err != nil {
			return err // gave up: counted as unfinished
		}
		defer clerks.Release(p)
		return p.Hold(business)
	}, process.Until(closing.Get(r)))

	r.Metric("served", func() float64 { return float64(clerks.Stats().Served) })
	r.Metric("reneged", func() float64 { return float64(clerks.Stats().Abandoned) })
	r.Metric("wait", func() float64 { return clerks.Stats().Wait.Mean })
	r.Metric("utilization", func() float64 { return clerks.Stats().Utilization })
	return nil
}
