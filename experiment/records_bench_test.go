package experiment_test

import (
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// BenchmarkRecords times a replication of 200 patients who visit three resources.
func BenchmarkRecords(b *testing.B) {
	for _, name := range []string{"without", "with"} {
		b.Run(name, func(b *testing.B) {
			x := building(0, clinic)
			if x.Replications, x.Workers = b.N, 1; name == "with" {
				x.Records = b.TempDir()
			}
			b.ReportAllocs()
			if _, err := x.Run(b.Context()); err != nil {
				b.Fatal(err)
			}
		})
	}
}

func clinic(sim *env.Env, r *experiment.Replication) {
	var stations resource.Group
	var service []*dist.Distribution
	for i, name := range []string{"desk", "nurse", "doctor"} {
		stations = append(stations, resource.New(sim, name, float64(2+i)))
		service = append(service, dist.Exponential(sim.Stream(name), 1.7+0.9*float64(i)))
	}
	stays := r.Tally("stay")
	process.Generate(sim, "patient", dist.Exponential(sim.Stream("arrivals"), 1), func(p *process.Process) error {
		arrived := sim.Now()
		for i, station := range stations {
			if err := station.Request(p, process.Timeout(10), process.Priority(min(p.Number()%4, 1))); err != nil {
				return err
			}
			if err := p.Hold(service[i].Sample()); err != nil {
				return err
			}
			station.Release(p)
		}
		stays.Add(sim.Now() - arrived)
		return nil
	}, process.Count(200))
}
