package replay

import (
	"strings"
	"testing"
)

func TestAdviceOnBadRows(t *testing.T) {
	file := func(good int, cell string, bad int) string {
		return "time,work\n" + strings.Repeat("1,2\n", good) + strings.Repeat("2,"+cell+"\n", bad)
	}
	for _, c := range []struct{ name, file, skip, end, option string }{
		{"a few holes", file(5, "n/a", 2), "", "skip=7 (skip=bad leaves out all bad rows)", "skip"},
		{"a form that is unknown", file(5, "3 ticks", 2), "", "leave it out with skip=7", "skip"},
		{"most rows", file(199, "3 ticks", 4801), "", "of the first 1200 rows, 1001 cannot be read", ""},
		{"most rows, to be skipped", file(199, "3 ticks", 4801), "bad", "4801 of the 5000 rows are bad, too many to leave out", ""},
		{"most are empty", file(2, "", 3), "bad", "use where=work!=", "where"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := Read(strings.NewReader(c.file), withColumns(Options{Skip: c.skip}))
			if wantError(t, err, `column "work"`, c.option); !strings.HasSuffix(err.Error(), c.end) {
				t.Errorf("%q does not end in %q", err, c.end)
			}
		})
	}
	runTrials(t, []trial{
		{name: "most are empty, as advised", file: file(1, "", 3), opts: Options{Where: "work!="}, work: list(2), note: "1 of 4"},
		{name: "an unknown form among the bad", file: file(3, "", 1) + "2,3 ticks\n3,1", opts: Options{Skip: "bad"}, note: "may be right in a form"},
	})
}
