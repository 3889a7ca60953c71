package cli_test

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTextOfOneReplication(t *testing.T) {
	wantOutput(t, "", `
toy (1 replication)

metric  value
total   2
end     10
`)
}

func TestTextOfASweep(t *testing.T) {
	wantOutput(t, "-sweep size=1,3 -replications 3 -compare", `
toy (3 replications)

metric  size  mean  95% interval  minus first  95% interval
total   1     2.0   -0.5 to 4.5
total   3     6.0   -1.5 to 13.5  4.0          -1.0 to 9.0
end     1     10    10 to 10
end     3     10    10 to 10      0            0 to 0
`)
}

func TestTextShowsHistogramsAndUnequalCounts(t *testing.T) {
	stdout, stderr := run(t, 0, "-sweep size=0,1 -precision-abs 0.4 -precision 0.01 -max-replications 12 -histograms")
	wantIn(t, stdout, "metric  size  replications", "total   0     10", "total   1     12", "Histogram of total, size=1\n[0, 4)  3")
	wantIn(t, stderr, "toy: size=1: the precision 0.01 or ±0.4 was not reached for total within the cap of 12")
}

func TestHeadingLeavesOutDefaults(t *testing.T) {
	stdout, _ := run(t, 0, "-set size=2 -set label=mine")
	wantIn(t, stdout, "toy: label=mine (1 replication)\n")
}

func TestTextQuotesControlCharacters(t *testing.T) {
	stdout, _ := run(t, 0, "-sweep", "label=a\tb,\x1b[2J")
	wantIn(t, stdout, `"a\tb"`, `"\x1b[2J"`)
}

func TestNamedScenariosAgainstABaseline(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "plans.csv", "name,size\nsmall,1\n=today,\n")
	const args = "-scenarios plans.csv -baseline =today -confidence 0.9 -replications 3"
	wantOutput(t, args, `
toy (3 replications)

metric  scenario  mean  90% interval  minus =today  90% interval
total   small     2.0   0.3 to 3.7    -2.0          -3.7 to -0.3
total   =today    4.0   0.6 to 7.4
end     small     10    10 to 10      0             0 to 0
end     =today    10    10 to 10
`)
	stdout, _ := run(t, 0, args+" -format csv")
	wantIn(t, stdout, "scenario,size,label,", "\n'=today,2,plain,")
	_, stderr := run(t, 2, args+" -series plans.csv")
	wantIn(t, stderr, "would replace")
}

func TestVaryComparesWithTheBase(t *testing.T) {
	stdout, _ := run(t, 0, "-set size=20 -vary size=10%")
	wantIn(t, stdout, "minus base", "total   size=18   18     -2\n", "total   size=22   22     2\n")
}

func TestChosenWarmupAndNotesReachEveryOutput(t *testing.T) {
	page := filepath.Join(t.TempDir(), "r.html")
	const note = "no warm-up could be chosen"
	stdout, stderr := run(t, 0, "-warmup auto -drain -format json -report", page)
	report, _ := os.ReadFile(page)
	wantIn(t, stdout, `"warmup": 0`, `"notes": [`, note)
	wantIn(t, stderr, note)
	wantIn(t, string(report), note)
	_, stderr = run(t, 1, "-drain -set fail_at=0")
	wantIn(t, stderr, "-until 10 -drain")
}
