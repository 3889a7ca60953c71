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

func TestUnitsOfWork(t *testing.T) {
	with := func(header, unit, timeUnit string) Options {
		return Options{Time: "#1", Unit: timeUnit, Values: []Column{{Name: "work", Header: header, Unit: unit}}}
	}
	auto := with("work", autoUnit, "")
	const clocks, counts = "\n09:00,10\n09:05,0:00:30\n", "\n0,10\n5,2\n"
	runTrials(t, []trial{
		{name: "in brackets", file: "time,work (min)" + clocks, opts: auto, work: list(600, 30), note: "work_unit=s takes the numbers as they are"},
		{name: "as a word", file: "time,tookMs" + clocks, opts: with("tookms", autoUnit, ""), work: list(.01, 30), note: "from ms"},
		{name: "a rate", file: "time,work (l/h)" + clocks, opts: with("work (l/h)", autoUnit, ""), work: list(10, 30)},
		{name: "not asked to convert", file: "time,work (min)" + clocks, opts: with("work", "", ""), work: list(10, 30)},
		{name: "the option wins", file: "time,work (min)" + clocks, opts: with("work", "h", ""), work: list(10*hour, 30)},
		{name: "times without a unit", file: "time,work [min]" + counts, opts: auto, times: list(0, 5), work: list(10, 2), note: "use unit=min"},
		{name: "one unit throughout", file: "time_min,work [min]" + counts, opts: auto, times: list(0, 5), work: list(10, 2), note: "results are in min"},
		{name: "two units", file: "time (min),work (s)" + counts, opts: auto, times: list(0, 300), work: list(10, 2), note: "from min"},
		{name: "Unix times", file: "time,work (ms)\n1700000000,250", opts: auto, work: list(.25), note: "from ms"},
		{name: "work without a unit", file: "time,work" + counts, opts: with("work", autoUnit, "min"), times: list(0, 300), work: list(10, 2), note: "use work_unit=min or work_unit=s"},
		{name: "both stated", file: "time,work" + counts, opts: with("work", "min", "min"), times: list(0, 300), work: list(600, 120)},
		{name: "a sample keeps its unit", file: "work (min)\n2", opts: Options{Values: auto.Values}, work: list(2)},
		{name: "unless it has durations too", file: "work (min)\n2\n30s", opts: Options{Values: auto.Values}, work: list(120, 30), note: "from min"},
		{name: "hhmm", file: "time,work\n0,130", opts: with("work", "hhmm", ""), work: list(5400)},
		{name: "no effect", file: "time,work\n0,5s", opts: with("work", "min", ""), work: list(5), note: "no effect"},
		{name: "unknown", opts: with("work", "weeks", ""), err: "unknown work_unit", option: "work_unit"},
	})
}
