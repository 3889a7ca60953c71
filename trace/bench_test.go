package trace_test

import (
	"io"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

// BenchmarkCSV times a line, with four for each time, as in a model of a queue.
func BenchmarkCSV(b *testing.B) {
	w := trace.NewWriter(io.Discard, trace.CSV, trace.Filter{})
	records := []env.Record{
		{Kind: env.KindProcess, Action: env.ActionRun, Process: "patient.1234", Status: "current"},
		{Kind: env.KindResource, Action: env.ActionRelease, Process: "patient.1234", Object: "nurse", Amount: 1, Level: 2, Capacity: 3},
		{Kind: env.KindProcess, Action: env.ActionWait, Process: "patient.1234", Status: "requesting", Detail: "1 of doctor", Entry: 9876, Due: 1e4 / 7},
		{Kind: env.KindResource, Action: env.ActionEnqueue, Process: "patient.1234", Object: "doctor", Amount: 1, Level: 4, Capacity: 4, Queued: 2},
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		r := records[i%4]
		r.Time, r.File, r.Line = float64(i/4)/7, "clinic/main.go", 42
		w.Observe(r)
	}
}
