package cli_test

import (
	"strings"
	"testing"
)

func TestReportShowsTwoScenarios(t *testing.T) {
	h := newHarbor(t)
	const sweep = "-sweep berths=1,2,3 -replications 2 -report r.html "
	plain, _ := h.run(0, sweep)
	for args, want := range map[string][]string{
		"":                                  {"berths=1", "berths=2"},
		"-show berths=3":                    {"berths=3"},
		"-show 2 -show berths=1":            {"berths=3", "berths=1"},
		"-minimize wait":                    {"berths=3", "berths=1"},
		"-minimize wait -show 1 -show best": {"berths=2", "berths=3"},
	} {
		stdout, _ := h.run(0, sweep+args)
		page := h.read("r.html")
		runs := strings.Split(page, `{"name":"`)[1:]
		for i, name := range want {
			if len(runs) != len(want) || !strings.HasPrefix(runs[i], name) {
				t.Errorf("%s: run %d of %d is not %s", args, i, len(runs), name)
			}
		}
		wantIn(t, page, "The first replication of "+want[0])
		if !strings.Contains(args, "-minimize") && stdout != plain {
			t.Errorf("%s changed the summary:\n%s", args, stdout)
		}
	}
}

func TestShowPicksTheTraceAndKeepsThatOfAFailure(t *testing.T) {
	h := newHarbor(t)
	h.run(0, "-set berths=2 -trace alone.txt")
	h.run(0, "-sweep berths=1,2 -show berths=2 -trace shown.txt")
	if h.read("alone.txt") != h.read("shown.txt") {
		t.Error("the trace is not that of berths=2")
	}
	h.run(1, "-sweep trouble=none,late -show trouble=late -show-replication 3 -trace t.txt -report r.html")
	wantIn(t, h.read("t.txt"), "sunk")
	wantIn(t, h.read("r.html"), "Replication 3 of trouble=late.", "There are no results")
}

func TestWrongShowFlags(t *testing.T) {
	h := newHarbor(t)
	for args, want := range map[string]string{
		"-show 0":                                "none of which is given",
		"-show-replication 1":                    "none of which is given",
		"-trace - -show 0 -show 0":               "second -show",
		"-report r.html -show 0 -show 0 -show 0": "can be given twice",
		"-report r.html -show berths=9":          "there is no scenario",
		"-report r.html -show best":              "needs -minimize",
		"-report r.html -show-replication -1":    "not negative",
	} {
		_, stderr := h.run(2, args)
		if wantIn(t, stderr, want); h.runs.Load() != 0 {
			t.Errorf("%s: the model ran", args)
		}
	}
}
