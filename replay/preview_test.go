package replay

import (
	"strings"
	"testing"
)

func TestTimesBesideADate(t *testing.T) {
	on := func(date string, clocks ...string) string {
		return "date;time;work\n" + date + ";" + strings.Join(clocks, ";1\n"+date+";") + ";1\n"
	}
	const date = "2023-12-17"
	joined := Options{Time: "date+time"}
	under := func(unit string) Options { return Options{Time: "date+time", Unit: unit} }
	runTrials(t, []trial{
		{name: "padded", file: on(date, "0855", "0905"), opts: joined, times: list(0, 600)},
		{name: "padded is no count", file: on(date, "0855", "0905"), opts: under("min"), times: list(0, 600), note: "no effect"},
		{name: "not padded", file: on(date, "5", "855", "2400"), opts: joined, times: list(0, 530*60, day-300)},
		{name: "as floats", file: on(date, "855.0", "905.0"), opts: joined, times: list(0, 600)},
		{name: "with seconds", file: on(date, "1503", "85500", "100000"), opts: joined, times: list(0, 31197, 35097)},
		{name: "with a point", file: on(date, "0.40", "9.30"), opts: joined, times: list(0, 530*60)},
		{name: "fraction", file: on(date, "0,375", "0,395833333"), opts: joined, times: list(0, 1800)},
		{name: "fraction or minutes", file: on(date, "0.25", "0.40"), opts: joined, times: list(0, 216*60), note: "use unit=hhmm"},
		{name: "minutes stated", file: on(date, "0.25", "0.40"), opts: under("hhmm"), times: list(0, 900)},
		{name: "hours or minutes", file: on(date, "8", "9"), opts: joined, err: "use unit=h", option: "unit"},
		{name: "hours stated", file: on(date, "8", "9,5"), opts: under("h"), times: list(0, 5400)},
		{name: "hours by the header", file: "date;hour;work\n2023-12-17;8;1\n2023-12-17;9,5;1", opts: Options{Time: "date+hour"}, times: list(0, 5400)},
		{name: "hours or a clock", file: "date;hour;work\n2023-12-17;9.25;1", opts: Options{Time: "date+hour"}, note: "the time of day 9:25:00; if that is wrong, use unit=h"},
		{name: "a count of minutes", file: on(date, "535", "575", "590"), opts: joined, err: "unit=min", option: "unit"},
		{name: "one bad among many", file: on(date, "855", "856", "857", "858", "875"), opts: joined, err: `line 6, column "date+time": "875" is not a time`, option: "skip"},
		{name: "date with midnight", file: on(date+" 00:00:00", "8:55", "9:05"), opts: joined, times: list(0, 600)},
		{name: "serial date", file: on("45277", "0.5") + "45278;0.75;1", opts: joined, times: list(0, 30*hour)},
		{name: "bare date", file: on("31012023", "855") + "1022023;855;1", opts: Options{Time: "date+time", Dates: "dmy"}, times: list(0, day)},
		{name: "bare date, order shown", file: on("01312023", "8:55") + "02012023;8:55;1", opts: joined, times: list(0, day), note: "mdy"},
		{name: "short bare date", file: on("310123", "855") + "10223;855;1", opts: Options{Time: "date+time", Dates: "dmy"}, times: list(0, day)},
		{name: "four columns", file: "y,m,d,t,work\n2013,1,1,517,1\n2013,1,2,5,1", opts: Options{Time: "y+m+d+t"}, times: list(0, day-312*60)},
		{name: "not joined", file: on(date, "855") + "2023-12-18;905;1", note: "use time=date+time"},
	})
}

func TestTimesInDisguise(t *testing.T) {
	bare, stopwatch := timesFile("30092023", "1102023"), timesFile("00:00", "01:10")
	runTrials(t, []trial{
		{name: "bare dates", file: timesFile("17092023", "18092023"), times: list(0, 1e6), note: "use dates=dmy"},
		{name: "bare dates stated", file: bare, opts: Options{Dates: "dmy"}, times: list(0, day), note: "no time of day"},
		{name: "hhmm", file: timesFile("855", "905"), times: list(0, 50), note: "use unit=hhmm"},
		{name: "hhmm stated", file: timesFile("855", "905"), opts: Options{Unit: "hhmm"}, times: list(0, 600)},
		{name: "round counts", file: timesFile("0", "100", "250", "305"), times: list(0, 100, 250, 305)},
		{name: "fractions", file: timesFile("0.375", "0.395833333"), note: "use unit=day"},
		{name: "stopwatch", file: stopwatch, times: list(0, 4200), note: "use unit=m:ss"},
		{name: "stopwatch stated", file: timesFile("00:00", "01:10.5", "75:00", "1:20:00"), opts: Options{Unit: "m:ss"}, times: list(0, 70.5, 4500, 4800)},
		{name: "stopwatch in the header", file: "time (mm:ss),work (mm:ss)\n0:00,1:30\n1:10,0:05", times: list(0, 70), work: list(90, 5)},
		{name: "durations can only mean the times", file: stopwatch, opts: Options{Durations: "m:ss"}, times: list(0, 70), note: "minutes and seconds"},
		{name: "office hours", file: timesFile("9:00", "9:05"), opts: Options{Durations: "m:ss"}, times: list(0, 300), note: "use unit=m:ss"},
		{name: "durations mean the work", file: "time,work\n9:00,1:30\n9:05,0:10", opts: Options{Durations: "m:ss"}, times: list(0, 300), work: list(90, 10)},
	})
}
