package replay

import "testing"

func TestSeparators(t *testing.T) {
	want := list(2, 4)
	runTrials(t, []trial{
		{name: "comma", file: "time,work,a;b\n1,2,c;d\n3,4,e", work: want},
		{name: "semicolon", file: "time;work;a, b, c\n1;2;\n3;4;", work: want},
		{name: "tab", file: "a\ttime\twork\n\t1\t2\n\t3\t4", work: want},
		{name: "pipe", file: "time|work\n1|2\n3|4", work: want},
		{name: "declared", file: "sep=^\ntime^work\n1^2\n3^4", work: want},
		{name: "declared in quotes", file: "\ufeff\"sep=;\"\ntime;work\n1;2\n3;4", work: want},
		{name: "spaces", file: "time work\n1 2", err: "use separator=space", option: "time"},
		{name: "spaces stated", file: " time  work\n 1   2 \n3\t4", opts: Options{Separator: "space"}, work: want},
	})
}

func TestHeaders(t *testing.T) {
	work := func(header string) []Column { return []Column{{Name: "work", Header: header}} }
	runTrials(t, []trial{
		{name: "case and spaces", file: " WORK , Time \n2,1", work: list(2)},
		{name: "words", file: "# time,Talk Time\n1,2", opts: Options{Time: "time", Values: work("talk_time")}, work: list(2)},
		{name: "broken name", file: "time,\"talk\ntime\"\n1,2", opts: Options{Time: "time", Values: work("talk time")}, work: list(2)},
		{name: "titles", file: "Time and work, \"March\n;;\nTime;12:00\ntime;work\n1;2", work: list(2), note: "lines 1, 3: left out, above the header"},
		{name: "exact wins", file: "time,Work,work\n1,2,3", work: list(3)},
		{name: "twice", file: "time,work,work\n1,2,3", err: "use work=#2 or work=#3", option: "work"},
		{name: "twice, settled", file: "time,work,work\n1,2,3", opts: Options{Time: "time", Values: work("#3")}, work: list(3)},
		{name: "missing", file: "Calls\ntime;talk\n1;2", err: `line 2: no column "work" among "time", "talk"; use work=NAME`, option: "work"},
		{name: "empty", file: "", err: "the input is empty"},
		{name: "header only", file: "time,work\n\n", err: "no rows below the header"},
		{name: "no header", file: "1;2\n3;4", opts: Options{Time: "#1", Values: work("#2")}, times: list(0, 2), work: list(2, 4)},
		{name: "no header, commas", file: "1,2\n3,4", opts: Options{Time: "#1", Values: work("#2")}, work: list(2, 4)},
		{name: "positions under a header", file: "a;b\n3;4", opts: Options{Time: "#1", Values: work("#2")}, work: list(4), note: "taken for the header"},
		{name: "position too far", file: "1;2", opts: Options{Time: "#1", Values: work("#3")}, err: `no column "#3"`, option: "work"},
		{name: "sample", file: "work\n3,5\n1\n2", opts: Options{Values: work("")}, work: list(3.5, 1, 2)},
		{name: "bare sample", file: "3.5\n1", opts: Options{Values: work("#1")}, work: list(3.5, 1)},
		{name: "one number or two", file: "3,5\n1,5", opts: Options{Values: work("#1")}, err: "separator=none or separator=comma", option: "separator"},
		{name: "one number", file: "3,5\n1,5", opts: Options{Values: work("#1"), Separator: "none"}, work: list(3.5, 1.5)},
		{name: "plus in a name", file: "a+b,work\n1,1\n3,1", opts: Options{Time: "a+b"}, times: list(0, 2)},
	})
}
