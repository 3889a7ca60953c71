package event_test

import (
	"context"
	"fmt"
	"log"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/process"
)

func Example() {
	sim := env.New()
	defer sim.Close()
	reply := event.New[string](sim, "reply")
	sim.After(3, func() { _ = reply.Succeed("yes") })

	process.Start(sim, "suitor", func(p *process.Process) error {
		answer, err := process.Await(p, reply)
		fmt.Println(answer, "at", p.Now())
		return err
	})
	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output: yes at 3
}

func ExampleAny() {
	sim := env.New()
	defer sim.Close()
	bus, tram := event.Timeout(sim, 7, "bus"), event.Timeout(sim, 4, "tram")

	fired, err := event.RunUntil(context.Background(), event.Any(sim, bus, tram))
	fmt.Println(sim.Now(), fired.Has(bus), fired.Has(tram), err)
	// Output: 4 false true <nil>
}
