package trace_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

// The fixtures were written by the first release. Never write them again: a
// change that fails here breaks the files and scripts that users have.
func fixture(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestVersion1IsKept(t *testing.T) {
	old, err := readAll(fixture(t, "version1.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []env.Record{
		{
			Kind: env.KindProcess, Action: env.ActionActivate, Process: "rush.0", File: "trace/main_test.go", Line: 40,
			Status: "scheduled", Entry: 3, Due: 1,
		},
		{
			Time: 4, Kind: env.KindContainer, Action: env.ActionEnqueue, Process: "job.0", Object: "oil", Detail: "get",
			File: "trace/main_test.go", Line: 36, Amount: 2.5, Level: 1.5, Capacity: 10, Queued: 1,
		},
	} {
		if !slices.Contains(old, want) {
			t.Errorf("did not read %+v", want)
		}
	}
	for name, format := range map[string]trace.Format{"version1.jsonl": trace.JSONLines, "version1.csv": trace.CSV} {
		if diff := cmp.Diff(fixture(t, name), write(t, format, old...)); diff != "" {
			t.Errorf("%s (-then +now):\n%s", name, diff)
		}
	}
}
