package experiment_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// sharing has jobs of work 4 and 2 arrive at 0 and 1. They end at 6 and 5.
func sharing(until float64) *experiment.Experiment {
	return building(until, func(sim *env.Env, r *experiment.Replication) {
		cpu := resource.NewShared(sim, "cpu", 1)
		r.Resource(cpu)
		process.GenerateAt(sim, "job", []float64{0, 1}, func(p *process.Process) error { return cpu.Use(p, 4/(1+p.Now())) })
		background := resource.NewShared(sim, "link", 1)
		process.Start(sim, "load", func(p *process.Process) error { return background.Use(p, math.Inf(1)) })
	})
}

func TestTheMetricsOfASharedResource(t *testing.T) {
	s := run(t, sharing(8))
	for name, want := range map[string]float64{"cpu_served": 2, "cpu_wait": 0, "cpu_stay": 5, "cpu_jobs": 1.25, "cpu_utilization": 0.75} {
		if got := s.Scenarios[0].Metrics[name].Mean; got != want || len(s.Notes) != 0 {
			t.Errorf("%s = %v, want %v; notes: %q", name, got, want, s.Notes)
		}
	}
}

func TestJobsStillInServiceAreNoted(t *testing.T) {
	s := run(t, sharing(5.5))
	if len(s.Notes) != 1 || !noted(s, "still in service at cpu at the end are missing from its mean stay") || !noted(s, "(1 had waited 5.5 so far)") {
		t.Errorf("notes: %q", s.Notes)
	}
}

func TestAVisitThatChangesLinesIsOneRow(t *testing.T) {
	wantVisits(t, `
0,0,p.1,b,0,0,4,served
0,0,p.2,b,1,4,5,served
0,0,p.0,a,0,0,9,served
`, func(sim *env.Env) {
		g := resource.NewGroup(sim, []string{"a", "b"}, 1)
		process.GenerateAt(sim, "p", []float64{0, 0, 1}, func(p *process.Process) error {
			defer g.Balance()
			return g.ShortestQueue().Use(p, []float64{9, 4, 1}[p.Number()])
		})
	})
}
