package resource_test

import (
	"context"
	"fmt"
	"log"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func run(sim *env.Env) {
	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func Example() {
	sim := env.New()
	defer sim.Close()
	clerk := resource.New(sim, "clerk", 1)

	process.GenerateAt(sim, "customer", []float64{0, 1, 2}, func(p *process.Process) error {
		if err := clerk.Request(p, process.Timeout(5)); err != nil {
			fmt.Println(p.Now(), p.Name(), err)
			return err
		}
		defer clerk.Release(p)
		fmt.Println(p.Now(), p.Name(), "is served")
		return p.Hold(4)
	})
	run(sim)
	fmt.Println(clerk.Stats())
	// Output:
	// 0 customer.0 is served
	// 4 customer.1 is served
	// 7 customer.2 timed out
	// clerk: utilization 100.0%, served 2, rejected 0, abandoned 1, preempted 0
	//   wait          count 2, mean 1.5, std dev 2.12132, min 0, max 3
	//   stay          count 2, mean 4, std dev 0, min 4, max 4
	//   queue length  mean 1, std dev 0.707107, min 0, max 2, duration 8
	//   in use        mean 1, std dev 0, min 0, max 1, duration 8
}

func ExamplePreemptive() {
	sim := env.New()
	defer sim.Close()
	doctor := resource.New(sim, "doctor", 1, resource.Preemptive(resource.FIFO))

	patient := func(p *process.Process) error {
		if err := doctor.Request(p); err != nil {
			return err
		}
		defer doctor.Release(p)
		err := p.Hold(10)
		fmt.Println(p.Name(), "leaves at", p.Now())
		return err
	}
	process.Start(sim, "sprain", patient)
	process.Start(sim, "stroke", patient, process.At(4), process.DefaultPriority(-1))
	run(sim)
	// Output:
	// stroke.0 leaves at 14
	// sprain.0 leaves at 20
}

// B takes 10 and has one place in its line, so the third part, done with A at
// 6, keeps it until 12, and the fourth cannot begin before then.
func ExampleInterleave() {
	sim := env.New()
	defer sim.Close()
	a := resource.New(sim, "A", 1)
	b := resource.New(sim, "B", 1, resource.QueueSize(1))
	a.OnLeave(func(v resource.Visit) { fmt.Println(v.End, v.Process, "leaves A") })

	stages := []resource.Stage{{Resource: a, Duration: dist.Constant(2)}, {Resource: b, Duration: dist.Constant(10)}}
	process.GenerateAt(sim, "part", []float64{0, 0, 0, 0}, func(p *process.Process) error {
		err := resource.Interleave(p, stages)
		fmt.Println(p.Now(), p, "is done")
		return err
	})
	run(sim)
	// Output:
	// 2 part.0 leaves A
	// 4 part.1 leaves A
	// 12 part.2 leaves A
	// 12 part.0 is done
	// 22 part.3 leaves A
	// 22 part.1 is done
	// 32 part.2 is done
	// 42 part.3 is done
}

func ExampleContainer() {
	sim := env.New()
	defer sim.Close()
	tank := resource.NewContainer(sim, "tank", 100, 30)
	sim.At(6, func() { tank.TryPut(70) })

	process.Start(sim, "truck", func(p *process.Process) error {
		err := tank.Get(p, 45)
		fmt.Println("filled at", p.Now(), "leaving", tank.Level())
		return err
	})
	run(sim)
	// Output: filled at 6 leaving 55
}
