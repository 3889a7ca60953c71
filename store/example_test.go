package store_test

import (
	"context"
	"fmt"
	"log"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/store"
)

func Example() {
	sim := env.New()
	defer sim.Close()
	itemList := store.New[string](sim, "itemList", store.Capacity(1))

	process.Start(sim, "baker", func(p *process.Process) error {
		for _, loaf := range []string{"rye", "spelt"} {
			if err := itemList.Put(p, loaf); err != nil {
				return err
			}
			fmt.Println(p.Now(), "stored", loaf)
		}
		return nil
	})
	process.Start(sim, "customer", func(p *process.Process) error {
		loaf, err := itemList.Get(p)
		fmt.Println(p.Now(), "bought", loaf)
		return err
	}, process.At(5))
	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 stored rye
	// 5 stored spelt
	// 5 bought rye
}

func ExampleBatcher() {
	sim := env.New()
	defer sim.Close()
	ferry := store.NewBatcher(sim, "ferry", store.Batching[string]{Size: 2, Timeout: 10},
		func(p *process.Process, cars []string) error {
			fmt.Println(p.Now(), p.Name(), "leaves with", cars)
			return p.Hold(20)
		})

	process.GenerateAt(sim, "car", []float64{0, 4, 5}, func(p *process.Process) error {
		err := ferry.Enter(p, p.Name())
		fmt.Println(p.Now(), p.Name(), "drives off")
		return err
	})
	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 4 ferry.0 leaves with [car.0 car.1]
	// 15 ferry.1 leaves with [car.2]
	// 24 car.0 drives off
	// 24 car.1 drives off
	// 35 car.2 drives off
}
