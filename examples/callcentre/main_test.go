package main

import (
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/examples/internal/exampletest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestOutput(t *testing.T) { exampletest.Model(t, model) }
