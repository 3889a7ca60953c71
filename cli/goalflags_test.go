package cli_test

import (
	"path/filepath"
	"testing"
)

func TestTheBestScenarioInEachFormat(t *testing.T) {
	wantOutput(t, "-sweep size=1,2 -maximize total", `
toy (10 replications)

metric  size  standing  mean  95% interval
total   1     worse     5.5   3.3 to 7.7
total   2     best      11.0  6.7 to 15.3
end     1     worse     10    10 to 10
end     2     best      10    10 to 10

The best is size=2, for the highest total.
In 10 replications its mean total is 11.0 (6.7 to 15.3).
No other ties with it.
With 95% confidence, no other scenario has a higher mean total.
This took 20 replications of 2 scenarios.
`)
	stdout, _ := run(t, 0, "-sweep size=1,2 -maximize total -format csv")
	wantIn(t, stdout, ",low,high,standing\n", ",worse\n", ",best\n")
	stdout, _ = run(t, 0, "-sweep size=1,2 -maximize total -format json")
	wantIn(t, stdout, `"best": {`, `"ties": []`, `"spent": 20`)
	stdout, _ = run(t, 0, "-sweep size=1,2 -require end>=20 -format json")
	wantIn(t, stdout, `"best": null`)
}

func TestShardsAreJudgedWhenMerged(t *testing.T) {
	first, second := filepath.Join(t.TempDir(), "0"), filepath.Join(t.TempDir(), "1")
	run(t, 0, "-sweep size=1,2 -replications 12 -shard 0/2 -out", first)
	run(t, 0, "-sweep size=1,2 -replications 12 -shard 1/2 -out", second)
	stdout, _ := run(t, 0, "-maximize total -merge", first+","+second)
	wantIn(t, stdout, "The best is size=2", "24 replications of 2 scenarios")
}

func TestMistakesInAGoal(t *testing.T) {
	for args, want := range map[string]string{
		"-minimize total -maximize end":   "only one thing",
		"-minimize -budget":               "the name of a metric",
		"-budget 100":                     "none of which is given",
		"-minimize total -budget 0":       "the budget is 0",
		"-minimize total -tolerance 0":    "a number above 0",
		"-minimize total -tolerance 1e3%": "between 0 and 100%",
		"-minimize totl":                  "toy has total, end",
	} {
		_, stderr := run(t, 2, args)
		wantIn(t, stderr, want)
	}
}
