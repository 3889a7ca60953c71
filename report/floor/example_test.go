package floor_test

import (
	"context"
	"fmt"
	"log"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/report/floor"
	"github.com/batonsim/baton/resource"
)

func Example() {
	sim := env.New()
	defer sim.Close()
	desk := resource.New(sim, "desk", 1)

	floor.Plan(sim, 600, 200, nil)
	floor.Place(sim, "desk", floor.Point{480, 100})
	floor.Label(sim, "Lobby", floor.Point{100, 20})
	floor.Icon(sim, "tourist", "person")

	process.GenerateAt(sim, "tourist", []float64{0, 1, 2}, func(p *process.Process) error {
		floor.Move(p, 3, floor.Point{20, 180}, floor.Point{20, 100}, floor.Point{360, 100})
		if err := p.Hold(3); err != nil {
			return err
		}
		if err := desk.Request(p); err != nil {
			return err
		}
		defer desk.Release(p)
		return p.Hold(2)
	})
	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Println("done at", sim.Now())
	// Output: done at 9
}
