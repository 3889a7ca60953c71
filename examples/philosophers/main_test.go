package main

import (
	"errors"
	"io"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/examples/internal/exampletest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestOutput(t *testing.T) { exampletest.Program(t, run) }

func TestOnlyOneByOneDeadlocks(t *testing.T) {
	for seed := range uint64(3) {
		if err := dine(io.Discard, oneByOne, env.Seed(seed), env.FailOnDeadlock()); !errors.Is(err, env.ErrDeadlock) {
			t.Errorf("seed %d, one by one: %v, want a deadlock", seed, err)
		}
		if err := dine(io.Discard, bothAtOnce, env.Seed(seed), env.FailOnDeadlock()); err != nil {
			t.Errorf("seed %d, both at once: %v", seed, err)
		}
	}
}
