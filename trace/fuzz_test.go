package trace_test

import (
	"bytes"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

// FuzzRead checks that an error is harmless to a terminal and ends the records,
// and that the records before it can be written in every format and read back.
func FuzzRead(f *testing.F) {
	fixture, err := os.ReadFile("testdata/version1.jsonl")
	if err != nil {
		f.Fatal(err)
	}
	header, rest, _ := strings.Cut(string(fixture), "\n")
	for line := range strings.Lines(rest) {
		f.Add(header + "\n" + line)
	}
	f.Add("\ufeff" + header + "\r\n\r\n" + `{"kind":"x","time":"-inf","due":"nan","detail":"\u001b[2J\ud800","line":-1}` + "\n{")
	all := trace.Filter{From: math.Inf(-1)}
	f.Fuzz(func(t *testing.T, file string) {
		var records []env.Record
		var failure error
		for r, err := range trace.Read(strings.NewReader(file)) {
			if failure != nil {
				t.Fatalf("the records go on after %v", failure)
			}
			if failure = err; err == nil && all.Match(r) {
				records = append(records, r)
			} else if err != nil && strings.Contains(err.Error(), "\x1b") {
				t.Fatalf("bad error %q", err)
			}
		}
		var written bytes.Buffer
		for _, format := range []trace.Format{trace.Text, trace.CSV, trace.JSONLines} {
			written.Reset()
			w := trace.NewWriter(&written, format, all)
			for _, r := range records {
				w.Observe(r)
			}
			if err := w.Err(); err != nil {
				t.Fatal(err)
			}
		}
		var again []env.Record
		for r, err := range trace.Read(&written) {
			if err != nil {
				t.Fatal(err)
			}
			again = append(again, r)
		}
		if diff := cmp.Diff(records, again, cmpopts.EquateNaNs()); diff != "" {
			t.Fatalf("written and read again (-before +after):\n%s", diff)
		}
	})
}
