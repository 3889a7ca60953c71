package experiment_test

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/simtest"
)

// finished returns an experiment whose results file is complete.
func finished(t *testing.T, runs *atomic.Int64) *experiment.Experiment {
	t.Helper()
	x := sweep(t, runs)
	x.Out, x.Workers = filepath.Join(t.TempDir(), "results.jsonl"), 1
	run(t, x)
	return x
}

func TestResumesWhereverTheFileWasCut(t *testing.T) {
	simtest.SkipIfShort(t)
	var runs atomic.Int64
	x := finished(t, &runs)
	whole, want := read(t, x.Out), asJSON(t, run(t, x))
	for size := range len(whole) + 1 {
		atBreak := strings.Contains(whole[max(size-2, 0):min(size+2, len(whole))], "\n")
		if size%97 != 0 && !atBreak {
			continue
		}
		write(t, x.Out, whole[:size])
		runs.Store(0)
		if got := asJSON(t, run(t, x)); got != want || read(t, x.Out) != whole {
			t.Fatalf("cut at %d: the summary or the file differs", size)
		}
		// A line that lacks only its break is whole.
		kept := max(strings.Count(whole[:min(size+1, len(whole))], "\n")-1, 0)
		if runs.Load() != int64(12-kept) {
			t.Fatalf("cut at %d: %d replications ran, want %d", size, runs.Load(), 12-kept)
		}
	}
}

func TestResultIsOnDiskBeforeItIsAnnounced(t *testing.T) {
	var runs atomic.Int64
	ctx, cancel := context.WithCancel(t.Context())
	x := sweep(t, &runs)
	x.Out, x.Workers = filepath.Join(t.TempDir(), "out"), 1
	x.Progress = func(done, _ int) {
		if data, _ := os.ReadFile(x.Out); strings.Count(string(data), "\n") != done+1 {
			t.Errorf("%d are done, and the file holds:\n%s", done, data)
		}
		if done == 5 {
			cancel()
		}
	}
	_, err := x.Run(ctx)
	wantError(t, err, context.Canceled, "canceled")
	run(t, x)
	if runs.Load() != 12 {
		t.Errorf("%d replications ran, want each of 12 once", runs.Load())
	}
}

func TestAnotherExperimentsFileIsLeftAlone(t *testing.T) {
	out := finished(t, nil).Out
	before := read(t, out) + `{"torn`
	write(t, out, before)
	remodel := func(change func(*experiment.Model)) func(*experiment.Experiment) {
		return func(x *experiment.Experiment) {
			model := walk(nil)
			change(&model)
			*x = *experiment.New(model)
		}
	}
	for want, change := range map[string]func(*experiment.Experiment){
		"its seed is 1, not 2":                func(x *experiment.Experiment) { x.Seed = 2 },
		"its until is 50, not 60":             func(x *experiment.Experiment) { x.Until = 60 },
		"its warmup is 5, not 0":              func(x *experiment.Experiment) { x.Warmup = 0 },
		"its scenario is step=0.5, not step=": func(x *experiment.Experiment) { check(t, x.Set("step", "1", "2")) },
		"number of scenarios is 2, not 1":     func(x *experiment.Experiment) { check(t, x.Set("step", "1")) },
		"its model is walk, not run":          remodel(func(m *experiment.Model) { m.Name = "run" }),
		"its revision":                        remodel(func(m *experiment.Model) { m.Revision = "2" }),
	} {
		x := sweep(t, nil)
		change(x)
		x.Out = out
		_, err := x.Run(t.Context())
		wantError(t, err, experiment.ErrMismatch, want)
		if read(t, out) != before {
			t.Fatalf("%s: the file was changed", want)
		}
	}
}

func TestForeignOrDamagedFileIsLeftAlone(t *testing.T) {
	x := finished(t, nil)
	whole := read(t, x.Out)
	for _, c := range []struct{ text, want string }{
		{"time,work\n1,2\n", "not a results file"},
		{"my thesis, with no line break", "not a results file"},
		{`{"name":"package.json"}`, "not a results file"},
		{`{"version":3,"seed":"changed"}` + "\n", "format version 3"},
		{strings.Replace(whole, `"replication":1`, `"replic`, 1), "line 4 is damaged"},
		{whole + `{"scenario":2,"replication":0,"metrics":{}}` + "\n", "line 14: it names no scenario"},
		{whole + `{"scenario":0,"replication":9}` + "\n", "line 14: a result needs metrics"},
	} {
		write(t, x.Out, c.text)
		_, err := x.Run(t.Context())
		wantError(t, err, nil, c.want)
		if read(t, x.Out) != c.text {
			t.Errorf("%s: the file was changed", c.want)
		}
	}
}

func TestFullDiskIsAnError(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("there is no /dev/full")
	}
	x := sweep(t, nil)
	x.Out = "/dev/full"
	_, err := x.Run(t.Context())
	wantError(t, err, nil, "no space left")
}

func TestChangedInputFileIsNoticed(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "log.csv")
	x := experiment.New(measuring(zero, experiment.File("log", "arrivals")))
	x.Out = filepath.Join(dir, "out")
	check(t, x.Set("log", path))
	_, err := x.Run(t.Context())
	wantError(t, err, os.ErrNotExist, "parameter log")

	write(t, path, "monday")
	want := run(t, x)
	write(t, path, "tuesday")
	_, err = x.Run(t.Context())
	wantError(t, err, experiment.ErrMismatch, "other contents of "+path)

	check(t, os.Remove(path))
	out := x.Out
	x.Out = ""
	got, err := x.Merge(t.Context(), out)
	check(t, err)
	if diff := cmp.Diff(asJSON(t, want), asJSON(t, got)); diff != "" {
		t.Errorf("a merge without the input file: %s", diff)
	}
}

func TestChangedModelIsNoticedWhenAReplicationRunsAgain(t *testing.T) {
	value := 1.0
	x := experiment.New(measuring(func(*env.Env, *experiment.Replication) float64 { return value }))
	x.Out = filepath.Join(t.TempDir(), "out")
	run(t, x)
	value, x.RecordSeries = 2, true
	_, err := x.Run(t.Context())
	wantError(t, err, experiment.ErrMismatch, "ran again with another result")
}

func TestSecondRunOnAFileIsRefused(t *testing.T) {
	if !slices.Contains([]string{"linux", "darwin", "windows"}, runtime.GOOS) {
		t.Skip("the system may have no locks")
	}
	first, second := sweep(t, nil), sweep(t, nil)
	first.Out = filepath.Join(t.TempDir(), "out")
	second.Out, second.Replications = first.Out, 7
	first.Progress = func(int, int) {
		before, _ := os.ReadFile(first.Out)
		_, err := second.Run(t.Context())
		wantError(t, err, nil, first.Out+" is in use: another run is writing to it")
		if after, _ := os.ReadFile(first.Out); len(before) == 0 || string(after) != string(before) {
			t.Errorf("the file was changed from %q to %q", before, after)
		}
	}
	run(t, first)
	if notes := run(t, second).Notes; len(notes) > 0 {
		t.Errorf("after the first run has ended: %q", notes)
	}
}

func TestResumesAFileThatAWindowsEditorSaved(t *testing.T) {
	var runs atomic.Int64
	x := finished(t, &runs)
	want := asJSON(t, run(t, x))
	saved := "\ufeff" + strings.ReplaceAll(read(t, x.Out), "\n", "\r\n")
	write(t, x.Out, saved[:len(saved)-10])
	for range 2 {
		if got := asJSON(t, run(t, x)); got != want || runs.Load() != 13 {
			t.Errorf("%d replications ran, want the torn one again; the summary is %s", runs.Load(), got)
		}
	}
}

func TestResumesPastZeroBytes(t *testing.T) {
	var runs atomic.Int64
	x := finished(t, &runs)
	whole, want := read(t, x.Out), asJSON(t, run(t, x))
	header := strings.Index(whole, "\n") + 1
	line := strings.Index(whole[header:], "\n") + 1
	zeroed := func(from, to int) string { return whole[:from] + strings.Repeat("\x00", to-from) + whole[to:] }
	for name, c := range map[string]struct {
		text string
		lost int64
	}{
		"after the end":    {whole + strings.Repeat("\x00", 1<<17), 0},
		"the end":          {zeroed(len(whole)-9, len(whole)), 1},
		"the last break":   {zeroed(len(whole)-1, len(whole)), 0},
		"inside a line":    {zeroed(header+9, header+20), 1},
		"a whole line":     {zeroed(header, header+line), 1},
		"across two lines": {zeroed(header+9, header+line+9), 2},
		"all but a scrap":  {zeroed(9, len(whole)), 12},
		"all":              {zeroed(0, len(whole)), 12},
	} {
		write(t, x.Out, c.text)
		runs.Store(0)
		for range 2 {
			if got := asJSON(t, run(t, x)); got != want || runs.Load() != c.lost {
				t.Errorf("%s: %d ran again, want %d; same summary: %v", name, runs.Load(), c.lost, got == want)
			}
		}
	}
	for _, text := range []string{zeroed(0, header), "\x00\x00a picture", "\xff\xfe{\x00\"\x00"} {
		write(t, x.Out, text)
		_, err := x.Run(t.Context())
		if wantError(t, err, experiment.ErrMismatch, "not a results file"); read(t, x.Out) != text {
			t.Errorf("%.20q was changed", text)
		}
	}
}
