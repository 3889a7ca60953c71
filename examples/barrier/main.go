// Barrier shows how to add a blocking primitive of your own. The one in
// barrier.go implements process.Case and uses nothing else of the library, yet
// works with timeouts, Select, interrupts, cancellation and stall reports.
//
// Here it is a raft that crosses a river only with three hikers aboard.
//
//	go run ./examples/barrier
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

	raft := &barrier{name: "the raft", parties: 3}
	say := func(p *process.Process, what string) { fmt.Fprintf(out, "minute %2.0f: %v %s\n", p.Now(), p, what) }

	process.GenerateAt(sim, "hiker", []float64{0, 5, 10, 15, 40, 50, 55}, func(p *process.Process) error {
		say(p, "reaches the river")
		if err := raft.wait(p, process.Timeout(20)); err != nil {
			say(p, "turns back: "+err.Error())
			return err
		}
		say(p, "crosses")
		return nil
	})
	return sim.Run(context.Background())
}
