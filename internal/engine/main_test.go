package engine

import (
	"testing"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func onBothEngines(t *testing.T, test func(t *testing.T, e *Engine)) {
	t.Helper()
	for name, coroutines := range map[string]bool{"channels": false, "coroutines": true} {
		t.Run(name, func(t *testing.T) {
			defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
			e := new(Engine)
			e.Init(coroutines)
			test(t, e)
		})
	}
}
