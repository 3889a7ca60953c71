package trace_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

func TestBothEnginesWriteTheSame(t *testing.T) {
	for _, format := range formats() {
		var channels, coroutines strings.Builder
		observe(t, env.Channels, trace.NewWriter(&channels, format, trace.Filter{}).Observe)
		observe(t, env.Coroutines, trace.NewWriter(&coroutines, format, trace.Filter{}).Observe)
		if diff := cmp.Diff(channels.String(), coroutines.String()); diff != "" {
			t.Errorf("format %d (-channels +coroutines):\n%s", format, diff)
		}
		if got, want := strings.Count(channels.String(), "\n"), len(records(t))+1; got != want {
			t.Errorf("format %d has %d lines, want a header and one for each record: %d", format, got, want)
		}
	}
}

func TestNamesCannotBreakLinesOrDriveATerminal(t *testing.T) {
	const name = "a\r\nb\x1b[2J\u009b\x7f\u2028\u202e\x9b"
	r := env.Record{Kind: name, Action: name, Process: name, Object: name, Detail: name, File: name, Status: name}
	for _, format := range formats() {
		got := write(t, format, r)
		rest := strings.Replace(got, "\n", "", 2)
		if strings.ContainsFunc(rest, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsPrint(r) }) {
			t.Errorf("format %d wrote %q", format, got)
		}
	}
}

// flakyWriter fails at one call, and works again afterwards.
type flakyWriter struct {
	calls, failAt int
	err           error
}

func (w *flakyWriter) Write(p []byte) (int, error) {
	if w.calls++; w.calls == w.failAt {
		return len(p) / 2, w.err
	}
	return len(p), nil
}

func TestWriteErrorIsReportedAndEndsTheTrace(t *testing.T) {
	full := errors.New("disk full")
	for _, format := range formats() {
		for _, c := range []struct {
			failAt     int
			fail, want error
		}{{1, full, full}, {7, full, full}, {7, nil, io.ErrShortWrite}} {
			out := &flakyWriter{failAt: c.failAt, err: c.fail}
			w := trace.NewWriter(out, format, trace.Filter{})
			observe(t, env.Channels, w.Observe)
			if !errors.Is(w.Err(), c.want) || out.calls != c.failAt {
				t.Errorf("format %d: %v after %d writes, want %v after %d", format, w.Err(), out.calls, c.want, c.failAt)
			}
		}
	}
}

func TestMisuseIsAnError(t *testing.T) {
	for want, w := range map[string]*trace.Writer{
		"no trace format 9": trace.NewWriter(io.Discard, 9, trace.Filter{}),
		"not nil":           trace.NewWriter(nil, trace.Text, trace.Filter{}),
	} {
		w.Observe(env.Record{})
		if w.Err() == nil || !strings.Contains(w.Err().Error(), want) {
			t.Errorf("Err = %v, want %q", w.Err(), want)
		}
	}
}
