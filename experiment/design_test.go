package experiment_test

import (
	"errors"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

var (
	lower = experiment.Int("s", 3, "the reorder level", experiment.AtLeast(0))
	upper = experiment.Float("S", 10, "the level to fill up to")
	rush  = experiment.Bool("rush_order", false, "whether to hurry")
)

// levels measures S - s, plus the number of the replication.
func levels() experiment.Model {
	m := measuring(func(_ *env.Env, r *experiment.Replication) float64 {
		return upper.Get(r) - float64(lower.Get(r)) + float64(r.Number())
	}, lower, upper, rush)
	m.Check = func(v experiment.Values) error {
		if float64(lower.Get(v)) >= upper.Get(v) {
			return errors.New("s must be below S")
		}
		return nil
	}
	return m
}

// wantScenarios also checks that a merge gives the same answer.
func wantScenarios(t *testing.T, x *experiment.Experiment, want string, notes ...string) {
	t.Helper()
	x.Out = filepath.Join(t.TempDir(), "out")
	summary := run(t, x)
	var got []string
	for _, s := range summary.Scenarios {
		got = append(got, strings.TrimPrefix(s.Name+": "+levels().NonDefault(s.Params).String(), ": "))
	}
	if diff := cmp.Diff(want, strings.Join(got, "; ")) + cmp.Diff(strings.Join(notes, "\n"), strings.Join(summary.Notes, "\n")); diff != "" {
		t.Error(diff)
	}
	merged, err := merge(t, levels(), x.Out)
	if check(t, err); asJSON(t, merged) != asJSON(t, summary) {
		t.Errorf("merged: %s\nrun:    %s", asJSON(t, merged), asJSON(t, summary))
	}
}

func TestRanges(t *testing.T) {
	for values, want := range map[string]string{
		"20:60:20":      "S=20; S=40; S=60",
		"3.1:3.4:0.1":   "S=3.1; S=3.2; S=3.3; S=3.4",
		"4:5,7,20:29:5": "S=4; S=5; S=7; S=20; S=25",
		"4:4":           "S=4",
		"1e3:2e3:1e3":   "S=1000; S=2000",
	} {
		x := experiment.New(levels())
		check(t, x.Sweep("S", strings.Split(values, ",")...))
		wantScenarios(t, x, want)
	}
	for value, want := range map[string]string{
		"9:2": "does not go up", "2:9:0": "does not go up", "2:": "malformed", "1:2:3:4": "malformed", "1:inf": "malformed",
		"0.1:0.9": "steps of 1", "1:2:9": "longer than itself", "0:1e300": "limit", "-1:2": "at least 0", "1:2:0.5": "a whole number",
	} {
		wantError(t, experiment.New(levels()).Sweep("s", value), experiment.ErrInvalid, want)
	}
	wantError(t, experiment.New(levels()).Set("s", "1:2"), experiment.ErrInvalid, "not valid")
}

func TestSweepSkipsWhatTheModelRefuses(t *testing.T) {
	x := experiment.New(levels())
	check(t, errors.Join(x.Sweep("s", "4:6"), x.Sweep("S", "5:6")))
	wantScenarios(t, x, "s=4 S=5; s=4 S=6; s=5 S=6", "skipped 3 of 6 scenarios, which the model refuses; the first is s=5 S=5: s must be below S")
	check(t, x.Sweep("s", "6:7"))
	wantError(t, x.Validate(), experiment.ErrInvalid, "refuses all 4 scenarios")
}

func TestVary(t *testing.T) {
	x := experiment.New(levels())
	check(t, errors.Join(x.Set("S", "3.3"), x.Vary("S", "5%"), x.Vary("s", "10%")))
	wantScenarios(t, x, "base: S=3.3; S=3.135: S=3.135; S=3.465: S=3.465; s=2: s=2 S=3.3",
		"s is a whole number, so it was varied by 1, not by 0.3", "skipped 1 of 5 scenarios, which the model refuses; the first is s=4: s must be below S")

	x = experiment.New(levels())
	check(t, x.Vary("s", "4"))
	wantScenarios(t, x, "base: no parameters; s=7: s=7", "s=-1 was skipped: s takes a whole number, at least 0")
	wantError(t, x.Vary("s", "1"), experiment.ErrInvalid, "twice")
	wantError(t, x.Vary("rush_order", "1"), experiment.ErrInvalid, "only a number")
	wantError(t, x.Vary("S", "-5%"), experiment.ErrInvalid, "above 0")
	check(t, errors.Join(x.Vary("S", "5%"), x.Set("S", "0")))
	wantError(t, x.Validate(), experiment.ErrInvalid, "vary it by an amount")
	check(t, x.Set("S", "20", "30"))
	wantError(t, x.Validate(), experiment.ErrInvalid, "neither a sweep")
}

func withTable(t *testing.T, text string) (*experiment.Experiment, error) {
	path := filepath.Join(t.TempDir(), "plans.csv")
	write(t, path, text)
	x := experiment.New(levels())
	return x, x.ReadScenarios(t.Context(), path)
}

func TestTableOfScenarios(t *testing.T) {
	for _, text := range []string{
		"name,s,S,rush_order\nbase,,,\ncafé,5,1234.5,true\n",
		"\ufeffName;S;s;Rush order;Comment\r\nbase\r\n\r\ncafé;1.234,5;5,0;YES;the best\r\n",
		"```csv\nname,s,S,rush_order\nbase,,,\ncafé,5,1234.5,true\n```\n",
		"s\tS\tRUSH_ORDER\tname\n\t\t\tbase\n 5 \t1234.5\tTRUE\tcaf\xe9\n",
	} {
		x, err := withTable(t, text)
		check(t, errors.Join(err, x.Set("s", "1")))
		scenarios := run(t, x).Scenarios
		if len(scenarios) != 2 || scenarios[0].Params.String() != "s=1 S=10 rush_order=false" ||
			scenarios[1].Name != "café" || scenarios[1].Params.String() != "s=5 S=1234.5 rush_order=true" {
			t.Errorf("%q: got %+v", text, scenarios)
		}
	}
	x, err := withTable(t, "name,S,Owner\nlow,4,sales\n")
	check(t, err)
	wantScenarios(t, x, "low: S=4", `the table of scenarios: the column "Owner" is no parameter, and was passed over`)

	x, err = withTable(t, "name,S\nlow,4\nhigh,20\n")
	check(t, errors.Join(err, x.Sweep("s", "1:2")))
	wantScenarios(t, x, "low s=1: s=1 S=4; low s=2: s=2 S=4; high s=1: s=1 S=20; high s=2: s=2 S=20")
	check(t, x.Sweep("S", "5:6"))
	wantError(t, x.Validate(), experiment.ErrInvalid, `S is swept, and scenario "low" sets it too`)

	for text, want := range map[string]string{
		"name,size\na,1\n":                  `unknown parameter "size"; measure has s, S, rush_order`,
		"s,S\n1,2\n":                        "has a column name",
		"name,s\na,1\na,2\n":                `line 3: two scenarios are named "a"`,
		"name,s\na,1.5\n":                   "line 2: parameter s",
		"name,s\na,many\n":                  "plans.csv: line 2",
		"name,S\na,0:01:30\n":               "line 2: parameter S",
		"name;S\na;1,500\n":                 "one reading",
		"name,s\n,1\n":                      "line 2",
		"name,s\n":                          "plans.csv",
		"name,rush_order,Rush Order\na,,\n": "two columns",
	} {
		_, err := withTable(t, text)
		if wantError(t, err, nil, want); err != nil && strings.ContainsAny(err.Error(), "\x00") {
			t.Errorf("%q", err)
		}
	}
}

func TestBaselineAndConfidence(t *testing.T) {
	x := experiment.New(levels())
	check(t, errors.Join(x.Sweep("s", "1:2"), x.Sweep("S", "10", "20")))
	x.Replications, x.Confidence = 3, 0.99
	for _, x.Baseline = range []string{"2", "s=2 S=10", "S=10.0,s=2"} {
		summary := run(t, x)
		first := summary.Scenarios[0]
		if summary.Baseline != 2 || summary.Scenarios[2].Differences != nil || first.Differences["x"].Mean != 1 {
			t.Errorf("%s: got %+v", x.Baseline, summary)
		}
		// The values are 9, 10 and 11, and t is 9.9248 with 2 degrees of freedom.
		if e := first.Metrics["x"]; math.Abs(e.High-10-9.9248/math.Sqrt(3)) > 1e-4 || summary.Confidence != 0.99 {
			t.Errorf("got %+v", e)
		}
	}
	for baseline, want := range map[string]string{"s=2": "fits 2 scenarios", "4": "from 0 to 3", "base": "s=1 S=10; s=1 S=20"} {
		x.Baseline = baseline
		wantError(t, x.Validate(), experiment.ErrInvalid, want)
	}
}
