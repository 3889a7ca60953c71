package cli_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/experiment"
)

func TestWrongUsageSaysWhatIsValid(t *testing.T) {
	for args, want := range map[string]string{
		"-set sise=3":                       "toy has size, label, fail_at",
		"-sweep sise=3,4":                   "toy has size, label, fail_at",
		"-set sise":                         "toy has size, label, fail_at",
		"-set size":                         "it takes a whole number, at least -5",
		"-set size=big":                     `parameter size: "big" is not valid; it takes a whole number, at least -5`,
		"-sweep size=1,,2":                  "it takes a whole number",
		"-set size=1 -sweep size=2,3":       "given twice",
		"-size 3":                           "use -set size=VALUE",
		"size=3":                            "-set name=value",
		"-format xml":                       "text, json and csv",
		"-engine steam":                     "channels or coroutines",
		"-seed -1":                          "a whole number that is not negative",
		"-until soon":                       "a number such as",
		"-until 0":                          "a time after 0",
		"-until -1":                         "a time after 0",
		"-warmup 10":                        "includes the warm-up",
		"-replications 0":                   "at least 1",
		"-precision 0":                      "such as 0.01",
		"-precision 0.5 -precision-of up":   "toy has total, end",
		"-max-replications 5":               "-precision, which is not given",
		"-shard 1":                          "such as 0/4",
		"-shard 4/4":                        "numbered from 0",
		"-histograms -format csv":           "text or json",
		"-out=":                             "it takes a file name",
		"-out -":                            "it takes a file name",
		"-series -compare":                  "it takes a file name",
		"-set size=1,2":                     "use -sweep size=1,2",
		"-set size=1,fail_at=4":             "its own flag: -set size=1 -set fail_at=4",
		"-sweep size=1,2,fail_at=4,5":       "its own flag: -sweep size=1,2 -sweep fail_at=4,5",
		"-set size=1:3":                     "use -sweep size=1:3",
		"-vary size":                        "a,b=10%",
		"-baseline best":                    "no scenario",
		"-confidence 95":                    "such as 0.99",
		"-confidence 0":                     "such as 0.99",
		"-precision-abs -1":                 "above 0",
		"-seed 18446744073709551616":        "too large",
		"-workers 9223372036854775808":      "too large",
		"-precision 0.5 -replications 2000": "max-replications must be at least 2000",
		"-merge a b":                        "with commas",
		"-merge a,":                         "one is empty",
		"-merge a -out b":                   "leave out -out",
		"-series .":                         "is a folder",
		"-out a -series ./a":                "would replace",
		"-set label=a -series a":            "would replace",
	} {
		stdout, stderr := run(t, 2, args)
		if wantIn(t, stderr, want); stdout != "" {
			t.Errorf("%s wrote %q to standard output", args, stdout)
		}
	}
}

func TestPaddedNumbersAreDecimal(t *testing.T) {
	_, stderr := run(t, 1, "-seed 010 -replications 010 -workers 08 -set fail_at=09")
	wantIn(t, stderr, "replication 9 of", "-seed 10 ")
}

func TestListOfMetricsMayHaveSpaces(t *testing.T) {
	run(t, 0, "-precision 0.9 -precision-of", "total, end")
}

func TestHelpDocumentsTheParameters(t *testing.T) {
	help, _ := run(t, 0, "-h")
	wantIn(t, help, "A toy.", "size     how large (a whole number, at least -5; default 2)", "-sweep name=a,b,c", "(default 10)")
}

func TestMergedShardsGiveTheSameBytes(t *testing.T) {
	const question = "-sweep size=1,2 -seed 9 -until 8 -warmup 1 -replications 5 "
	var files []string
	for i := range 3 {
		files = append(files, filepath.Join(t.TempDir(), "part"))
		_, stderr := run(t, 0, question+fmt.Sprintf("-shard %d/3 -out", i), files[i])
		wantIn(t, stderr, fmt.Sprintf("covers shard %d of 3 only", i))
	}
	all := strings.Join(files, ",")
	for _, style := range []string{"-histograms -compare", "-format json -histograms", "-format csv -compare"} {
		want, _ := run(t, 0, question+style)
		for _, repeated := range []string{"", question} {
			got, _ := run(t, 0, repeated+style+" -merge", all)
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s: %s", repeated+style, diff)
			}
		}
	}
	for args, want := range map[string]string{
		"-seed 8":         "its seed is 9, not 8",
		"-set size=1":     "another experiment",
		"-replications 6": "missing replication 5 of size=1",
	} {
		_, stderr := run(t, 1, args+" -merge", all)
		wantIn(t, stderr, want)
	}
	_, stderr := run(t, 0, "-merge", all+","+files[0])
	wantIn(t, stderr, "duplicates were counted once: replications 0, 3 of size=1")
}

func TestCommaInANumberGetsBothReadings(t *testing.T) {
	gaps := model
	gaps.Params = []experiment.Parameter{experiment.Float("gap", 1, "between arrivals")}
	_, stderr := runModel(t, gaps, 2, "-set gap=2,5")
	wantIn(t, stderr, "-set gap=2.5", "-sweep gap=2,5")
}

func TestSweepKeepsParenthesesTogether(t *testing.T) {
	stdout, _ := run(t, 0, "-format csv -sweep label=f(1,2),g(3,h)")
	wantIn(t, stdout, `2,"f(1,2)",`, `2,"g(3,h)",`)
}
