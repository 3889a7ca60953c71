// Fuelstation draws fuel from a tank, which is a Container, and calls a tanker
// when the level is low. How low? Cars take about 1,200 liters while the tanker
// is on its way. Order at less than that and the tank often runs dry; order at
// much more and the tanker comes more often for nothing.
//
//	go run ./examples/fuelstation -sweep reorder=500,1200,2000,4000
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
	reorder  = experiment.Float("reorder", 2000, "liters at which the tanker is called", experiment.AtLeast(largestFill), experiment.Below(tankSize))
	meanTrip = experiment.Float("trip", 120, "mean minutes that the tanker takes to come", experiment.Above(0))
)

var model = experiment.Model{
	Name:         "fuelstation",
	Doc:          "A week at a fuel station that is refilled on demand. Times are in minutes.",
	Params:       []experiment.Parameter{reorder, meanTrip},
	TimeUnit:     "min",
	Until:        7 * 24 * 60,
	Replications: 6,
	Build:        build,
}

const (
	tankSize, smallestFill, largestFill = 8000, 20, 60 // liters
	litersPerMinute                     = 10           // paying included
	patience                            = 5            // minutes at a dry pump
)

func main() { cli.Main(model) }

func build(sim *env.Env, r *experiment.Replication) error {
	pumps := resource.New(sim, "pumps", 2)
	tank := resource.NewContainer(sim, "tank", tankSize, tankSize)
	arrivals := dist.Exponential(sim.Stream("arrivals"), 4)
	fill := dist.Uniform(sim.Stream("fill"), smallestFill, largestFill)
	trip := dist.LogNormalMean(sim.Stream("trip"), meanTrip.Get(r), meanTrip.Get(r)/4)
	lost, deliveries := r.Counter("cars_lost"), r.Counter("deliveries")

	// The tanker is data between its trips: each activation runs it afresh.
	tanker := process.New(sim, "tanker", func(p *process.Process) error {
		if err := p.Hold(trip.Sample()); err != nil {
			return err
		}
		deliveries.Add(1)
		return tank.Put(p, tank.Capacity()-tank.Level())
	})

	process.Generate(sim, "car", arrivals, func(p *process.Process) error {
		liters := fill.Sample()
		if err := pumps.Request(p); err != nil {
			return err
		}
		defer pumps.Release(p)

		if tank.Level() <= reorder.Get(r) && tanker.Status() == process.Data {
			if err := tanker.Activate(); err != nil {
				return err
			}
		}
		if err := tank.Get(p, liters, process.Timeout(patience)); err != nil {
			lost.Add(1)
			return err
		}
		return p.Hold(liters / litersPerMinute)
	})

	r.Metric("stock", func() float64 { return tank.Stats().Level.Mean })
	return nil
}
