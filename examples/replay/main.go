// Replay runs a recorded log through a queue, to show how long its requests
// would wait with a given number of servers. Each row arrives at its time, is
// served first come first served, and takes work/rate seconds.
//
//	go run ./examples/replay -sweep servers=2,3,4
//	go run ./examples/replay -set log=calls.csv -set time=Received -set work=Duration
//	go run ./examples/replay -set log=visits.xlsx -set time=arrived -set work=end-start -set where=desk=2
//
// Without a log it uses desk.csv, a made-up half hour at a help desk.
package main

import (
	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

var (
	servers = experiment.Int("servers", 3, "servers that share the line", experiment.AtLeast(1))
	rate    = experiment.Float("rate", 1, "work that one server does in a second", experiment.Above(0))
)

func main() { cli.Main(newModel()) }

func newModel() experiment.Model {
	sharedLog := experiment.Once(readLog)
	return experiment.Model{
		Name:   "replay",
		Doc:    "A recorded log of requests, served first come first served. Times are in seconds.",
		Params: append([]experiment.Parameter{servers, rate}, logParams...),
		// Results files from before these existed are still good.
		AddedParams: []experiment.Parameter{gaps, where, sheet, workUnit},
		Build: func(sim *env.Env, r *experiment.Replication) error {
			log, err := sharedLog(r)
			if err != nil {
				return err
			}
			for _, note := range log.Notes {
				r.Note(note)
			}
			build(sim, r, log.Times, log.Values["work"])
			return nil
		},
	}
}

func build(sim *env.Env, r *experiment.Replication, times, work []float64) {
	pool := resource.New(sim, "servers", float64(servers.Get(r)))
	speed := rate.Get(r)
	departures := stats.NewTally(sim)

	r.Metric("served", func() float64 { return float64(departures.Summary().Count) })
	r.Metric("wait", func() float64 { return pool.Stats().Wait.Mean })
	r.Metric("wait_max", func() float64 { return pool.Stats().Wait.Max })
	r.Metric("makespan", func() float64 { return departures.Summary().Max })
	r.Metric("utilization", func() float64 { return pool.Stats().Utilization })

	process.GenerateAt(sim, "request", times, func(p *process.Process) error {
		if err := pool.Use(p, work[p.Number()]/speed); err != nil {
			return err
		}
		departures.Add(sim.Now())
		return nil
	})
}
