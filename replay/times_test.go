package replay

import "testing"

func TestOrderOfDayAndMonth(t *testing.T) {
	open := timesFile("01/02/2024 9:00", "02/02/2024 9:00")
	short := timesFile("16/01/23 9:00", "17/01/23 9:00")
	runTrials(t, []trial{
		{name: "open", file: open, err: `line 2, column "time": the order of day and month in "01/02/2024 9:00" is unclear`, option: "dates"},
		{name: "day first", file: open, opts: Options{Dates: "dmy"}, times: list(0, day)},
		{name: "month first", file: open, opts: Options{Dates: "MDY"}, times: list(0, 31*day)},
		{name: "shown to be day first", file: open + "13/02/2024 9:00\t1", times: list(0, day, 12*day), note: `line 4, column "time": dates were read as dmy`},
		{name: "shown to be month first", file: open + "02/13/2024 9:00\t1", times: list(0, 31*day, 42*day), note: "read as mdy"},
		{name: "one day", file: timesFile("01/02/2024 9:00", "01/02/2024 9:01"), times: list(0, 60), note: "the same with dates=mdy"},
		{name: "both", file: timesFile("13/01/2024", "01/14/2024"), err: `in the order of "13/01/2024" on line 2`, option: "skip"},
		{name: "against the option", file: timesFile("13/01/2024"), opts: Options{Dates: "mdy"}, err: "under dates=mdy", option: "skip"},
		{name: "short year", file: short, err: "use dates=dmy or dates=ymd", option: "dates"},
		{name: "short year first", file: short, opts: Options{Dates: "ymd", Zone: "UTC"}, times: list(0, 366*day)},
		{name: "century", file: timesFile("31.12.99 23:59", "01.01.00 0:01"), opts: Options{Dates: "dmy"}, times: list(0, 120)},
		{name: "after ISO", file: timesFile("2024-01-01 9:00", "2024-01-01 9:01", "2024-01-01 9:02", "02/01/2024 9:00", "13/01/2024 9:00"),
			times: list(0, 60, 120, day, 12*day), note: "dmy"},
		{name: "a bad row is no evidence", file: open + "13/02/2024 9:00\tx", opts: Options{Skip: "bad"}, err: "unclear", option: "dates"},
	})
}

func TestKindsOfTime(t *testing.T) {
	runTrials(t, []trial{
		{name: "mixed", file: timesFile("9:00", "12"), err: `"12" is a plain number, but line 2 has a time of day`, option: "skip"},
		{name: "midnight left off", file: timesFile("2024-01-01 23:59", "2024-01-02"), times: list(0, 60)},
		{name: "dates alone", file: timesFile("2024-01-01", "2024-01-02"), times: list(0, day), note: "time=DATE+TIME"},
		{name: "all alike", file: timesFile("1.7E+09", "1.7E+09"), times: list(0, 0), note: "every row has the same time"},
	})
}
