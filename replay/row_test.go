package replay

import "testing"

func TestQuotes(t *testing.T) {
	const header = "note,time,work\n"
	runTrials(t, []trial{
		{name: "all quoted", file: `"time", "work"` + "\n" + `"1" , "2"`, work: list(2)},
		{name: "separator and quote inside", file: header + `"a, ""b""",1,2`, work: list(2)},
		{name: "inches", file: header + "5\" pipe,1,2\n6\" pipe,2,3", work: list(2, 3)},
		{name: "nickname", file: header + `"Big" one,1,2`, work: list(2)},
		{name: "digits after the quote", file: header + `a,1,"1"2`, err: "is not a number", option: "skip"},
		{name: "line break", file: header + "\"a\n\nb\",1,2\nc,2,3", work: list(2, 3), note: "line 2: a quoted cell goes on"},
		{name: "never closed", file: header + "\"a,1,2\nb,2,3\n", err: "line 2: a quote is not closed", option: "skip"},
		{name: "closed by another cell", file: header + "\"a,1,2\n\"b\",2,3\n", err: "line 2: a quote is not closed", option: "skip"},
		{name: "unclosed and skipped", file: header + "\"a,1,2\nb,2,3\n", opts: Options{Skip: "2"}, work: list(3)},
	})
}
