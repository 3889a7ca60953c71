package replay

import (
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestDurationSpellings(t *testing.T) {
	var trials []trial
	for cell, want := range map[string]float64{
		"1-02:00:00": 26 * hour, "1-02:30": 26.5 * hour, "1.02:00:00": 26 * hour, "0 days 00:01:30": 90, "1 day, 2:00:00.5": 26*hour + .5,
		"-1 days +23:59:00": -60, "-1-00:00:01": -day - 1, "3 days": 3 * day, "PT1M30S": 90, "PT0,5H": 1800, "P1DT2H": 26 * hour, "P2W": 14 * day,
		"P0Y0M0DT0H1M30.25S": 90.25, "-PT5S": -5, "1m30s": 90, "5m": 300, "1h2m3.5s": 3723.5, "250ms": .25, "1.5µs": 1.5e-6, "0s": 0,
		"1h 30m": 5400, "2 hours, 5 minutes": 7500, "1,5 Min": 90,
	} {
		trials = append(trials, trial{name: cell, file: workFile(cell), opts: Options{Values: []Column{{Name: "work", Signed: true}}}, work: list(want, 0)})
	}
	for _, cell := range []string{
		"P", "PT", "P1M", "P1Y", "PT1S1M", "5 m", "5M", "30s1m", "1m1m", "1m30", "1,500 ms", "1.2.3s", "1-25:00:00", "1-02", "s", "9999999999999h",
	} {
		trials = append(trials, trial{name: cell, file: workFile(cell), err: "is not a number or a duration", option: "skip"})
	}
	runTrials(t, append(trials,
		trial{name: "as times", file: timesFile("0 days 00:01:30", "23:00:00", "1-00:00:00", "25h"), times: list(0, 23*hour-90, day-90, 25*hour-90)}))
}

func TestGoDurationsAreExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := time.Duration(rapid.Int64Min(0).Draw(t, "nanoseconds"))
		want := exact{int64(d / time.Second), int64(d%time.Second) * 1e9}
		if got, _, ok := parseDuration(d.String(), ""); !ok || got != want {
			t.Fatalf("%v is %v, want %v", d, got, want)
		}
	})
}
