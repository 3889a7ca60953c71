package trace_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

func TestColumnsStayAligned(t *testing.T) {
	note := func(time float64, process string) env.Record {
		return env.Record{Time: time, Kind: env.KindNote, Action: env.ActionNote, Process: process, Detail: "x"}
	}
	got := write(t, trace.Text, note(0, "a"), note(2.5, "銀行"), note(100.0/3, "e\u0301"), note(480, "a name that is rather long"), note(481, "b"))
	gap := strings.Repeat(" ", 28)
	want := []string{
		"  time       source                      process               action      detail",
		"     0       " + gap + "a                     note        x",
		"     2.5     " + gap + "銀行                  note        x",
		"    33.3333  " + gap + "e\u0301                     note        x",
		"   480       " + gap + "a name that is rather long  note        x",
		"   481       " + gap + "b                           note        x",
		"",
	}
	if diff := cmp.Diff(want, strings.Split(got, "\n")); diff != "" {
		t.Error(diff)
	}
}
