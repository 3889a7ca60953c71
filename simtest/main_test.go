package simtest_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/simtest"
)

// failingVariable makes a test do what is meant to fail it.
const failingVariable = "BATON_TEST_FAILING"

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func onBothEngines(t *testing.T, test func(*testing.T, *env.Env), opts ...env.Option) {
	t.Helper()
	for _, engine := range []env.Engine{env.Channels, env.Coroutines} {
		t.Run(engine.String(), func(t *testing.T) { simtest.Run(t, test, append(opts, env.UseEngine(engine))...) })
	}
}

func caller(sim *env.Env, fn func(context.Context) error) *process.Process {
	return process.Start(sim, "caller", func(p *process.Process) error { return simtest.Call(p, fn) })
}

func hold(d float64) process.Func { return func(p *process.Process) error { return p.Hold(d) } }

func runUntil(t *testing.T, sim *env.Env, end float64) {
	t.Helper()
	if err := sim.RunUntil(t.Context(), end); err != nil {
		t.Fatal(err)
	}
}

func want[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func wantIs(t *testing.T, err, target error) {
	t.Helper()
	if !errors.Is(err, target) {
		t.Errorf("got %v, want %v", err, target)
	}
}

func wantText(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want an error with %q", err, part)
		}
	}
}

// wantFailure runs test under simtest.Run in a program of its own, and looks at how that fails.
func wantFailure(t *testing.T, test func(*testing.T, *env.Env), parts ...string) {
	t.Helper()
	if os.Getenv(failingVariable) != "" {
		simtest.Run(t, test)
		return
	}
	t.Parallel()
	program, err := os.Executable()
	if err != nil {
		t.Skip(err)
	}
	cmd := exec.Command(program, "-test.run", "^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), failingVariable+"=1")
	output, err := cmd.CombinedOutput()
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != 1 {
		t.Errorf("the test ended with %v, want a plain failure:\n%s", err, output)
	}
	wantText(t, errors.New(string(output)), parts...)
}
