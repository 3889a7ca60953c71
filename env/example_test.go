package env_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"os"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/store"
)

func Example() {
	sim := env.New()
	defer sim.Close()

	alarm := sim.At(7, func() { fmt.Println("alarm at", sim.Now()) })
	sim.At(6, func() {
		fmt.Println("awake at", sim.Now())
		alarm.Cancel()
		sim.After(2, func() { fmt.Println("at work at", sim.Now()) })
	})

	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// awake at 6
	// at work at 8
}

// The context ends even a model that never would, and the run can go on.
func ExampleEnv_Run() {
	sim := env.New()
	defer sim.Close()
	process.Start(sim, "clock", func(p *process.Process) error {
		for {
			if err := p.Hold(1); err != nil {
				return err
			}
		}
	})

	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	fmt.Println(errors.Is(sim.Run(ctx), context.DeadlineExceeded))
	fmt.Println(sim.RunUntil(context.Background(), sim.Now()+10))
	// Output:
	// true
	// <nil>
}

func ExampleEnv_RunUntil() {
	sim := env.New()
	defer sim.Close()
	sim.At(8, func() { fmt.Println("eight") })

	for _, end := range []float64{8, 9} {
		if err := sim.RunUntil(context.Background(), end); err != nil {
			log.Fatal(err)
		}
		fmt.Println("the clock says", sim.Now())
	}
	// Output:
	// the clock says 8
	// eight
	// the clock says 9
}

func ExampleEnv_Close() {
	sim := env.New()
	process.Start(sim, "guard", func(p *process.Process) error {
		defer fmt.Println(p, "goes home")
		return p.Passivate()
	})
	fmt.Println("run:", sim.Run(context.Background()))
	fmt.Println("close:", sim.Close())
	fmt.Println("run:", sim.Run(context.Background()))
	// Output:
	// run: <nil>
	// guard.0 goes home
	// close: <nil>
	// run: baton: the environment is closed
}

func ExampleEnv_Stream() {
	plain, extended := env.New(env.Seed(42)), env.New(env.Seed(42))
	extended.Stream("breakdowns").Float64()
	fmt.Println(plain.Stream("arrivals").Float64() == extended.Stream("arrivals").Float64())
	// Output: true
}

func ExampleError() {
	sim := env.New()
	defer sim.Close()
	process.Start(sim, "crane", func(*process.Process) error { panic("the cable snapped") }, process.At(4))

	err := sim.Run(context.Background())
	if failure, ok := errors.AsType[*env.Error](err); ok {
		fmt.Println(failure.Time, failure.Process, failure.File, errors.Is(err, env.ErrPanic))
		fmt.Println(failure.Err)
	}
	// Output:
	// 4 crane.0 env/example_test.go true
	// panic: the cable snapped
}

func ExampleMaxEntriesPerInstant() {
	sim := env.New(env.MaxEntriesPerInstant(1000))
	defer sim.Close()
	process.Start(sim, "poller", func(p *process.Process) error {
		for {
			if err := p.Hold(0); err != nil {
				return err
			}
		}
	})
	fmt.Println(sim.Run(context.Background()))
	// Output:
	// baton: t=0: limit passed: more than 1000 entries at one instant; let time pass in the loop or raise env.MaxEntriesPerInstant; the last 100 were for poller.0 (100)
}

func ExampleFailOnDeadlock() {
	sim := env.New(env.FailOnDeadlock())
	defer sim.Close()
	pen, paper := resource.New(sim, "pen", 1), resource.New(sim, "paper", 1)
	writer := func(first, second *resource.Resource) process.Func {
		return func(p *process.Process) error { return errors.Join(first.Request(p), second.Request(p)) }
	}
	process.Start(sim, "writer", writer(pen, paper))
	process.Start(sim, "writer", writer(paper, pen))

	fmt.Println(errors.Is(sim.Run(context.Background()), env.ErrDeadlock))
	for _, b := range process.Stalled(sim).Blocked {
		fmt.Println(b.Process, "wants", b.On, "from", b.Holders)
	}
	// Output:
	// true
	// writer.0 wants 1 of paper from [writer.1]
	// writer.1 wants 1 of pen from [writer.0]
}

// The simulation runs on one goroutine, and others feed it and look at it.
func ExampleEnv_Post() {
	ctx := context.Background()
	sim := env.New(env.WaitForInput())
	defer sim.Close()
	orders, served := store.New[string](sim, "orders"), make(chan string, 1)
	process.Start(sim, "cook", func(p *process.Process) error {
		for {
			dish, err := orders.Get(p)
			if err != nil {
				return err
			}
			if err := p.Hold(10); err != nil {
				return err
			}
			served <- dish
		}
	})
	ended := make(chan error)
	go func() { ended <- sim.Run(ctx) }()

	for _, dish := range []string{"soup", "pie"} {
		if err := sim.Post(func() { orders.TryPut(dish) }); err != nil {
			log.Fatal(err)
		}
		fmt.Println(<-served)
		fmt.Println(env.Read(ctx, sim, sim.Now))
	}
	sim.Stop()
	fmt.Println(<-ended)
	// Output:
	// soup
	// 10 <nil>
	// pie
	// 20 <nil>
	// <nil>
}

func ExampleEnv_SetSpeed() {
	sim := env.New(env.Calendar(time.Time{}, time.Minute))
	defer sim.Close()
	if err := sim.SetSpeed(60_000); err != nil { // a minute takes a millisecond
		log.Fatal(err)
	}
	began := time.Now()
	err := sim.RunUntil(context.Background(), 20)
	fmt.Println(err, time.Since(began) >= 19*time.Millisecond)
	// Output: <nil> true
}

func ExampleCalendar() {
	opening := time.Date(2030, time.March, 4, 9, 0, 0, 0, time.UTC)
	sim := env.New(env.Calendar(opening, time.Minute))
	defer sim.Close()
	fmt.Println(sim.ToTime(90).Format(time.DateTime), sim.ToDuration(2.5))
	fmt.Println(sim.FromTime(opening.AddDate(0, 0, 1)), sim.FromDuration(time.Hour))
	// Output:
	// 2030-03-04 10:30:00 2m30s
	// 1440 60
}

func ExampleEnv_LogHandler() {
	sim := env.New()
	defer sim.Close()
	text := slog.NewTextHandler(os.Stdout, &slog.HandlerOptions{ReplaceAttr: withoutWallTime})
	logger := slog.New(sim.LogHandler(text))
	process.Start(sim, "ship", func(*process.Process) error {
		logger.Info("docked", "berth", 2)
		return nil
	}, process.At(1.5))

	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output: level=INFO msg=docked sim_time=1.5 process=ship.0 berth=2
}

func ExampleObserve() {
	sim := env.New(env.Observe(func(r env.Record) { fmt.Println(r.Time, r.Process, r.Action) }))
	defer sim.Close()
	process.Start(sim, "kettle", func(p *process.Process) error { return p.Hold(3) })

	if err := sim.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 kettle.0 activate
	// 0 kettle.0 run
	// 0 kettle.0 hold
	// 3 kettle.0 run
	// 3 kettle.0 end
}
