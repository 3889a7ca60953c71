// Package simtest holds what the tests of several packages share.
package simtest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
)

// SkipIfShort leaves a test out of go test -short. It is for those that take a
// large sample or compile programs.
func SkipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("too long for -short")
	}
}

// Engines returns both engines.
func Engines() []env.Engine { return []env.Engine{env.Channels, env.Coroutines} }

// OnBothEngines runs test as a subtest on a fresh environment of each engine,
// which it closes afterwards.
func OnBothEngines(t *testing.T, test func(t *testing.T, sim *env.Env), opts ...env.Option) {
	t.Helper()
	for _, engine := range Engines() {
		t.Run(engine.String(), func(t *testing.T) {
			sim := env.New(append([]env.Option{env.UseEngine(engine)}, opts...)...)
			defer func() {
				if err := sim.Close(); err != nil {
					t.Errorf("Close: %v", err)
				}
			}()
			test(t, sim)
		})
	}
}

// Log collects lines, each stamped with the simulated time.
type Log struct {
	Sim   *env.Env
	Lines []string
}

// Add appends its operands, separated by spaces.
func (l *Log) Add(operands ...any) {
	l.Lines = append(l.Lines, strings.TrimSuffix(fmt.Sprintln(append([]any{l.Sim.Now()}, operands...)...), "\n"))
}

// Story builds a model on each engine, runs it to its end, and compares what
// it logged with want.
func Story(t *testing.T, model func(sim *env.Env, log *Log), want ...string) {
	t.Helper()
	OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		log := &Log{Sim: sim}
		model(sim, log)
		if err := sim.Run(t.Context()); err != nil {
			t.Errorf("Run: %v", err)
		}
		if diff := cmp.Diff(want, log.Lines); diff != "" {
			t.Errorf("log (-want +got):\n%s", diff)
		}
	})
}

// Mistake builds a model on each engine, and checks that its run fails with a
// model error, not a panic, that contains want.
func Mistake(t *testing.T, want string, model func(sim *env.Env)) {
	t.Helper()
	OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		model(sim)
		err := sim.Run(t.Context())
		if _, ok := errors.AsType[*env.Error](err); !ok || errors.Is(err, env.ErrPanic) || !strings.Contains(err.Error(), want) {
			t.Errorf("Run = %v\nwant a model error with %q", err, want)
		}
	})
}
