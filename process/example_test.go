package process_test

import (
	"context"
	"fmt"
	"log"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/store"
)

func run(sim *env.Env) {
	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

// Crane is a component: a struct with fields of its own, whose methods are
// what it can do.
type Crane struct {
	*process.Process
	lifts int
}

func (c *Crane) unload(p *process.Process) error {
	for range 3 {
		if err := p.Hold(2); err != nil {
			return err
		}
		c.lifts++
	}
	return p.Passivate()
}

func (c *Crane) park(p *process.Process) error { return p.Hold(1) }

func Example_component() {
	sim := env.New()
	defer sim.Close()

	crane := &Crane{}
	crane.Process = process.Start(sim, "crane", crane.unload)
	sim.At(9, func() { _ = crane.ActivateWith(crane.park) })
	run(sim)

	fmt.Println(crane.Name(), "made", crane.lifts, "lifts")
	fmt.Println(crane.TimePerStatus())
	// Output:
	// crane.0 made 3 lifts
	// data         0    0.0%
	// current      0    0.0%
	// scheduled    7   70.0%  ############################
	// passive      3   30.0%  ############
	// requesting   0    0.0%
	// waiting      0    0.0%
	// standby      0    0.0%
	// interrupted  0    0.0%
}

func ExampleProcess_Interrupt() {
	sim := env.New()
	defer sim.Close()

	job := process.Start(sim, "job", func(p *process.Process) error {
		err := p.Hold(10)
		fmt.Println("done at", p.Now())
		return err
	})
	sim.At(4, func() { _ = job.Interrupt() }) // a power cut
	sim.At(7, func() { _ = job.Resume() })
	run(sim)
	// Output: done at 13
}

func ExampleGenerate() {
	sim := env.New()
	defer sim.Close()

	process.Generate(sim, "bus", dist.Constant(15), func(p *process.Process) error {
		fmt.Println(p.Name(), "at", p.Now())
		return nil
	}, process.Until(40))
	run(sim)
	// Output:
	// bus.0 at 15
	// bus.1 at 30
}

func ExampleSelect() {
	sim := env.New()
	defer sim.Close()
	taxis := resource.New(sim, "taxis", 0)
	offers := store.New[string](sim, "offers")
	sim.At(4, func() { offers.TryPut("a lift") })

	process.Start(sim, "traveler", func(p *process.Process) error {
		var offer string
		chosen, err := process.Select(p, taxis.Requesting(), offers.Getting(&offer), process.After(10))
		if err != nil {
			return err
		}
		fmt.Println("at", p.Now(), "takes", []string{"a taxi", offer, "a walk"}[chosen])
		fmt.Println("waiting for a taxi:", taxis.Queued())
		return nil
	})
	run(sim)
	// Output:
	// at 4 takes a lift
	// waiting for a taxi: 0
}

func ExampleStartTask() {
	sim := env.New()
	defer sim.Close()

	process.Start(sim, "doctor", func(p *process.Process) error {
		lab := process.StartTask(sim, "lab", func(p *process.Process) (string, error) {
			return "negative", p.Hold(30)
		})
		result, err := lab.Join(p)
		fmt.Println(result, "at", p.Now())
		return err
	})
	run(sim)
	// Output: negative at 30
}

func ExampleJoinFirst() {
	sim := env.New()
	defer sim.Close()
	write := func(latency float64) process.Func {
		return func(p *process.Process) error { return p.Hold(latency) }
	}

	process.Start(sim, "client", func(p *process.Process) error {
		replicas := process.Fork(p, "replica", write(8), write(3), write(5))
		quorum, err := process.JoinFirst(p, 2, replicas)
		fmt.Println(quorum, "at", p.Now())
		return err
	})
	run(sim)
	// Output: [replica.1 replica.2] at 5
}
