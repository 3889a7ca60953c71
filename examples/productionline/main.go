// Productionline is a row of stations with small buffers between them. A part
// that finds the next buffer full stays where it is and blocks its station,
// which is what Interleave does.
//
// Every station could make one part a minute, but the line makes far fewer:
// whenever one station is slow, those before it are blocked and those behind it
// starve. Buffers win some of that back, and steadier work does so without them.
//
//	go run ./examples/productionline -sweep buffer=0,2,8 -sweep variation=1,0.25
package main

import (
	"fmt"
	"math"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

var (
	stations  = experiment.Int("stations", 4, "stations in the line", experiment.AtLeast(1))
	buffer    = experiment.Int("buffer", 2, "parts that fit between two stations", experiment.AtLeast(0))
	variation = experiment.Float("variation", 1, "standard deviation of the work at a station; 1 is exponential", experiment.AtLeast(0.01), experiment.AtMost(3))
)

var model = experiment.Model{
	Name:         "productionline",
	Doc:          "A shift on a line that never lacks raw parts. Each station takes a minute on average.",
	Params:       []experiment.Parameter{stations, buffer, variation},
	TimeUnit:     "min",
	Until:        480,
	Replications: 5,
	Build:        build,
}

func main() { cli.Main(model) }

func stationName(i int) string { return fmt.Sprint("station ", i+1) }

func build(sim *env.Env, r *experiment.Replication) error {
	variance := variation.Get(r) * variation.Get(r)
	line := make([]resource.Stage, stations.Get(r))
	for i := range line {
		room := float64(buffer.Get(r))
		if i == 0 {
			room = math.Inf(1) // for the raw parts
		}
		name := stationName(i)
		line[i] = resource.Stage{
			Resource: resource.New(sim, name, 1, resource.QueueSize(room)),
			Duration: dist.Gamma(sim.Stream(name), 1/variance, variance),
		}
	}
	drawPlan(sim, len(line))

	// Parts ride on pallets, which go round. With as many as fit in the line,
	// the first station never waits for one.
	parts := stats.NewTally(sim)
	for range len(line) * (buffer.Get(r) + 1) {
		process.Start(sim, "pallet", func(p *process.Process) error {
			for {
				if err := resource.Interleave(p, line); err != nil {
					return err
				}
				parts.Add(1)
			}
		})
	}

	r.Metric("parts_per_minute", func() float64 {
		window := sim.Window() // leaves out a warm-up
		return parts.Summary().Sum / (window.Now - window.Start)
	})
	return nil
}
