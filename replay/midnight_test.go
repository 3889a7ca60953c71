package replay

import "testing"

func TestMidnight(t *testing.T) {
	night := timesFile("23:59:00", "00:01:00", "00:00:30")
	days := "Date,Time,work\n2024-01-01,9:00,1\n2024-01-02,10:00,1\n"
	runTrials(t, []trial{
		{name: "one day", file: timesFile("12:30 AM", "11:30 am", "12:30 PM"), times: list(0, 11*hour, 12*hour)},
		{name: "long gap", file: timesFile("1:00", "23:00", "25:00"), times: list(0, 22*hour, 24*hour)},
		{name: "open", file: night, err: `line 3, column "time": "00:01:00" is over 12 hours`, option: "clock"},
		{name: "newest first", file: timesFile("0:02", "0:01", "23:59"), err: "line 4", option: "clock"},
		{name: "nearest", file: night, opts: Options{Clock: "nearest"}, times: list(0, 90, 120), note: "sorted"},
		{name: "once", file: night, opts: Options{Clock: "once"}, times: list(0, 30, day-90), note: "sorted"},
		{name: "forward", file: timesFile("17:00", "9:00", "9:00", "17:00", "8:00"), opts: Options{Clock: "forward"}, times: list(0, 16*hour, 16*hour, day, 39*hour)},
		{name: "short step back", file: timesFile("17:00", "9:00"), times: list(0, 8*hour), note: "use clock=forward"},
		{name: "date beside", file: days, err: "use time=Date+Time", option: "time"},
		{name: "date joined", file: days, opts: Options{Time: "Date+Time"}, times: list(0, 25*hour)},
		{name: "joined, no time", file: days + "2024-01-03,,1", opts: Options{Time: "Date+Time"}, err: `line 4, column "Time": the cell is empty`, option: "skip"},
		{name: "date ignored", file: days, opts: Options{Clock: "once"}, times: list(0, hour)},
	})
}
