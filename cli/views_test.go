package cli_test

import (
	"encoding/json"
	"errors"
	"os"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/trace"
)

// harbor runs in a folder of its own, and counts its replications.
type harbor struct {
	t    *testing.T
	runs atomic.Int64
}

func newHarbor(t *testing.T) *harbor {
	t.Chdir(t.TempDir())
	return &harbor{t: t}
}

func (h *harbor) model() experiment.Model {
	berths := experiment.Int("berths", 1, "places at the quay")
	trouble := experiment.Choice("trouble", "none", "what goes wrong", "none", "early", "late")
	return experiment.Model{
		Name: "harbor", Doc: "Ships.", Params: []experiment.Parameter{berths, trouble},
		Build: func(sim *env.Env, r *experiment.Replication) error {
			if h.runs.Add(1); trouble.Get(r) == "early" {
				return errors.New("no harbor")
			}
			quay := resource.New(sim, "quay", float64(berths.Get(r)))
			for range 3 {
				process.Start(sim, "ship", func(p *process.Process) error {
					if err := errors.Join(quay.Request(p), p.Hold(2)); err != nil || trouble.Get(r) != "late" {
						return err
					}
					return errors.New("sunk")
				})
			}
			r.Metric("wait", func() float64 { return quay.Stats().Wait.Mean })
			return nil
		},
	}
}

func (h *harbor) run(status int, args string) (stdout, stderr string) {
	h.t.Helper()
	var out, errs strings.Builder
	if got := cli.Run(h.t.Context(), h.model(), strings.Fields(args), &out, &errs); got != status {
		h.t.Fatalf("%s: exit status %d, want %d\n%s", args, got, status, errs.String())
	}
	return out.String(), errs.String()
}

func (h *harbor) read(path string) string {
	h.t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		h.t.Fatal(err)
	}
	return string(data)
}

func (h *harbor) write(path, text string) {
	h.t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		h.t.Fatal(err)
	}
}

func TestTraceFormatFollowsTheFileName(t *testing.T) {
	h := newHarbor(t)
	plain, _ := h.run(0, "-replications 3")
	for path, start := range map[string]string{"t.txt": "  time ", "t": "  time ", "T.CSV": "version,time,", "t.jsonl": `{"format":"baton-trace"`} {
		h.write(path, strings.Repeat("old ", 10_000))
		stdout, stderr := h.run(0, "-replications 3 -trace "+path)
		got := h.read(path)
		if !strings.HasPrefix(got, start) || strings.Contains(got, "old old") || strings.Count(got, "create") != 1 {
			t.Errorf("%s is not the trace of one replication:\n%.500s", path, got)
		}
		if stdout != plain || stderr != "" {
			t.Errorf("-trace %s changed the output:\n%s%s", path, stdout, stderr)
		}
	}
}

func TestTraceOnTheScreenSparesASummaryForPrograms(t *testing.T) {
	h := newHarbor(t)
	stdout, _ := h.run(0, "-trace -")
	wantIn(t, stdout, "1 of quay (1/1 in use)", "\n\nharbor (1 replication)")

	stdout, stderr := h.run(0, "-trace - -format json")
	wantIn(t, stderr, "1 of quay (1/1 in use)")
	if !json.Valid([]byte(stdout)) {
		t.Errorf("the summary is not JSON:\n%s", stdout)
	}
}

func TestTraceFilters(t *testing.T) {
	h := newHarbor(t)
	h.run(0, "-trace t.jsonl -trace-process ship.1,ship.2 -trace-from 2 -trace-until 4")
	n := 0
	for r, err := range trace.Read(strings.NewReader(h.read("t.jsonl"))) {
		if n++; err != nil || r.Time != 2 || r.Process != "ship.1" {
			t.Errorf("got %+v, %v", r, err)
		}
	}
	if n == 0 {
		t.Error("the trace is empty")
	}
	_, stderr := h.run(0, "-trace t.txt -trace-process boat")
	wantIn(t, stderr, "nothing matches its filters")
}

func TestViewsAreTheSameOnBothEnginesAndAfterAMerge(t *testing.T) {
	h := newHarbor(t)
	const sweep = "-sweep berths=1,2 -replications 2 "
	h.run(0, sweep+"-engine channels -out all -trace a.txt -report a.html")
	h.run(0, sweep+"-engine coroutines -trace b.txt -report b.html")
	h.run(0, "-merge all -trace c.txt -report c.html")
	for _, name := range []string{"b", "c"} {
		if h.read("a.txt") != h.read(name+".txt") || h.read("a.html") != h.read(name+".html") {
			t.Errorf("a and %s differ", name)
		}
	}
	wantIn(t, h.read("a.html"), "<h1>harbor</h1>", "Ships.", "Seed 1.", "95% interval", `id="sweeps"`, `id="player"`, "first replication of berths=1")
}

func TestReportFrom(t *testing.T) {
	h := newHarbor(t)
	h.run(0, "-report r.html -report-from 3 -warmup 1")
	wantIn(t, h.read("r.html"), "The player and the timeline cover 3 of the run&#39;s", "warm-up until 1")
}

func TestFailedRunKeepsItsViews(t *testing.T) {
	h := newHarbor(t)
	_, stderr := h.run(1, "-set trouble=late -trace t.txt -report r.html")
	wantIn(t, stderr, "sunk", "To run it alone")
	wantIn(t, h.read("t.txt"), "sunk")
	wantIn(t, h.read("r.html"), "There are no results", `id="player"`)
}

func TestRunThatNeverBeganLeavesTheFilesAlone(t *testing.T) {
	h := newHarbor(t)
	h.write("r.html", "old")
	h.run(1, "-set trouble=early -trace t.txt -report r.html")
	if _, err := os.Stat("t.txt"); err == nil || h.read("r.html") != "old" {
		t.Error("a file was made or changed")
	}
}

func TestUnwritableViewFailsBeforeTheRun(t *testing.T) {
	h := newHarbor(t)
	h.write("file", "")
	for _, args := range []string{"-trace missing/t.txt", "-report missing/r.html", "-report file/r.html", "-report r.html -trace file/t.txt"} {
		_, stderr := h.run(1, args)
		if _, err := os.Stat("r.html"); stderr == "" || err == nil || h.runs.Load() != 0 {
			t.Errorf("%s: ran %d times, left a file, or said nothing: %q", args, h.runs.Load(), stderr)
		}
	}
}

func TestFullDiskIsAFailureThatKeepsTheSummary(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /dev/full")
	}
	h := newHarbor(t)
	for _, view := range []string{"trace", "report"} {
		stdout, stderr := h.run(1, "-"+view+" /dev/full")
		wantIn(t, stdout, "wait")
		wantIn(t, stderr, "writing the "+view, "no space left")
	}
}

func TestWrongViewFlags(t *testing.T) {
	h := newHarbor(t)
	for args, want := range map[string]string{
		"-trace t.json":                         "must be .txt, .csv or .jsonl",
		"-trace -report":                        "it takes a file name",
		"-report -":                             "it takes a file name",
		"-trace-from 1":                         "refines -trace",
		"-report-from 1":                        "refines -report",
		"-trace - -trace-process a,,b":          "one is empty",
		"-trace - -trace-from NaN":              "finite time",
		"-report r.html -report-from -1":        "finite time",
		"-trace - -trace-from 2 -trace-until 2": "leaves nothing to trace",
		"-trace - -series -":                    "both go to the screen",
		"-trace a.jsonl -out a.jsonl":           "would replace",
		"-trace a.txt -report a.txt":            "would replace",
		"-report .":                             "is a folder",
	} {
		_, stderr := h.run(2, args)
		wantIn(t, stderr, want)
	}
}

func TestTimesHaveTheModelsUnit(t *testing.T) {
	h := newHarbor(t)
	model := experiment.Model{Name: "idle", TimeUnit: "min", Until: 2e6, Build: func(_ *env.Env, r *experiment.Replication) error {
		r.Metric("one", func() float64 { return 1 })
		return nil
	}}
	var stdout, stderr strings.Builder
	if status := cli.Run(t.Context(), model, strings.Fields("-warmup auto -report r.html"), &stdout, &stderr); status != 0 {
		t.Fatal(stderr.String())
	}
	wantIn(t, stdout.String(), "after a warm-up of 0 min")
	wantIn(t, h.read("r.html"), "until time 2000000 min")
}
