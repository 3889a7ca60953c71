package cli_test

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
)

func needsUnix(t *testing.T) {
	t.Helper()
	if runtime.GOOS == "windows" || runtime.GOOS == "js" {
		t.Skip("needs signals and a POSIX shell")
	}
}

func TestSignalLosesNoFinishedReplication(t *testing.T) {
	needsUnix(t)
	const args = "-replications 9 -workers 1 -format json -out"
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		out := filepath.Join(t.TempDir(), "out")
		cmd := exec.CommandContext(t.Context(), os.Args[0], append(strings.Fields(args), out)...)
		cmd.Env = append(os.Environ(), programVariable+"=1", stallVariable+"=4")
		pipe, err := cmd.StderrPipe()
		if err != nil {
			t.Fatal(err)
		}
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		stderr := bufio.NewReader(pipe)
		if line, _ := stderr.ReadString('\n'); line != "stalled\n" {
			t.Fatalf("the program said %q", line)
		}
		_, refusal := run(t, 1, args, out)
		wantIn(t, refusal, out+" is in use")
		if err := cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		farewell, _ := io.ReadAll(stderr)
		_ = cmd.Wait()
		if signal == os.Interrupt {
			wantIn(t, string(farewell), "interrupted; the finished replications are in "+out)
			if status := cmd.ProcessState.ExitCode(); status != 1 {
				t.Errorf("exit status %d, want 1", status)
			}
		}

		_, complaint := run(t, 1, "-merge", out)
		wantIn(t, complaint, "missing replications 4-8\n")
		got, _ := run(t, 0, args, out)
		want, _ := run(t, 0, "-replications 9 -format json")
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("after %v: %s", signal, diff)
		}
	}
}

func TestUnwritableSummaryIsAFailure(t *testing.T) {
	var stderr strings.Builder
	if status := cli.Run(t.Context(), model, nil, brokenWriter{}, &stderr); status != 1 {
		t.Errorf("exit status %d, want 1", status)
	}
	wantIn(t, stderr.String(), "writing the summary: disk full")
}

func TestBadModelIsAFailure(t *testing.T) {
	var stderr strings.Builder
	if status := cli.Run(t.Context(), experiment.Model{Name: "hollow"}, nil, io.Discard, &stderr); status != 1 {
		t.Errorf("exit status %d, want 1", status)
	}
	wantIn(t, stderr.String(), "hollow has no Build")
}

type twice struct{ on bool }

func (e *twice) Flags(flags *flag.FlagSet) { flags.BoolVar(&e.on, "twice", false, "run twice as long") }

func (e *twice) Run(ctx context.Context, x *experiment.Experiment, _ io.Writer, next func(context.Context) error) error {
	if e.on {
		x.Until *= 2
	}
	return next(ctx)
}

func TestExtensionAddsFlagsAndChangesTheExperiment(t *testing.T) {
	var stdout strings.Builder
	cli.Run(t.Context(), model, []string{"-twice", "-until", "7"}, &stdout, &stdout, &twice{})
	wantIn(t, stdout.String(), "end     14\n")
}

func TestInterruptEndsAModelThatIgnoresIt(t *testing.T) {
	needsUnix(t)
	dir := t.TempDir()
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-set", "label=deaf", "-report", filepath.Join(dir, "r.html"))
	cmd.Env = append(os.Environ(), programVariable+"=1")
	pipe, err := cmd.StderrPipe()
	if err = errors.Join(err, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	stderr := bufio.NewReader(pipe)
	_, _ = stderr.ReadString('\n')
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	farewell, _ := io.ReadAll(stderr)
	_ = cmd.Wait()
	if left, _ := os.ReadDir(dir); string(farewell) != "toy: interrupted\n" || len(left) > 0 {
		t.Errorf("it said %q, and left %v", farewell, left)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const nasty = "a\x1b[2J\r\a\x7f\u009b\u202e\ntoy: forged"
	noisy := model
	noisy.Warn = func(experiment.Values) string { return nasty }
	noisy.Build = func(sim *env.Env, r *experiment.Replication) error {
		r.Note(nasty)
		r.Tally(nasty)
		r.Histogram(nasty, 0, 1, 1)
		if failAt.Get(r) == 0 {
			process.Start(sim, nasty, func(*process.Process) error { panic(nasty) })
			return nil
		}
		return model.Build(sim, r)
	}
	for _, args := range []string{"-histograms", "-format json", "-format csv", "-series -", "-set fail_at=0 -trace -", "-merge"} {
		var output strings.Builder
		words := append([]string{"-sweep", "label=b," + nasty}, strings.Fields(args)...)
		if args == "-merge" {
			words = append(words, nasty)
		}
		cli.Run(t.Context(), noisy, words, &output, &output)
		if got := output.String(); strings.ContainsAny(got, "\x1b\r\a\x7f\u009b\u202e") || strings.Contains(got, "\ntoy: forged") || !strings.Contains(got, "forged") {
			t.Errorf("%s: %q", args, got)
		}
	}
}

// These are the packages that make go build link against the C library.
func TestModelsBinaryIsStatic(t *testing.T) {
	list, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	if err != nil {
		t.Skip("needs the go command: ", err)
	}
	for _, name := range strings.Fields(string(list)) {
		if slices.Contains([]string{"net", "os/user", "plugin", "runtime/cgo"}, name) {
			t.Errorf("package cli depends on %s", name)
		}
	}
}
