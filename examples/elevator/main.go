// Elevator serves an office building with one car that has room for everybody.
// It sleeps with Passivate until a button activates it, and riders wait on a
// State that says where its doors are open. See elevator.go for a struct with
// fields and methods as a component, and plan.go for what -report shows.
//
// Should an idle elevator return to the lobby? In the morning, when most riders
// start there, that saves much of the wait. In the evening it saves nothing.
//
//	go run ./examples/elevator -sweep up=0.9,0.1 -sweep park=false,true
package main

import (
	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/report/floor"
)

var (
	floors  = experiment.Int("floors", 12, "floors, the lobby included", experiment.AtLeast(2))
	meanGap = experiment.Float("gap", 120, "mean seconds between riders", experiment.Above(0))
	up      = experiment.Float("up", 0.9, "share of riders who go up from the lobby; the rest go down to it", experiment.AtLeast(0), experiment.AtMost(1))
	park    = experiment.Bool("park", true, "whether an idle elevator returns to the lobby")
)

var model = experiment.Model{
	Name:         "elevator",
	Doc:          "Four hours of one elevator. Times are in seconds.",
	Params:       []experiment.Parameter{floors, meanGap, up, park},
	TimeUnit:     "s",
	Until:        4 * 60 * 60,
	Replications: 20,
	Build:        build,
}

func main() { cli.Main(model) }

func build(sim *env.Env, r *experiment.Replication) error {
	car := newElevator(sim, floors.Get(r), park.Get(r))
	arrivals := dist.Exponential(sim.Stream("arrivals"), meanGap.Get(r))
	trips := sim.Stream("trips")
	waits := r.Tally("wait")

	process.Generate(sim, "rider", arrivals, func(p *process.Process) error {
		from, to := lobby, 1+trips.IntN(floors.Get(r)-1)
		if trips.Float64() >= up.Get(r) {
			from, to = to, from
		}
		arrived := p.Now()
		floor.Move(p, 0, car.landing(from))
		if err := car.await(p, from); err != nil {
			return err
		}
		waits.Add(p.Now() - arrived)
		floor.Ride(p, car.Process)
		err := car.await(p, to)
		floor.Move(p, 0, car.offices(to))
		return err
	})

	r.Metric("minutes_asleep", func() float64 { return car.TimePerStatus().Of(process.Passive) / 60 })
	return nil
}
