package replay

import "testing"

func TestRows(t *testing.T) {
	const header = "time,work\n"
	runTrials(t, []trial{
		{name: "empty rows", file: header + "\n1,2\n  \n,,,\n\"\",\"\"\n2,3\n\n", work: list(2, 3)},
		{name: "separators at the end", file: "time,work,\n1,2,\n2,3", work: list(2, 3)},
		{name: "split cell before an empty one", file: "time,work,note\n1,2,5,\n2,3,", work: list(2, 3), note: "line 2: more cells"},
		{name: "unquoted decimal comma", file: header + "1,2,5", err: `line 2, column "#3": the row has 3 cells and the table 2 columns`, option: "skip"},
		{name: "wanted cell missing", file: header + "1,2\n3\n", err: `line 3, column "work": the row "3" ends before`, option: "skip"},
		{name: "other cell missing", file: "time,work,note\n1,2\n2,3,a", work: list(2, 3), note: "line 2: fewer cells"},
		{name: "cut short", file: "time,work,note\n1,25,a\n2,3", err: "may be cut short", option: "skip"},
		{name: "joined files", file: header + "1,2\n\ufeffTime,Work\n2,3", work: list(2, 3), note: "line 3: left out, the header again"},
		{name: "code fence", file: "```csv\n" + header + "1,2\n```\n", work: list(2), note: "line 4: left out"},
		{name: "units", file: header + "s,kg\n1,2", err: "skip=2 ", option: "skip"},
		{name: "advice adds up", file: header + "s,kg\n1,2\nend", opts: Options{Skip: "2"}, err: "skip=2,4 ", option: "skip"},
		{name: "bad rows", file: header + "1,2\nx,3\n2,NaN\n3,4", opts: Options{Skip: "bad"}, times: list(0, 2), work: list(2, 4), note: "lines 3, 4: left out as bad"},
		{name: "bad rows only", file: header + "x,3", opts: Options{Skip: "bad"}, err: "no good row remains"},
		{name: "unsorted", file: header + "9,1\n5,2\n9,3\n5,4", times: list(0, 0, 4, 4), work: list(2, 4, 1, 3), note: "sorted"},
		{name: "as many as allowed", file: header + "1,2\n2,3\n", opts: Options{MaxRows: 2}, work: list(2, 3)},
	})
}
