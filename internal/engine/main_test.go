package engine

import (
	"testing"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m, jsEvents()) }

// jsEvents is a goroutine of the runtime's own under js/wasm.
func jsEvents() goleak.Option { return goleak.IgnoreAnyFunction("runtime.handleEvent") }

func onBothEngines(t *testing.T, test func(t *testing.T, e *Engine)) {
	t.Helper()
	for name, coroutines := range map[string]bool{"channels": false, "coroutines": true} {
		t.Run(name, func(t *testing.T) {
			defer goleak.VerifyNone(t, goleak.IgnoreCurrent(), jsEvents())
			e := new(Engine)
			e.Init(coroutines)
			test(t, e)
		})
	}
}
