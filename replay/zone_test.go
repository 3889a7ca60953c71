package replay

import (
	"testing"
	_ "time/tzdata"
)

func TestZones(t *testing.T) {
	const paris = "Europe/Paris"
	spring := timesFile("2024-03-31 01:59", "2024-03-31 03:01")
	autumn := timesFile("2024-10-27 02:50", "2024-10-27 02:10", "2024-10-27 03:00")
	named := timesFile("2024-10-27 02:50 CEST", "2024-10-27 02:10 CET")
	mixed := timesFile("2024-01-01T12:00Z", "2024-01-01T13:01")
	runTrials(t, []trial{
		{name: "offsets", file: timesFile("2024-03-31T01:59+01:00", "2024-03-31T03:01+02:00"), times: list(0, 120)},
		{name: "as written", file: spring, times: list(0, 3720), note: "daylight saving"},
		{name: "spring", file: spring, opts: Options{Zone: paris}, times: list(0, 120)},
		{name: "skipped hour", file: timesFile("2024-03-31 02:30"), opts: Options{Zone: paris}, err: "never showed", option: "skip"},
		{name: "repeated hour", file: autumn, opts: Options{Zone: paris}, err: "twice", option: "clock"},
		{name: "forward", file: autumn, opts: Options{Zone: paris, Clock: "forward"}, times: list(0, 1200, 4200)},
		{name: "nearest", file: autumn, opts: Options{Zone: paris, Clock: "nearest"}, times: list(0, 1200, 4200)},
		{name: "once", file: autumn, opts: Options{Zone: paris, Clock: "once"}, times: list(0, 2400, 6600), note: "sorted"},
		{name: "abbreviations", file: named, err: "do not state their zones alike", option: "zone"},
		{name: "abbreviations settled", file: named, opts: Options{Zone: paris}, times: list(0, 1200)},
		{name: "some offsets", file: mixed, err: "zone=AREA/CITY", option: "zone"},
		{name: "some offsets settled", file: mixed, opts: Options{Zone: paris}, times: list(0, 60)},
		{name: "skipped hour in the order ruled out", file: timesFile("03/10/2024 02:30", "14/10/2024 02:30"),
			opts: Options{Zone: "America/New_York"}, times: list(0, 11*day), note: "dmy"},
		{name: "skipped hour in the order chosen", file: timesFile("03/10/2024 02:30", "03/14/2024 02:30"),
			opts: Options{Zone: "America/New_York"}, err: `line 2, column "time": clocks in America/New_York never showed`, option: "skip"},
	})
}
