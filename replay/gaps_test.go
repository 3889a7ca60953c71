package replay

import "testing"

func TestGaps(t *testing.T) {
	const file = "time,work,class\n5,1,a\n2,2,b\n7,3,a\n3,4,a\n"
	gaps := Options{Gaps: true}
	runTrials(t, []trial{
		{name: "stated", file: file, opts: gaps, times: list(0, 2, 9, 12), work: list(1, 2, 3, 4)},
		{name: "erratic", file: file, times: list(0, 1, 3, 5), note: "use gaps=true"},
		{name: "named", file: "Inter-arrival,work\n1,1\n2,1", opts: Options{Time: "interarrival"}, times: list(0, 1), note: "use gaps=true"},
		{name: "no rounding adds up", file: timesFile("0", "0.1", "0.2"), opts: gaps, times: list(0, 0.1, 0.3)},
		{name: "none before the first", file: timesFile("", "2"), opts: gaps, times: list(0, 2)},
		{name: "minutes", file: timesFile("1", "1,5"), opts: Options{Gaps: true, Unit: "min"}, times: list(0, 90)},
		{name: "durations", file: timesFile("0", "1m30s", "0:00:10"), opts: gaps, times: list(0, 90, 100)},
		{name: "stopwatch", file: timesFile("00:00", "01:10"), opts: gaps, err: "durations=m:ss", option: "durations"},
		{name: "stopwatch stated", file: timesFile("00:00", "01:10"), opts: Options{Gaps: true, Durations: "m:ss"}, times: list(0, 70)},
		{name: "two kinds", file: timesFile("1", "2s"), opts: gaps, err: "is a duration, but line 2 has a plain number", option: "skip"},
		{name: "negative", file: timesFile("1", "-2"), opts: gaps, err: "which a gap cannot be", option: "skip"},
		{name: "other classes take time too", file: file, opts: Options{Gaps: true, Where: "class=a"}, times: list(0, 9, 12), work: list(1, 3, 4), note: "3 of 4"},
		{name: "so do bad rows", file: "time,work\n1,1\n2,x\n3,1", opts: Options{Gaps: true, Skip: "bad"}, times: list(0, 5), note: "left out as bad"},
	})
}
