// Philosophers sit at a round table with a fork between each two, and need both
// of their forks to eat. If each picks up the left fork and then the right, the
// moment comes when all hold one fork and wait for the other: a deadlock.
//
// A deadlocked simulation does not hang. It has nothing left to run, and
// process.Stalled says who waits for whom. The cure is to ask for both forks in
// one request, which holds neither until it can have both.
//
//	go run ./examples/philosophers
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

const (
	seats = 5
	reach = 1        // minutes to pick up a fork
	week  = 7 * 1440 // minutes
)

// A manner is a way to get hold of two forks.
type manner func(p *process.Process, left, right *resource.Resource) error

func oneByOne(p *process.Process, left, right *resource.Resource) error {
	if err := left.Request(p); err != nil {
		return err
	}
	if err := p.Hold(reach); err != nil {
		return err
	}
	return right.Request(p)
}

func bothAtOnce(p *process.Process, left, right *resource.Resource) error {
	if err := resource.RequestAll(p, resource.Group{left, right}.Needs(1)); err != nil {
		return err
	}
	return p.Hold(reach)
}

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(out io.Writer, opts ...env.Option) error {
	fmt.Fprintln(out, "One fork after the other:")
	if err := dine(out, oneByOne, opts...); err != nil {
		return err
	}
	fmt.Fprintln(out, "\nBoth forks at once:")
	return dine(out, bothAtOnce, opts...)
}

func dine(out io.Writer, pickUp manner, opts ...env.Option) error {
	sim := env.New(opts...)
	defer sim.Close()

	forks := make([]*resource.Resource, seats)
	for i := range forks {
		forks[i] = resource.New(sim, fmt.Sprint("fork.", i), 1)
	}
	thinking := dist.Exponential(sim.Stream("thinking"), 5)
	eating := dist.Exponential(sim.Stream("eating"), 2)

	meals := 0
	for i, left := range forks {
		right := forks[(i+1)%seats]
		process.Start(sim, "philosopher", func(p *process.Process) error {
			for p.Now() < week {
				if err := p.Hold(thinking.Sample()); err != nil {
					return err
				}
				if err := pickUp(p, left, right); err != nil {
					return err
				}
				if err := p.Hold(eating.Sample()); err != nil {
					return err
				}
				left.Release(p)
				right.Release(p)
				meals++
			}
			return nil
		})
	}

	if err := sim.Run(context.Background()); err != nil {
		return err
	}
	fmt.Fprintf(out, "nothing is left to run at minute %.0f, after %d meals\n", sim.Now(), meals)
	fmt.Fprintln(out, process.Stalled(sim))
	return nil
}
