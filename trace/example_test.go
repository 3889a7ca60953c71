package trace_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/trace"
)

// runBank has two customers share one clerk.
func runBank(observer func(env.Record)) error {
	sim := env.New(env.Observe(observer))
	defer sim.Close()
	clerk := resource.New(sim, "clerk", 1)
	process.GenerateAt(sim, "customer", []float64{0, 1}, func(p *process.Process) error {
		if err := clerk.Request(p); err != nil {
			return err
		}
		err := p.Hold(2.5)
		clerk.Release(p)
		return err
	})
	return sim.Run(context.Background())
}

func ExampleFilter() {
	w := trace.NewWriter(os.Stdout, trace.Text, trace.Filter{Processes: []string{"customer.1"}, From: 2, Until: 3})
	if err := errors.Join(runBank(w.Observe), w.Err()); err != nil {
		log.Fatal(err)
	}
	// Output:
	//   time       source                      process               action      detail
	//      2.5     trace/example_test.go:27    customer.1            dequeue     at clerk (0/1 in use)
	//      2.5     trace/example_test.go:27    customer.1            grant       1 of clerk (1/1 in use)
	//      2.5     trace/example_test.go:27    customer.1            honor       due now
	//      2.5     trace/example_test.go:23    customer.1            run
	//      2.5     trace/example_test.go:26    customer.1            hold        until 5 (+2.5)
}

func ExampleLog() {
	var all trace.Log
	if err := runBank(all.Observe); err != nil {
		log.Fatal(err)
	}
	for _, r := range all.Records {
		if r.Action == env.ActionGrant {
			fmt.Println(r.Process, "is served at", r.Time)
		}
	}
	// Output:
	// customer.0 is served at 0
	// customer.1 is served at 2.5
}

func ExampleRead() {
	var file bytes.Buffer
	w := trace.NewWriter(&file, trace.JSONLines, trace.Filter{})
	if err := errors.Join(runBank(w.Observe), w.Err()); err != nil {
		log.Fatal(err)
	}

	for r, err := range trace.Read(&file) {
		if err != nil {
			log.Fatal(err)
		}
		if r.Action == env.ActionEnqueue {
			fmt.Println(r.Time, r.Process, trace.Describe(r))
		}
	}
	// Output:
	// 1 customer.1 at clerk (1/1 in use, 1 waiting)
}

func Example() {
	w := trace.NewWriter(os.Stdout, trace.Text, trace.Filter{})
	sim := env.New(env.Observe(w.Observe))
	defer sim.Close()

	clerk := resource.New(sim, "clerk", 1)
	customer := func(p *process.Process) error {
		if err := clerk.Request(p, process.Timeout(2)); err != nil {
			return err
		}
		err := p.Hold(4.5)
		clerk.Release(p)
		return err
	}
	process.Start(sim, "customer", customer)
	process.Start(sim, "customer", customer, process.Delay(1))

	if err := errors.Join(sim.Run(context.Background()), w.Err()); err != nil {
		log.Fatal(err)
	}
	// Output:
	//   time       source                      process               action      detail
	//      0       trace/example_test.go:86                          create      resource clerk (0/1 in use)
	//      0       trace/example_test.go:95    customer.0            activate    due now
	//      0       trace/example_test.go:96    customer.1            activate    due at 1 (+1)
	//      0                                   customer.0            run
	//      0       trace/example_test.go:88    customer.0            grant       1 of clerk (1/1 in use)
	//      0       trace/example_test.go:88    customer.0            honor       due now
	//      0       trace/example_test.go:88    customer.0            run
	//      0       trace/example_test.go:91    customer.0            hold        until 4.5 (+4.5)
	//      1                                   customer.1            run
	//      1       trace/example_test.go:88    customer.1            wait        for 1 of clerk, at most until 3 (+2)
	//      1       trace/example_test.go:88    customer.1            enqueue     at clerk (1/1 in use, 1 waiting)
	//      3       trace/example_test.go:88    customer.1            abort       timed out, due now
	//      3       trace/example_test.go:88    customer.1            dequeue     at clerk (1/1 in use)
	//      3       trace/example_test.go:88    customer.1            run
	//      3                                   customer.1            end         timed out
	//      4.5     trace/example_test.go:91    customer.0            run
	//      4.5     trace/example_test.go:92    customer.0            release     1 of clerk (0/1 in use)
	//      4.5                                 customer.0            end
}
