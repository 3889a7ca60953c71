package nan

import (
	"math"
	"testing"
)

func TestEveryReasonHasItsOwnText(t *testing.T) {
	seen := map[string]bool{}
	for reason := range reasonCount {
		x := Because(reason)
		text := Explain(x)
		if !math.IsNaN(x) || text == "" || text != texts[reason] || seen[text] {
			t.Errorf("reason %d gives %v, explained as %q", reason, x, text)
		}
		if got := Explain(-x); got != text {
			t.Errorf("negated, reason %d is explained as %q", reason, got)
		}
		seen[text] = true
	}
}

func TestOtherNumbersHaveNoExplanation(t *testing.T) {
	inf := math.Inf(1)
	for _, x := range []float64{0, 1, -1, 5e-324, inf, -inf, math.NaN(), inf * 0, math.Sqrt(-1), Because(reasonCount)} {
		if got := Explain(x); got != "" {
			t.Errorf("Explain(%#x) = %q", math.Float64bits(x), got)
		}
	}
}
