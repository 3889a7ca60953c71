package replay

import "testing"

func TestUnits(t *testing.T) {
	serial := timesFile("45246.5", "45247.75")
	millis := timesFile("1700158623979", "1700158624031")
	compact := timesFile("20231116235959", "20231117000001")
	runTrials(t, []trial{
		{name: "serial", file: serial, err: "spreadsheet's date", option: "unit"},
		{name: "serial days", file: serial, opts: Options{Unit: "day"}, times: list(0, 30*hour)},
		{name: "serial seconds", file: serial, opts: Options{Unit: "s"}, times: list(0, 1.25)},
		{name: "milliseconds", file: millis, err: "use unit=ms", option: "unit"},
		{name: "milliseconds stated", file: millis, opts: Options{Unit: "ms"}, times: list(0, 0.052)},
		{name: "microseconds", file: timesFile("1700158623979000"), err: "use unit=us", option: "unit"},
		{name: "nanoseconds", file: timesFile("1700158623979000000"), err: "use unit=ns", option: "unit"},
		{name: "minutes", file: timesFile("1", "2.5"), opts: Options{Unit: "min"}, times: list(0, 90)},
		{name: "compact", file: compact, err: "use dates=ymd", option: "dates"},
		{name: "compact stated", file: compact, opts: Options{Dates: "ymd"}, times: list(0, 2)},
		{name: "no effect", file: timesFile("9:00", "9:01"), opts: Options{Unit: "min"}, times: list(0, 60), note: "no effect"},
	})
}
