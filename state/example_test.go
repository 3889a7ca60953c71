package state_test

import (
	"context"
	"fmt"
	"log"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/state"
)

func Example() {
	sim := env.New()
	defer sim.Close()
	light := state.New(sim, "light", "red")
	walkers := state.New(sim, "walkers", 2)
	sim.At(30, func() { light.Set("green") })
	sim.At(34, func() { walkers.Set(0) })

	process.Start(sim, "bicycle", func(p *process.Process) error {
		err := light.Wait(p, "green")
		fmt.Println(p.Now(), "the bicycle goes straight on")
		return err
	})
	process.Start(sim, "car", func(p *process.Process) error {
		err := state.Wait(p, state.All(light.Is("green"), walkers.Is(0)))
		fmt.Println(p.Now(), "the car turns")
		return err
	})
	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 30 the bicycle goes straight on
	// 34 the car turns
}
