package replay

import "testing"

func TestFooters(t *testing.T) {
	const rows = "who,time,work\na,1,2\nb,2,4\n"
	runTrials(t, []trial{
		{name: "label for a time", file: "time,work\n1,2\nTotal,2", err: "leave it out with skip=3", option: "skip"},
		{name: "sum", file: rows + "Total:,3,6\nAverage,1.5,3", err: "line 4: the row \"Total:\" sums up the rows above; correct it, or leave it out with skip=4-", option: "skip"},
		{name: "skipped", file: rows + "Total:,3,6\nAverage,1.5,3", opts: Options{Skip: "4-"}, work: list(2, 4)},
		{name: "mean of a sample", file: rows + "mean,,3", opts: Options{Values: []Column{{Name: "work"}}}, err: "sums up", option: "skip"},
		{name: "no sum", file: rows + "sum,3,9", work: list(2, 4, 9), note: "if it is a footer, use skip=4-"},
		{name: "not last", file: rows + "sum,3,9\nc,4,1", work: list(2, 4, 9, 1)},
	})
}
