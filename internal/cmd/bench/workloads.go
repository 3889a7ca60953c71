package main

import (
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/store"
)

// workload builds a model of size n, which adds each time in system to total.
type workload func(sim *env.Env, n int, total *float64)

func workloads() map[string]workload {
	return map[string]workload{
		"store":      producerAndConsumer,
		"customers":  customers,
		"clinic":     clinic,
		"hold1k":     holders(1_000),
		"hold100k":   holders(100_000),
		"hold1m":     holders(1_000_000),
		"timers100k": timers(100_000),
		"renege":     renege,
	}
}

// producerAndConsumer is M/M/1 at a load of 0.9, with the jobs as items.
func producerAndConsumer(sim *env.Env, n int, total *float64) {
	jobs := store.New[float64](sim, "jobs")
	gaps := dist.Exponential(sim.Stream("arrivals"), 1/0.9)
	service := dist.Exponential(sim.Stream("service"), 1)
	process.Start(sim, "producer", func(p *process.Process) error {
		for range n {
			if err := p.Hold(gaps.Sample()); err != nil {
				return err
			}
			if err := jobs.Put(p, p.Now()); err != nil {
				return err
			}
		}
		return nil
	})
	process.Start(sim, "consumer", func(p *process.Process) error {
		for {
			born, err := jobs.Get(p)
			if err != nil {
				return err
			}
			if err := p.Hold(service.Sample()); err != nil {
				return err
			}
			*total += p.Now() - born
		}
	})
}

// customers is M/M/10 at a load of 0.9, with a process for each customer.
func customers(sim *env.Env, n int, total *float64) {
	servers := resource.New(sim, "servers", 10)
	gaps := dist.Exponential(sim.Stream("arrivals"), 1.0/9)
	service := dist.Exponential(sim.Stream("service"), 1)
	process.Generate(sim, "customer", gaps, func(p *process.Process) error {
		born := p.Now()
		if err := servers.Request(p); err != nil {
			return err
		}
		defer servers.Release(p)
		err := p.Hold(service.Sample())
		*total += p.Now() - born
		return err
	}, process.Count(n))
}

// clinic has each patient visit three stations in turn, with a priority and a timeout.
func clinic(sim *env.Env, n int, total *float64) {
	station := func(name string, capacity, mean float64) (*resource.Resource, *dist.Distribution) {
		return resource.New(sim, name, capacity), dist.Exponential(sim.Stream(name), mean)
	}
	var stations [3]*resource.Resource
	var services [3]*dist.Distribution
	stations[0], services[0] = station("reception", 2, 1.7)
	stations[1], services[1] = station("nurse", 3, 2.6)
	stations[2], services[2] = station("doctor", 4, 3.5)

	process.Generate(sim, "patient", dist.Exponential(sim.Stream("arrivals"), 1), func(p *process.Process) (err error) {
		born, priority := p.Now(), min(p.Number()%4, 1)
		for i := 0; i < len(stations) && err == nil; i++ {
			if err = stations[i].Request(p, process.Priority(priority), process.Timeout(10)); err == nil {
				err = p.Hold(services[i].Sample())
				stations[i].Release(p)
			}
		}
		*total += p.Now() - born
		return err
	}, process.Count(n))
}

// share is member i's part of the 2n holds or callbacks of a population.
func share(n, population, i int) int { return (2*n + population - 1 - i) / population }

func holders(population int) workload {
	return func(sim *env.Env, n int, _ *float64) {
		durations := dist.Exponential(sim.Stream("holds"), 1)
		holder := func(p *process.Process) error {
			for range share(n, population, p.Number()) {
				if err := p.Hold(durations.Sample()); err != nil {
					return err
				}
			}
			return nil
		}
		for range population {
			process.Start(sim, "holder", holder)
		}
	}
}

func timers(population int) workload {
	return func(sim *env.Env, n int, _ *float64) {
		durations := dist.Exponential(sim.Stream("holds"), 1)
		for i := range min(population, 2*n) {
			left := share(n, population, i)
			var timer *env.Timer
			timer = sim.After(durations.Sample(), func() {
				if left--; left > 0 {
					_ = timer.Reset(durations.Sample()) // a mistake would fail the run
				}
			})
		}
	}
}

// renege has everyone give up, from anywhere in a long line.
func renege(sim *env.Env, n int, total *float64) {
	closed := resource.New(sim, "closed", 0)
	priorities := sim.Stream("priorities")
	patience := dist.Exponential(sim.Stream("patience"), 1)
	customer := func(p *process.Process) error {
		err := closed.Request(p, process.Priority(priorities.IntN(10)), process.Timeout(patience.Sample()))
		*total += p.Now()
		return err
	}
	for range n {
		process.Start(sim, "customer", customer)
	}
}
