package main

import (
	"encoding/json"
	"io"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/experiment"
)

func run(t *testing.T, args ...string) (status int, stderr string) {
	var b strings.Builder
	status = cli.Run(t.Context(), newModel(), args, io.Discard, &b)
	return status, b.String()
}

// sets makes flags of settings that spaces separate.
func sets(settings string) (args []string) {
	for setting := range strings.FieldsSeq(settings) {
		args = append(args, "-set", setting)
	}
	return args
}

func TestWaitsAndNotes(t *testing.T) {
	const (
		visits = "time,start,end\n09:00:00,09:00:00,09:04:00\n09:01:00,09:04:00,09:06:00\n09:10:00,09:10:00,09:11:00"
		gaps   = "interarrival,work\n5,4\n2,4\n7,4\n3,4"
	)
	book := excelize.NewFile()
	for i, row := range [][]any{{"time", "work"}, {0, 10}, {4, 10}} {
		if err := book.SetSheetRow("Sheet1", "A"+strconv.Itoa(i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	workbook, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		file, settings string
		wait           float64
		note           string
	}{
		{visits, "work=end-start", 60, ""},
		{visits, "work=end", 32460, "-set work=end-START"},
		{"time,work (min)\n09:00,10\n09:05,10\n09:10,10", "", 300, "converted from min"},
		{"time,work\n0,10\n5,10\n10,10", "unit=min", 0, "-set work_unit=min"},
		{"time,work\n0,10\n5,10\n10,10", "unit=min work_unit=min", 300, ""},
		{gaps, "time=interarrival", 3.75, "-set gaps=true"},
		{gaps, "time=interarrival gaps=true", 0.75, ""},
		{"time,work,class\n0,10,a\n1,10,b\n4,10,a", "where=class=a", 3, "keeps 2 of 3"},
		{`{"time":0,"work":10}` + "\n" + `{"time":4,"work":10}`, "", 3, ""},
		{workbook.String(), "sheet=Sheet1", 3, ""},
	} {
		var stdout, stderr strings.Builder
		cli.Run(t.Context(), newModel(), append(sets(c.settings), "-set", "servers=1", "-set", "log="+writeLog(t, c.file), "-format", "json"), &stdout, &stderr)
		var summary experiment.Summary
		if err := json.Unmarshal([]byte(stdout.String()), &summary); err != nil {
			t.Fatalf("%s: %v, %s", c.settings, err, &stderr)
		}
		wait, notes := summary.Scenarios[0].Metrics["wait"].Mean, strings.Join(summary.Notes, "\n")
		if wait != c.wait || !strings.Contains(notes, c.note) || !strings.Contains(stderr.String(), c.note) || c.note == "" && notes != "" {
			t.Errorf("%q: the wait is %v with the notes %q, want %v and %q", c.settings, wait, notes, c.wait, c.note)
		}
	}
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
		{file: "date,time,work\n2024-01-01,9,2", first: "time=date+time", advice: "unit=h", setting: "time=date+time unit=h"},
		{file: "time,work\n1,\n2,\n3,\n4,1", advice: "where=work!="},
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
			if status, stderr := run(t, append(sets(c.setting), "-set", log)...); status != 0 {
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
	want := "replay: " + path + `: line 2, column "work": the cell is empty; ` +
		"correct it, or leave it out with -set skip=2 (-set skip=bad leaves out all bad rows)\n"
	if _, stderr := run(t, "-set", "log="+path); stderr != want {
		t.Errorf("got %q, want %q", stderr, want)
	}
}

// The fixture is from before the model had its AddedParams. Never change it.
func TestOlderResultsMergeAndResume(t *testing.T) {
	old, err := os.ReadFile("testdata/results-v1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	path := writeLog(t, string(old))
	for _, args := range [][]string{
		{"-merge", path, "-trace", "-"}, // a trace runs a replication again, and compares its result
		{"-sweep", "servers=2,3", "-replications", "2", "-out", path},
		{"-merge", path, "-replications", "2"},
	} {
		if status, stderr := run(t, args...); status != 0 {
			t.Errorf("%q: %s", args, stderr)
		}
	}
}
