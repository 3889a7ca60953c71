package replay

import "testing"

func TestDifferences(t *testing.T) {
	minus := func(header string, opts Options) Options {
		opts.Values = []Column{{Name: "work", Header: header, Unit: autoUnit}}
		return opts
	}
	sample, log := minus("end-start", Options{}), minus("end-start", Options{Time: "arrived"})
	const (
		desk = "arrived,start,end\n09:00:00,09:00:00,09:04:00\n09:01:00,09:04:00,09:06:00\n09:10:00,09:10:00,09:11:00\n"
		pair = "start;end\n"
	)
	runTrials(t, []trial{
		{name: "times of day", file: desk, opts: log, times: list(0, 60, 600), work: list(240, 120, 60)},
		{name: "by position", file: desk, opts: minus("#3-#2", Options{Time: "#1"}), work: list(240, 120, 60), note: "header"},
		{name: "hyphens in the names", file: "check-in,check-out\n9:00,9:05", opts: minus("check-out - check-in", Options{}), work: list(300)},
		{name: "a name wins", file: "end-start,start,end\n7,1,2", opts: sample, work: list(7)},
		{name: "the end alone", file: desk, opts: minus("end", Options{Time: "arrived"}), work: list(32640, 32760, 33060), note: "work=end-START"},
		{name: "the end alone, any name", file: "at,bis\n9:00,09:04:00\n9:01,09:06:00", opts: minus("bis", Options{Time: "at"}), note: "work=bis-START"},
		{name: "the end alone, in numbers", file: "at,finished\n0,4\n1,6", opts: minus("finished", Options{Time: "at"}), note: "work=finished-START"},
		{name: "the end alone, in a sample", file: desk, opts: minus("end", Options{}), note: "work=end-START"},
		{name: "the end alone, a date", file: pair + "1;2024-01-01 9:00", opts: minus("end", Options{}), err: "use work=END-START", option: "skip"},
		{name: "overnight", file: pair + "23:58;0:03", opts: sample, work: list(300), note: "line 2: the end was taken to be on the day after"},
		{name: "overnight beside a date", file: "d;start;end\n2024-01-01;2358;3", opts: minus("d+end-d+start", Options{Unit: "hhmm"}), work: list(300), note: "day after"},
		{name: "a long night", file: pair + "20:00;8:30", opts: minus("end-start", Options{Clock: "forward"}), work: list(12.5 * hour), note: "day after"},
		{name: "backwards", file: pair + "9:05;9:00", opts: sample, err: `"9:00 - 9:05" is negative`, option: "skip"},
		{name: "no end", file: pair + "9:05;\n9:06;9:07", opts: minus("end-start", Options{Skip: "bad"}), work: list(60), note: "the cell is empty"},
		{name: "two kinds", file: pair + "2024-01-01 9:00;9:05", opts: sample, err: "is a time of day, but", option: "skip"},
		{name: "offsets", file: pair + "2024-03-31T01:59+01:00;2024-03-31T03:01+02:00", opts: sample, work: list(120)},
		{name: "zone", file: pair + "2024-03-31 01:59;2024-03-31 03:01", opts: minus("end-start", Options{Zone: "Europe/Paris"}), work: list(120)},
		{name: "a Sunday in October, in the wrong order", file: pair + "10.05.2025 02:00;10.05.2025 02:10\n13.05.2025 02:00;13.05.2025 02:01", opts: sample, work: list(600, 60)},
		{name: "a Sunday in October, in the right order", file: pair + "10.05.2025 02:00;10.05.2025 02:10\n10.13.2025 02:00;10.13.2025 02:01", opts: sample, work: list(600, 60), note: "daylight saving"},
		{name: "no zone", file: pair + "2024-03-31 01:59;2024-03-31 03:01", opts: sample, work: list(3720), note: "daylight saving"},
		{name: "order makes no difference", file: pair + "01/02/2024 9:00;01/02/2024 9:01", opts: sample, work: list(60)},
		{name: "order open", file: pair + "01/02/2024 9:00;02/02/2024 9:00", opts: sample, err: "use dates=dmy or dates=mdy", option: "dates"},
		{name: "order shown later", file: pair + "01/02/2024 9:00;02/02/2024 9:00\n13/02/2024 9:00;13/02/2024 9:01", opts: sample, work: list(day, 60)},
		{name: "order shown by arrivals", file: "arrived;" + pair + "01/31/2024 9:00;02/01/2024 9:00;02/02/2024 9:00", opts: log, work: list(day), note: "mdy"},
		{name: "exact numbers", file: pair + "1714521600.999999999;1714521601,5", opts: sample, work: list(0.500000001)},
		{name: "decimal shown later", file: pair + "1,250;2\n1,5;3", opts: sample, work: list(0.75, 1.5)},
		{name: "thousands", file: pair + "999;1,250\n1.5;3", opts: sample, work: list(251, 1.5), note: "thousands"},
		{name: "the unit of the times", file: "arrived;" + pair + "0;1;3", opts: minus("end-start", Options{Time: "arrived", Unit: "min"}), work: list(120)},
		{name: "milliseconds", file: pair + "1700158623979;1700158624031", opts: sample, err: "use work_unit=ms", option: "work_unit"},
		{name: "clocks in disguise", file: pair + "0855;0910", opts: sample, work: list(55), note: "work_unit=hhmm"},
	})
}
