// Mmc is the textbook queue: random arrivals, random service times, and one
// line in front of several servers. Erlang's C formula gives its mean wait, so
// it is a good model on which to see what confidence intervals promise.
//
//	go run ./examples/mmc -sweep servers=3,4,5 -warmup 500 -replications 30
package main

import (
	"fmt"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

var (
	servers     = experiment.Int("servers", 3, "servers that share the line", experiment.AtLeast(1))
	arrivalRate = experiment.Float("arrival_rate", 2, "arrivals per unit of time", experiment.Above(0))
	serviceRate = experiment.Float("service_rate", 1, "customers that one server can serve per unit of time", experiment.Above(0))
)

var model = experiment.Model{
	Name:        "mmc",
	Doc:         "The M/M/c queue: exponential gaps between arrivals, exponential service, one line.",
	Params:      []experiment.Parameter{servers, arrivalRate, serviceRate},
	Until:       10_000,
	SteadyState: true,
	Warn:        instability,
	Build:       build,
}

func main() { cli.Main(model) }

// instability warns of a line that grows for ever.
func instability(v experiment.Values) string {
	if load := arrivalRate.Get(v) / serviceRate.Get(v); load >= float64(servers.Get(v)) {
		return fmt.Sprintf("the queue is unstable, so its waits grow with -until; it needs more servers than arrival_rate/service_rate, which is %g", load)
	}
	return ""
}

func build(sim *env.Env, r *experiment.Replication) error {
	pool := resource.New(sim, "servers", float64(servers.Get(r)))
	arrivals := dist.Exponential(sim.Stream("arrivals"), 1/arrivalRate.Get(r))
	service := dist.Exponential(sim.Stream("service"), 1/serviceRate.Get(r))

	r.Metric("wait", func() float64 { return pool.Stats().Wait.Mean })
	waits := r.Quantiles("wait")
	histogram := r.Histogram("wait", 0, 5/serviceRate.Get(r), 10)
	series := r.Series("wait")
	r.Metric("queue_length", func() float64 { return pool.Stats().QueueLength.Mean })
	r.Metric("utilization", func() float64 { return pool.Stats().Utilization })

	process.Generate(sim, "customer", arrivals, func(p *process.Process) error {
		arrived := sim.Now()
		if err := pool.Request(p); err != nil {
			return err
		}
		defer pool.Release(p)

		wait := sim.Now() - arrived
		waits.Add(wait)
		histogram.Add(wait)
		series.Add(wait)
		return p.Hold(service.Sample())
	})
	return nil
}
