package display_test

import (
	"math"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/internal/display"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func check[T comparable](t *testing.T, format func(T) string, cases map[T]string) {
	t.Helper()
	for in, want := range cases {
		if got := format(in); got != want {
			t.Errorf("%#v gives %q, want %q", in, got, want)
		}
	}
}

func TestEscape(t *testing.T) {
	check(t, display.Escape, map[string]string{
		`café "銀行" \`:        `café "銀行" \`,
		"a\nb\x1b[2J\x7f":    `a\nb\x1b[2J\x7f`,
		"\u009b\u2028\u202e": `\u009b\u2028\u202e`,
		"\xff\ufffd":         `\xff` + "\ufffd",
	})
}

func TestCell(t *testing.T) {
	check(t, display.Cell, map[string]string{"a=b": "a=b", "=1": "'=1", " @a": " '@a", "a;-1": "a;'-1"})
}

func TestNumber(t *testing.T) {
	check(t, display.Number, map[float64]string{
		0: "0", 100: "100", -2.5: "-2.5", 1.0 / 3: "0.3333", 0.00012345: "0.000123", 1e20: "1e+20", math.Inf(1): "+Inf",
	})
}

func TestEstimate(t *testing.T) {
	if mean, interval := display.Estimate(1.23456, 1.1, 1.36912); mean != "1.23" || interval != "1.10 to 1.37" {
		t.Errorf("got %s and %s", mean, interval)
	}
}
