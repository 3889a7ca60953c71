package report

import (
	"strings"
	"testing"
)

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		low, high float64
		whole     bool
		want      string
	}{
		{0, 480, false, "0 100 200 300 400"},
		{0, 2.1, true, "0 1 2"},
		{-0.25, 0.31, false, "-0.2 -0.1 0 0.1 0.2 0.3"},
		{0, 9e5, false, "0 200k 400k 600k 800k"},
		{0, 2.5e-7, false, "0 1e-07 2e-07"},
		{1.7e9, 1.7e9 + 25, false, "1700000000 1700000010 1700000020"},
	} {
		var labels []string
		for _, tick := range (roundTicks{c.whole}).Ticks(c.low, c.high) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%v to %v: got %s, want %s", c.low, c.high, got, c.want)
		}
	}
}
