package trace_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

func TestDescribeARun(t *testing.T) {
	var lines []string
	for _, r := range records(t) {
		lines = append(lines, fmt.Sprint(r.Time, " ", r.Process, " ", r.Action, " ", trace.Describe(r)))
	}
	for _, want := range []string{
		"0  create container oil (4/10 inside)",
		"0  create state open = false",
		"0 rush.0 activate due at 1 (+1)",
		"0  schedule callback for 0.25 (+0.25)",
		"0 job.0 grant 1 of lathe (1/1 in use)",
		"0 job.0 honor due now",
		"0 job.1 wait for 1 of lathe, at most until 1.5 (+1.5)",
		"0 job.1 enqueue at lathe (1/1 in use, 1 waiting)",
		"0 job.0 hold until 2 (+2)",
		"0.25  set open = true (1 waiting)",
		"0.25 packer.0 enqueue at shelf to get (0 inside, 1 waiting)",
		"1 job.0 enqueue at lathe, evicted (0/1 in use, 2 waiting)",
		"1.5 job.1 abort timed out, due now",
		"3 rush.0 get 2.5 from oil (1.5/10 inside)",
		"3 rush.0 put axle into shelf (0 inside, 1 waiting)",
		"3 packer.0 note packed the axle",
		"3 packer.0 send bell for 4 (+1)",
	} {
		if !slices.Contains(lines, want) {
			t.Errorf("no line %q", want)
		}
	}
	if t.Failed() {
		t.Log(write(t, trace.Text, records(t)...))
	}
}

func TestDescribeRareRecords(t *testing.T) {
	for want, r := range map[string]env.Record{
		"for ever":                 {Kind: env.KindProcess, Action: env.ActionHold, Status: "scheduled"},
		"until 2 (+2), priority 3": {Kind: env.KindProcess, Action: env.ActionHold, Status: "scheduled", Entry: 1, Due: 2, Priority: 3},
		"requesting until 2 (+2)":  {Kind: env.KindProcess, Action: env.ActionResume, Status: "requesting", Entry: 1, Due: 2},
		"gate: 3 of 4":             {Kind: "barrier", Action: "arrive", Object: "gate", Detail: "3 of 4"},

		"throw for 0 (+0), ahead of all others": {Kind: env.KindCallback, Action: env.ActionSchedule, Object: "throw", Priority: math.MinInt},
	} {
		if got := trace.Describe(r); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
