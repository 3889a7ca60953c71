// Car is the smallest model: one process and a clock. An electric car drives
// until its battery is low, charges, and drives on.
//
//	go run ./examples/car
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
)

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(out io.Writer, opts ...env.Option) error {
	sim := env.New(opts...)
	defer sim.Close()

	// A process is a function. Time passes only while it is in a call such as Hold.
	process.Start(sim, "car", func(p *process.Process) error {
		for {
			fmt.Fprintf(out, "minute %3.0f: %v drives off\n", p.Now(), p)
			if err := p.Hold(150); err != nil {
				return err
			}
			fmt.Fprintf(out, "minute %3.0f: %v stops to charge\n", p.Now(), p)
			if err := p.Hold(30); err != nil {
				return err
			}
		}
	})

	// The car would go on for ever, so the run needs an end.
	return sim.RunUntil(context.Background(), 8*60)
}
