package cli_test

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// buildLargeClinic is the workload clinic of docs/performance.md, with 50,000 patients.
func buildLargeClinic(sim *env.Env, _ *experiment.Replication) error {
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
	}, process.Count(50_000))
	return nil
}

// BenchmarkWatchedClinic is what a report and a trace cost, the run and the file
// included. This file needs no other, so it can be copied into an older version.
func BenchmarkWatchedClinic(b *testing.B) {
	model := experiment.Model{Name: "clinic", Build: buildLargeClinic}
	for _, view := range []struct {
		name string
		args []string
	}{
		{"unwatched", nil},
		{"report", []string{"-report", filepath.Join(b.TempDir(), "clinic.html")}},
		{"csv", []string{"-trace", filepath.Join(b.TempDir(), "clinic.csv")}},
	} {
		b.Run(view.name, func(b *testing.B) {
			for b.Loop() {
				var stderr strings.Builder
				if status := cli.Run(b.Context(), model, view.args, io.Discard, &stderr); status != 0 {
					b.Fatalf("exit status %d\n%s", status, stderr.String())
				}
			}
		})
	}
}
