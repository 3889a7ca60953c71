package manual

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestPatch(t *testing.T) {
	const source = "a\nb\n\nc\nb\n"
	for _, c := range []struct{ diff, want, problem string }{
		{diff: "-a\n+x\n", want: "x\nb\n\nc\nb\n"},
		{diff: " b\n\n+x\n@@\n c\n-b\n", want: "a\nb\n\nx\nc\n"},
		{diff: "-b\n", problem: "more than once"},
		{diff: "+x\n", problem: "more than once"},
		{diff: "-d\n", problem: "does not have"},
		{diff: "a\n", problem: "must begin with"},
	} {
		got, err := patch(source, c.diff)
		if got != c.want || (err == nil) != (c.problem == "") || err != nil && !strings.Contains(err.Error(), c.problem) {
			t.Errorf("%q gives %q, %v; want %q, %s", c.diff, got, err, c.want, c.problem)
		}
	}
}

func TestCommands(t *testing.T) {
	b := Block{Language: "console"}
	b.Text = "$ go run . -require 'a <= 1'\none\n\n$ go run ./other\ntwo\n$ go run .\nthree\n"
	want := []Command{{[]string{"-require", "a <= 1"}, "one\n\n"}, {[]string{}, "three\n"}}
	if diff := cmp.Diff(want, b.Commands(".")); diff != "" {
		t.Error(diff)
	}
}
