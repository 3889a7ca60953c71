package property_test

import (
	"flag"
	"testing"

	"go.uber.org/goleak"
)

// TestMain seeds rapid. To explore, pass -rapid.seed=0 -rapid.checks=100000
// -timeout=1h.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "600"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	goleak.VerifyTestMain(m)
}
