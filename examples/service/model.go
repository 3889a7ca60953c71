package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// The size of the largest model that the service runs.
const (
	maxServers   = 1000
	maxArrivals  = 1_000_000 // expected, over the whole run
	maxProcesses = 4000      // at once: bounds the memory
	maxEntries   = 10 * maxArrivals
)

// question is a help desk to simulate. Times are in any one unit.
type question struct {
	Servers     int      `json:"servers"`
	ArrivalRate float64  `json:"arrival_rate"`
	ServiceRate float64  `json:"service_rate"`
	Patience    *float64 `json:"patience"` // without it, nobody gives up
	Until       float64  `json:"until"`
	Seed        uint64   `json:"seed"`
}

func defaultQuestion() question { return question{Until: 1000} }

type answer struct {
	Served      int64   `json:"served"`
	Reneged     int64   `json:"reneged"`
	Wait        float64 `json:"wait"`
	QueueLength float64 `json:"queue_length"`
	Utilization float64 `json:"utilization"`
}

// check names every field that is wrong.
func (q question) check() error {
	const least, most = 1e-9, 1e9
	var errs []error
	within := func(name string, value, low, high float64) {
		if value < low || value > high {
			errs = append(errs, fmt.Errorf("%s must be from %g to %g, not %g", name, low, high, value))
		}
	}
	within("servers", float64(q.Servers), 1, maxServers)
	within("arrival_rate", q.ArrivalRate, least, most)
	within("service_rate", q.ServiceRate, least, most)
	within("until", q.Until, least, most)
	if q.Patience != nil {
		within("patience", *q.Patience, 0, most)
	}
	if arrivals := q.ArrivalRate * q.Until; arrivals > maxArrivals {
		errs = append(errs, fmt.Errorf("the model is too large: arrival_rate times until is %.0f, and may be %d at most", arrivals, maxArrivals))
	}
	return errors.Join(errs...)
}

// simulate returns only when all the goroutines of its simulation are gone.
func simulate(ctx context.Context, q question) (_ answer, err error) {
	sim := env.New(env.Seed(q.Seed), env.MaxProcesses(maxProcesses), env.MaxEntries(maxEntries))
	defer func() { err = errors.Join(err, sim.Close()) }()

	servers := resource.New(sim, "servers", float64(q.Servers))
	arrivals := dist.Exponential(sim.Stream("arrivals"), 1/q.ArrivalRate)
	service := dist.Exponential(sim.Stream("service"), 1/q.ServiceRate)
	var patience []process.Option
	if q.Patience != nil {
		patience = append(patience, process.Timeout(*q.Patience))
	}
	process.Generate(sim, "caller", arrivals, func(p *process.Process) error {
		work := service.Sample() // drawn on arrival, so that one seed gives every question the same callers
		return servers.Use(p, work, patience...)
	})

	if err := sim.RunUntil(ctx, q.Until); err != nil {
		return answer{}, err
	}
	s := servers.Stats()
	return answer{Served: s.Served, Reneged: s.Abandoned, Wait: s.Wait.Mean, QueueLength: s.QueueLength.Mean, Utilization: s.Utilization}, nil
}
