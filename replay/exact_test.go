package replay

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func TestPrecision(t *testing.T) {
	want := list(0, 1e-9, 86400.000000123)
	runTrials(t, []trial{
		{name: "dates", file: timesFile("2024-05-01T00:00:00.999999999Z", "2024-05-01T00:00:01Z", "2024-05-02T00:00:01.000000122Z"), times: want},
		{name: "Unix seconds", file: timesFile("1714521600.999999999", "1.714521601e9", "1714608001.000000122"), times: want},
		{name: "Unix nanoseconds", file: timesFile("1714521600999999999", "1714521601000000000", "1714608001000000122"), opts: Options{Unit: "ns"}, times: want},
		{name: "negative", file: timesFile("-1.25", "-25e-2", "1"), times: list(0, 1, 2.25)},
		{name: "too large", file: timesFile("1e30"), err: "too large for a time", option: "skip"},
	})
}

func TestTimesFromZeroKeepTheirBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	cells, want := []string{"0"}, list(0)
	for now := 1.0; len(want) < 1000; now += random.ExpFloat64() {
		cells, want = append(cells, fmt.Sprint(now)), append(want, now)
	}
	runTrials(t, []trial{{file: timesFile(cells...), times: want}})
}
