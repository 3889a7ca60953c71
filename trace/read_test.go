package trace_test

import (
	"errors"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

const (
	header = `{"format":"baton-trace","version":1}` + "\n"
	record = `{"time":1,"kind":"note","action":"note"}` + "\n"
)

func TestReadGivesBackWhatWasWritten(t *testing.T) {
	want := append(records(t), env.Record{
		Time: 0.1 + math.Pi, Kind: "own", Process: "<\n\u009b\u202e銀>", Entry: math.MinInt64, Priority: math.MaxInt,
		Due: math.MaxFloat64, Amount: math.SmallestNonzeroFloat64, Level: math.Inf(-1), Queued: math.NaN(),
	})
	got, err := readAll(write(t, trace.JSONLines, want...))
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs()); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestReadToleratesAnEditorAndNewFields(t *testing.T) {
	got, err := readAll("\ufeff" + strings.ReplaceAll(header+"\n"+record, "\n", "\r\n") + `{"kind":"note","later":1}`)
	if len(got) != 2 || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestReadNamesWhatIsWrong(t *testing.T) {
	for _, c := range []struct {
		text, want string
		good       int
	}{
		{"", "it is empty", 0},
		{"version,time\n", "line 1: this is not the header", 0},
		{record, "line 1: this is not the header", 0},
		{strings.Replace(header, "1", "2", 1), "has version 2", 0},
		{header + record + record[:20], "line 3: unexpected end", 1},
		{header + record + header, "line 3: this is not a record", 1},
		{header + `{"time":"soon"}`, "is not a number", 0},
		{header + strings.Repeat("x", 17<<20), "line 2 is longer than the 16 MiB", 0},
	} {
		if got, err := readAll(c.text); len(got) != c.good || err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: %d records and %v, want %d and %q", c.text, len(got), err, c.good, c.want)
		}
	}
}

func TestReadPassesOnTheReadersError(t *testing.T) {
	broken := errors.New("bad sector")
	var last error
	for _, last = range trace.Read(io.MultiReader(strings.NewReader(header+record[:9]), iotest.ErrReader(broken))) {
		t.Log(last)
	}
	if !errors.Is(last, broken) {
		t.Errorf("got %v", last)
	}
}

func TestReadCanBeLeftEarly(t *testing.T) {
	for _, err := range trace.Read(strings.NewReader(header + record + "torn")) {
		if err != nil {
			t.Error(err)
		}
		break
	}
}
