package report

import (
	"io"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// buildClinic is the workload of that name in docs/performance.md.
func buildClinic(sim *env.Env, patients int) {
	rooms := []*resource.Resource{resource.New(sim, "desk", 2), resource.New(sim, "nurse", 3), resource.New(sim, "doctor", 4)}
	luck := sim.Stream("service")
	service := []*dist.Distribution{dist.Exponential(luck, 1.7), dist.Exponential(luck, 2.6), dist.Exponential(luck, 3.5)}
	process.Generate(sim, "patient", dist.Exponential(sim.Stream("arrivals"), 1), func(p *process.Process) error {
		for i, room := range rooms {
			if err := room.Request(p, process.Timeout(10), process.Priority(min(p.Number()%4, 1))); err != nil {
				return err
			}
			if err := p.Hold(service[i].Sample()); err != nil {
				return err
			}
			room.Release(p)
		}
		return nil
	}, process.Count(patients))
}

// BenchmarkClinic is what -report costs on a large model, the run included.
func BenchmarkClinic(b *testing.B) {
	for b.Loop() {
		var rec Recorder
		sim := env.New(env.UseEngine(env.Coroutines), env.ObserveLinesIf(rec.Observe, rec.WantsLines))
		buildClinic(sim, 50_000)
		for _, err := range []error{sim.Run(b.Context()), sim.Close(), Page{Run: &rec}.Write(io.Discard)} {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
