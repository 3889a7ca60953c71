package replay

import "testing"

func TestWhere(t *testing.T) {
	const file = "time,work,Class,level\n1,1,A,1.0\n2,x,lost,2\n3,3,\"B, C\",\n4,4,a,2\n"
	where := func(text string) Options { return Options{Where: text} }
	runTrials(t, []trial{
		{name: "equal", file: file, opts: where("class=a"), times: list(0, 3), work: list(1, 4), note: "where=class=a keeps 2 of 4 rows"},
		{name: "unequal", file: file, opts: where("class != lost"), work: list(1, 3, 4), note: "3 of 4"},
		{name: "either", file: file, opts: where("class=B, C|A"), work: list(1, 3, 4), note: "3 of 4"},
		{name: "both", file: file, opts: where("class=a,level=1"), work: list(1), note: "1 of 4"},
		{name: "empty", file: file, opts: where("#4="), work: list(3), note: "1 of 4"},
		{name: "an accent of its own", file: "time,work,c\n1,1,cafe\u0301", opts: where("c=café"), work: list(1)},
		{name: "none", file: file, opts: where("class=z"), err: `keeps none of the rows, which have "A", "lost", "B, C", "a"`, option: "where"},
		{name: "no such column", file: file, opts: where("kind=a"), err: `no column "kind"`, option: "where"},
		{name: "no condition", file: file, opts: where("level>=1"), err: "not a condition", option: "where"},
		{name: "other rows show midnight", file: "time,work,c\n9:00,1,a\n8:00,1,b\n10:00,1,a", opts: Options{Where: "c=a", Clock: "forward"}, times: list(0, 25*hour), note: "2 of 3"},
	})
}
