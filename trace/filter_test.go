package trace_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

func TestFilterByProcess(t *testing.T) {
	filter := trace.Filter{Processes: []string{"ship", "crane.1"}}
	for name, want := range map[string]bool{
		"ship": true, "ship.0": true, "ship.12": true, "crane.1": true,
		"": false, "ship.": false, "ship2": false, "shipper.0": false, "ship.a": false, "crane.10": false, "crane": false,
	} {
		if got := filter.Match(env.Record{Process: name}); got != want {
			t.Errorf("Match(%q) = %v", name, got)
		}
	}
}

func TestFilterByTime(t *testing.T) {
	for time, want := range map[float64]bool{0.9: false, 1: true, 1.9: true, 2: false} {
		if got := (trace.Filter{From: 1, Until: 2}).Match(env.Record{Time: time}); got != want {
			t.Errorf("Match at %v = %v", time, got)
		}
	}
	if !(trace.Filter{From: 1}).Match(env.Record{Time: 1e300}) {
		t.Error("a filter without Until has an end")
	}
}

func TestWriterAndLogSelectTheSame(t *testing.T) {
	log := trace.Log{Filter: trace.Filter{Processes: []string{"job"}, From: 1, Until: 4}}
	var b strings.Builder
	observe(t, env.Channels, log.Observe)
	observe(t, env.Channels, trace.NewWriter(&b, trace.JSONLines, log.Filter).Observe)
	got, err := readAll(b.String())
	if diff := cmp.Diff(log.Records, got); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
	if len(got) == 0 || len(got) >= len(records(t)) {
		t.Errorf("the filter let %d records through", len(got))
	}
}
