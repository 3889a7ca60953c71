package process_test

import (
	"testing"

	"go.uber.org/goleak"
)

// Under js/wasm the runtime keeps a goroutine of its own.
func TestMain(m *testing.M) {
	goleak.VerifyTestMain(m, goleak.IgnoreAnyFunction("runtime.handleEvent"))
}
