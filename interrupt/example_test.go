package interrupt_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
)

func run(sim *env.Env) {
	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func tell(p *process.Process, what string) { fmt.Printf("%v: %s %s\n", p.Now(), p.Name(), what) }

func ring(sim *env.Env, bell *interrupt.Signal, times ...float64) {
	process.GenerateAt(sim, "ringer", times, func(p *process.Process) error {
		tell(p, "rings")
		return interrupt.Send(bell)
	})
}

func ExampleThrow() {
	sim := env.New()
	defer sim.Close()

	machine := process.Start(sim, "machine", func(p *process.Process) error {
		err := p.Hold(10)
		if stop, ok := errors.AsType[*interrupt.Error](err); ok {
			fmt.Println(stop.Cause, "at", p.Now(), "with", stop.Remaining, "to go")
			return nil
		}
		return err
	})
	sim.At(4, func() { _ = interrupt.Throw(machine, "jam") })
	run(sim)
	// Output: jam at 4 with 6 to go
}

// A process waits for a signal, runs its handler, and goes on.
func ExampleWait() {
	sim := env.New()
	defer sim.Close()
	bell := interrupt.NewSignal(sim, "bell")

	process.Start(sim, "porter", func(p *process.Process) error {
		answer := func(p *process.Process) error { tell(p, "answers"); return nil }
		if err := interrupt.Trap(p, answer, bell); err != nil {
			return err
		}
		tell(p, "waits")
		err := interrupt.Wait(p)
		tell(p, "goes on")
		return err
	})
	ring(sim, bell, 5)
	run(sim)
	// Output:
	// 0: porter.0 waits
	// 5: ringer.0 rings
	// 5: porter.0 answers
	// 5: porter.0 goes on
}

// The second signal cuts the first handler's hold, and starts the handler again.
func ExampleTrap() {
	sim := env.New()
	defer sim.Close()
	bell := interrupt.NewSignal(sim, "bell")

	process.Start(sim, "worker", func(p *process.Process) error {
		tidy := func(p *process.Process) error { tell(p, "tidies up"); return p.Hold(1) }
		if err := interrupt.Trap(p, tidy, bell); err != nil {
			return err
		}
		tell(p, "begins a long job")
		err := p.Hold(100)
		tell(p, "goes home")
		return err
	})
	ring(sim, bell, 5, 5.5)
	run(sim)
	// Output:
	// 0: worker.0 begins a long job
	// 5: ringer.0 rings
	// 5: worker.0 tidies up
	// 5.5: ringer.1 rings
	// 5.5: worker.0 tidies up
	// 6.5: worker.0 goes home
}
