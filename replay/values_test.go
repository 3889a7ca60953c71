package replay

import "testing"

func TestDurationsAndSigns(t *testing.T) {
	runTrials(t, []trial{
		{name: "open", file: workFile("1:30"), err: "durations=h:mm or durations=m:ss", option: "durations"},
		{name: "open is not bad", file: workFile("1:30"), opts: Options{Skip: "bad"}, err: "durations=h:mm", option: "durations"},
		{name: "hours", file: workFile("1:30"), opts: Options{Durations: "h:mm"}, work: list(5400, 0)},
		{name: "minutes", file: workFile("1:30"), opts: Options{Durations: "m:ss"}, work: list(90, 0)},
		{name: "negative", file: workFile("-2"), err: `"-2" is negative, which work cannot be`, option: "skip"},
		{name: "signed", file: workFile("-2", "-0:00:03"), opts: Options{Values: []Column{{Name: "work", Signed: true}}}, work: list(-2, -3, 0)},
	})
}
