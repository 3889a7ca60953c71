package main

import (
	"io"
	"strings"
	"testing"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/experiment"
)

func run(t *testing.T, args ...string) (status int, stderr string) {
	var b strings.Builder
	status = cli.Run(t.Context(), newModel(&b), args, io.Discard, &b)
	return status, b.String()
}

func TestAdviceCanBeFollowed(t *testing.T) {
	for _, c := range []struct{ file, first, advice, setting string }{
		{file: "at,work\n1,2", advice: "time=NAME", setting: "time=at"},
		{file: "time,work\n1,2", first: "time=", advice: "time=NAME", setting: "time=time"},
		{file: "date,time,work\n2024-01-01,9:00,2\n2024-01-02,9:00,2", advice: "time=date+time"},
		{file: "time,work,work\n1,2,3", advice: "work=#3"},
		{file: "time work\n1 2", advice: "separator=space"},
		{file: "time;work\n1;1,234", advice: "decimal=comma"},
		{file: "time,work\n01/02/2024,1\n02/02/2024,1", advice: "dates=mdy"},
		{file: "time,work\n2024-01-01T12:00Z,1\n2024-01-01T13:01,1", advice: "zone=AREA/CITY", setting: "zone=Europe/Paris"},
		{file: "time,work\n23:59,1\n0:01,1", advice: "clock=forward"},
		{file: "time,work\n45246.5,1", advice: "unit=day"},
		{file: "time,work\n1,1:30", advice: "durations=m:ss"},
		{file: "time,work\ns,s\n1,1\nend", first: "skip=2", advice: "skip=2,4"},
		{file: "time,work\n1,1\n2,1", first: "max_rows=1", advice: "max_rows=N", setting: "max_rows=2"},
		{file: "time,work\n1,1", first: "max_bytes=5", advice: "max_bytes=N", setting: "max_bytes=50"},
	} {
		t.Run(c.advice, func(t *testing.T) {
			log := "log=" + writeLog(t, c.file)
			args := []string{"-set", log}
			if c.first != "" {
				args = append(args, "-set", c.first)
			}
			if status, stderr := run(t, args...); status != 1 || !strings.Contains(stderr, "-set "+c.advice) {
				t.Errorf("status %d and %q, want 1 and the advice -set %s", status, stderr, c.advice)
			}
			if c.setting == "" {
				c.setting = c.advice
			}
			if status, stderr := run(t, "-set", log, "-set", c.setting); status != 0 {
				t.Errorf("with %s: status %d and %q", c.setting, status, stderr)
			}
		})
	}
}

func TestLogIsReadOnce(t *testing.T) {
	status, stderr := run(t, "-set", "log="+writeLog(t, "time,work\n2,1\n1,1\n"), "-sweep", "servers=1,2,3", "-replications", "4", "-workers", "4")
	if status != 0 || strings.Count(stderr, "were sorted") != 1 {
		t.Errorf("status %d and %q, want the note of one reading", status, stderr)
	}
}

func TestBadLogIsReportedPlainly(t *testing.T) {
	path := writeLog(t, "time,work\n1,\n2,1\n")
	want := "replay: replication 0 of " + experiment.Scenario{{Name: "log", Value: path}}.String() + " failed: replay: " + path + `: line 2, column "work": the cell is empty; ` +
		"correct it, or leave it out with -set skip=2 (-set skip=bad leaves out all bad rows)\n"
	_, stderr := run(t, "-set", "log="+path)
	if got, command, _ := strings.Cut(stderr, "To run it alone:\n"); got != want || strings.Count(command, " -set ") != 1 {
		t.Errorf("got %q, want %q and a command that sets only the log", stderr, want)
	}
}
