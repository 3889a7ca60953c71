package replay

import "testing"

func TestDecimalsOrThousands(t *testing.T) {
	runTrials(t, []trial{
		{name: "comma, open", file: workFile("7", "1,234"), err: `line 3, column "work": "1,234" can have decimals or thousands`, option: "decimal"},
		{name: "point, open", file: workFile("1.234"), err: "use decimal=point or decimal=comma", option: "decimal"},
		{name: "quoted, open", file: "time,work\n0,\"1,234\"", err: "decimal=point", option: "decimal"},
		{name: "point between commas", file: "time,work\n0,1.234", work: list(1.234)},
		{name: "stated point", file: workFile("1,234", "1.234"), opts: Options{Decimal: "point"}, work: list(1234, 1.234, 0)},
		{name: "stated comma", file: workFile("1,234", "1.234"), opts: Options{Decimal: "comma"}, work: list(1.234, 1234, 0)},
		{name: "against the option", file: workFile("1,5"), opts: Options{Decimal: "point"}, err: "under decimal=point", option: "skip"},
		{name: "later comma", file: workFile("1,234", "2,5"), work: list(1.234, 2.5, 0)},
		{name: "later point", file: workFile("1.234", "2.5"), work: list(1.234, 2.5, 0)},
		{name: "thousands comma", file: workFile("1,234", "2.5"), work: list(1234, 2.5, 0), note: "thousands comma"},
		{name: "thousands point", file: workFile("1.234", "2,5"), work: list(1234, 2.5, 0), note: "thousands point"},
		{name: "another column", file: "time;work\n0,5;1,234", work: list(1.234)},
		{name: "own column first", file: "time;work\n0.5;1,234\n1;2,5", work: list(1.234, 2.5)},
		{name: "conflict", file: workFile("1,234", "2.5", "2,5"), err: `line 3 has "2.5" and line 4 has "2,5"`, option: "decimal"},
		{name: "in times", file: timesFile("-1,001", "0,5", "2,002"), times: list(0, 1.501, 3.003)},
	})
}
