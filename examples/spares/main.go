// Spares is the repair problem from Sheldon Ross's textbook Simulation. A plant
// needs all of its machines. One that fails is replaced by a spare at once, and
// becomes a spare when it has been repaired. How long until a machine fails and
// there is no spare?
//
// The run has no fixed end: the crash stops it. Each further spare multiplies
// the plant's life, and the test checks the figures against the exact mean.
//
//	go run ./examples/spares -sweep spares=1,2,3 -sweep repairers=1,2
package main

import (
	"math"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

var (
	machines   = experiment.Int("machines", 10, "machines that must be running", experiment.AtLeast(1))
	spares     = experiment.Int("spares", 3, "spare machines at the start", experiment.AtLeast(0))
	repairers  = experiment.Int("repairers", 1, "machines that can be repaired at once", experiment.AtLeast(1))
	meanLife   = experiment.Float("life", 100, "mean hours that a machine runs", experiment.Above(0))
	meanRepair = experiment.Float("repair", 4, "mean hours for a repair", experiment.Above(0))
)

var model = experiment.Model{
	Name:         "spares",
	Doc:          "The time until a plant runs out of spare machines. Times are in hours.",
	Params:       []experiment.Parameter{machines, spares, repairers, meanLife, meanRepair},
	TimeUnit:     "h",
	Replications: 100,
	Build:        build,
}

func main() { cli.Main(model) }

func build(sim *env.Env, r *experiment.Replication) error {
	workshop := resource.New(sim, "workshop", float64(repairers.Get(r)))
	shelf := resource.NewContainer(sim, "shelf", math.Inf(1), float64(spares.Get(r)))
	life := dist.Exponential(sim.Stream("life"), meanLife.Get(r))
	repairTime := dist.Exponential(sim.Stream("repair"), meanRepair.Get(r))
	crash := math.NaN() // no value, if -until ends the run first

	repair := func(p *process.Process) error {
		if err := workshop.Use(p, repairTime.Sample()); err != nil {
			return err
		}
		return shelf.Put(p, 1)
	}

	// A process is a place on the floor, in which one machine after another runs.
	for range machines.Get(r) {
		process.Start(sim, "place", func(p *process.Process) error {
			for {
				if err := p.Hold(life.Sample()); err != nil {
					return err
				}
				if !shelf.TryGet(1) {
					crash = p.Now()
					sim.Stop()
					return nil
				}
				process.Start(sim, "repair", repair)
			}
		})
	}

	r.Metric("time_to_crash", func() float64 { return crash })
	return nil
}
