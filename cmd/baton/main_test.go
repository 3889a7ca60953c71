package main

import (
	"strings"
	"testing"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func baton(t *testing.T, args ...string) (stdout, stderr string, status int) {
	t.Helper()
	var out, errs strings.Builder
	status = run(t.Context(), args, &out, &errs)
	return out.String(), errs.String(), status
}

func contains(t *testing.T, text string, want ...string) {
	t.Helper()
	for _, part := range want {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func TestHelpAndUsage(t *testing.T) {
	for _, test := range []struct {
		args   string
		status int
		want   string
	}{
		{"", 2, "Commands:"},
		{"help", 0, "  fit "},
		{"help fit", 0, "Usage: baton fit [flags] FILE"},
		{"fit -h", 0, "-column"},
		{"fits", 2, `no command "fits"`},
		{"fit", 2, "it needs a FILE"},
		{"fit -column Talk time calls.csv", 2, "in quotes"},
		{"fit -colour x calls.csv", 2, "not defined: -colour"},
	} {
		stdout, stderr, status := baton(t, strings.Fields(test.args)...)
		if status != test.status || (stderr == "") != (status == 0) {
			t.Errorf("%q: status %d, with %q", test.args, status, stderr)
		}
		contains(t, stdout+stderr, test.want)
	}
}
