// Package exampletest checks an example against the file output.txt beside it.
//
// That file is a transcript: lines of the form "$ go run ./examples/NAME ARGS",
// each followed by what the command prints. To add a command, or after a
// deliberate change, run the tests with BATON_UPDATE=1 and read the difference.
package exampletest

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/simtest"
)

const (
	file   = "output.txt"
	prompt = "$ go run "
)

// Model checks the transcript of a model that is passed to cli.Main, on both engines.
func Model(t *testing.T, model experiment.Model) {
	t.Helper()
	check(t, func(out io.Writer, engine env.Engine, args []string) error {
		if status := cli.Run(t.Context(), model, append(args, "-engine", engine.String()), out, out); status != 0 {
			return fmt.Errorf("exit status %d", status)
		}
		return nil
	})
}

// Program checks the transcript of a program without arguments, on both engines.
func Program(t *testing.T, run func(out io.Writer, opts ...env.Option) error) {
	t.Helper()
	check(t, func(out io.Writer, engine env.Engine, _ []string) error {
		return run(out, env.UseEngine(engine))
	})
}

func check(t *testing.T, run func(out io.Writer, engine env.Engine, args []string) error) {
	t.Helper()
	for i, engine := range simtest.Engines() {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		want := strings.ReplaceAll(string(data), "\r\n", "\n")
		if !strings.HasPrefix(want, prompt) {
			t.Fatalf("%s must begin with %q", file, prompt)
		}
		var got strings.Builder
		for line := range strings.Lines(want) {
			command, ok := strings.CutPrefix(line, prompt)
			if !ok {
				continue
			}
			if got.Len() > 0 {
				got.WriteString("\n")
			}
			got.WriteString(line)
			if err := run(&got, engine, strings.Fields(command)[1:]); err != nil {
				t.Fatalf("on %v: %v\n%s", engine, err, &got)
			}
		}
		// Only the first engine may update, so that the second is still compared with it.
		if i == 0 && os.Getenv("BATON_UPDATE") != "" {
			if err := os.WriteFile(file, []byte(got.String()), 0o666); err != nil {
				t.Fatal(err)
			}
		} else if diff := cmp.Diff(want, got.String()); diff != "" {
			t.Errorf("%s on %v (-want +got):\n%s", file, engine, diff)
		}
	}
}

// Run runs replications of a model with settings such as "spares=2,3", and
// returns the scenarios.
func Run(t *testing.T, model experiment.Model, replications int, settings ...string) []experiment.ScenarioSummary {
	t.Helper()
	x := experiment.New(model)
	x.Replications = replications
	for _, setting := range settings {
		name, values, _ := strings.Cut(setting, "=")
		if err := x.Set(name, strings.Split(values, ",")...); err != nil {
			t.Fatal(err)
		}
	}
	summary, err := x.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return summary.Scenarios
}

// Agrees checks a metric against its exact value. It allows twice the reach of
// the 95% interval, about four standard errors, and wants that below a fifth
// of the value, so that noise alone cannot pass.
func Agrees(t *testing.T, s experiment.ScenarioSummary, metric string, exact float64) {
	t.Helper()
	got := s.Metrics[metric]
	tolerance := got.High - got.Low
	if agrees := math.Abs(got.Mean-exact) <= tolerance && tolerance < math.Abs(exact)/5; !agrees {
		t.Errorf("%v: %s = %g ± %g, want %g", s.Params, metric, got.Mean, tolerance, exact)
	}
}
