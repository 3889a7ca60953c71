package env_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

// mayLeak is the environment variable that marks a child of the test program.
const mayLeak = "BATON_TEST_MAY_LEAK"

func TestMain(m *testing.M) {
	finishWhatInitBegan()
	if os.Getenv(mayLeak) != "" {
		os.Exit(m.Run())
	}
	goleak.VerifyTestMain(m, jsEvents())
}

// jsEvents is a goroutine of the runtime's own under js/wasm.
func jsEvents() goleak.Option { return goleak.IgnoreAnyFunction("runtime.handleEvent") }

// onEachEngine is for tests that make and close their environments themselves.
func onEachEngine(t *testing.T, test func(t *testing.T, engine env.Option)) {
	t.Helper()
	for _, engine := range simtest.Engines() {
		t.Run(engine.String(), func(t *testing.T) {
			defer goleak.VerifyNone(t, goleak.IgnoreCurrent(), jsEvents())
			test(t, env.UseEngine(engine))
		})
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func logged(t *testing.T, log *simtest.Log, want ...string) {
	t.Helper()
	equal(t, log.Lines, want)
}

// fails checks that err is target, unless that is nil, and says all of words.
func fails(t *testing.T, err, target error, words ...string) {
	t.Helper()
	if err == nil || target != nil && !errors.Is(err, target) {
		t.Fatalf("got %v, want an error that is %v and says %q", err, target, words)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q is missing from: %v", word, err)
		}
	}
}

// ticking holds for gap again and again, and calls tick after each hold.
func ticking(gap float64, tick func()) process.Func {
	return func(p *process.Process) error {
		for {
			if err := p.Hold(gap); err != nil {
				return err
			}
			tick()
		}
	}
}

func nothing() {}

func sleeper(p *process.Process) error { return p.Passivate() }
