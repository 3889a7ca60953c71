package replay

import "testing"

func TestComments(t *testing.T) {
	want := list(2, 4)
	positions := Options{Time: "#2", Values: []Column{{Name: "work", Header: "#3"}}, Separator: "space"}
	runTrials(t, []trial{
		{name: "anywhere", file: "# made on Monday\n;v2\ntime,work\n1,2\n# lunch\n ; a, b, \"c\n3,4\n#", work: want},
		{name: "a row put aside", file: "time,work\n1,2\n#2,3\n3,4", work: want, note: "line 3: left out as a comment"},
		{name: "in a file with semicolons", file: "time;work\n1;2\n; lunch\n3;4", work: want, note: "comment"},
		{name: "no header", file: "; Version: 2\n; 7 8 9\n1 1 2\n; 7 8 9\n2 3 4", opts: positions, work: want},
		{name: "before the names", file: "# time work x\n1 2 9\n3 4 9", opts: Options{Separator: "space"}, work: want},
		{name: "a column of its own", file: "# time work\n9 1 2\n9 3 4", opts: Options{Separator: "space"}, work: want},
		{name: "ticket numbers", file: "id,time,work\n#1,1,2\n#2,3,4", work: want},
		{name: "a bad ticket", file: "id,time,work\n#1,1,2\n#2,3,x", err: "line 3", option: "skip"},
		{name: "a short ticket", file: "id,time,work\n#1,1,2\n#2,3\n", err: "line 3", option: "skip"},
		{name: "may be put aside", file: "id,time,work\na,1,2\n#b,3,4", work: want, note: "line 3: read as data"},
		{name: "empty first cell", file: "id;time;work\n;1;2\n;3;4", work: want},
		{name: "empty time", file: "time;work\n1;2\n;4", err: "the cell is empty", option: "skip"},
		{name: "spreadsheet error", file: "time,work\n1,2\n#N/A,4", err: "line 3", option: "skip"},
		{name: "nothing else", file: "# a\n# b\n", opts: positions, err: "the input is empty"},
	})
}
