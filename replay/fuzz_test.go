package replay

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// FuzzRead checks the promises of Log and Error, and that how the bytes arrive does not matter.
func FuzzRead(f *testing.F) {
	auto := func(header string) []Column { return []Column{{Name: "work", Header: header, Unit: autoUnit}} }
	seeds := []struct {
		file string
		opts Options
	}{
		{"time,work\n0,1.5\n2.25,\"1,200\"\n", Options{}},
		{"\ufeffsep=;\r\nTitle\r\n\r\nTime;Work\r\n01.02.2024 10:00;1,5\r\n13.02.2024 9:00;1.234\r\nTotal;3\r\n", Options{Skip: "bad"}},
		{"\xff\xfet\x00i\x00m\x00e\x00\t\x00w\x00o\x00r\x00k\x00\n\x001\x00\t\x002\x00", Options{Decimal: "comma", Dates: "ymd"}},
		{"# time work\n1.5 2\n; lunch\n2 3\n", Options{Separator: "space", Unit: "day"}},
		{"date,time,work,note\r2024-10-27,02:30,0:01:30,\"a\rb\"\r2024-10-27,2:10 am,1:30,caf\xe9", Options{Time: "date+time", Zone: "Europe/Paris", Clock: "nearest", Durations: "m:ss"}},
		{timesFile("Sat Dec 16 2023 19:17:03 GMT+0100 (CET)", "[16/Dec/2023:13:17:03 -0500]", "20231216T181703.5Z"), Options{Zone: "America/New_York", Skip: "bad,9"}},
		{timesFile("23:59:59,5", "00:00:01", "12 p.m."), Options{Clock: "forward"}},
		{timesFile("45246.5", "-1,001", "1e-3", "20231116"), Options{Unit: "ns"}},
		{"1;2\n3;4\n", Options{Time: "#1", Values: auto("#2")}},
		{zipped("time|work\n1|2\n"), Options{Values: auto("#1")}},
		{"date;time;work (min)\n17092023;855;1-02:00:00\n1102023;1005;4\n", Options{Time: "date+time", Dates: "dmy", Values: auto("work")}},
		{"date,time,work\n45277,0.40,PT1M30S\n45278,0.75,0 days 00:01:30\n", Options{Time: "date+time"}},
		{"time,start,end\n01/02/2024 9:00,01/02/2024 9:00,02/02/2024 9:00\n13/02/2024,13/02/2024,13/02/2024 0:01\n", Options{Time: "time", Values: auto("end-start"), Skip: "bad"}},
		{"start;end\n1,250;2\n1,5;\n", Options{Values: []Column{{Name: "work", Header: "end-start", Optional: true}}}},
		{"time,start,end\n2358,2358,3\n", Options{Time: "time", Values: auto("end-start"), Unit: "hhmm"}},
		{"time (ms),work,class\n,1,a\n2,1m30s,b\n1.5,x,a\n3,4,a\n", Options{Time: "time", Gaps: true, Where: "class=a", Skip: "bad", Values: auto("work")}},
		{timesFile("00:10.5", "75:00", "1:20:00"), Options{Unit: "m:ss"}},
		{`{"time":"2024-01-01T09:00:00Z","work":2,"of":{"class":"\u00e9"}}` + "\n" + `{"work":"1s","time":"2024-01-01T08:00:00+01:00"}`,
			Options{Time: "time", Values: []Column{{Name: "work"}, {Name: "class", Header: "of.class", Text: true, Optional: true}}}},
	}
	for i, seed := range seeds {
		f.Add(seed.file, uint8(0))
		f.Add(seed.file, uint8(i))
	}
	f.Fuzz(func(t *testing.T, file string, choice uint8) {
		opts := withColumns(seeds[int(choice)%len(seeds)].opts)
		log, err := Read(strings.NewReader(file), opts)
		if err != nil {
			if e, ok := errors.AsType[*Error](err); !ok || log != nil || !strings.Contains(e.Error(), e.Option) || strings.ContainsAny(e.Error(), "\x1b\n") {
				t.Fatalf("bad error %q", err)
			}
			return
		}
		checkLog(t, log, opts)
		again, err := Read(iotest.OneByteReader(strings.NewReader(file)), opts)
		if err != nil || !cmp.Equal(log, again, cmpopts.EquateNaNs()) {
			t.Fatalf("byte by byte: %+v, %v; at once: %+v", again, err, log)
		}
	})
}

func checkLog(t *testing.T, log *Log, opts Options) {
	work := log.Values["work"]
	rows := len(work)
	if opts.Values[0].Optional {
		work = slices.DeleteFunc(slices.Clone(work), math.IsNaN)
	}
	if rows == 0 || len(log.Times)+len(log.Lines) != rows || log.Wall != nil && len(log.Wall) != rows ||
		log.Text != nil && len(log.Text["class"]) != rows || opts.Time != "" && (log.Times[0] != 0 || !slices.IsSorted(log.Times)) {
		t.Fatalf("bad log %+v", log)
	}
	for _, x := range slices.Concat(log.Times, work) {
		if x < 0 || math.IsNaN(x) || math.IsInf(x, 0) {
			t.Fatalf("the log holds %v", x)
		}
	}
	if notes := strings.Join(log.Notes, " "); strings.ContainsAny(notes, "\x1b\n") {
		t.Fatalf("bad notes %q", notes)
	}
}

// FuzzCell reaches the parsers of cells and options without a table around them.
func FuzzCell(f *testing.F) {
	for _, seed := range []string{
		"-1.234,5e3", "1-02:00:00", "-1 days +23:59:00", "P1DT2H3.5S", "1h 30m", "85500.5", "17092023", "talkTime (ms)",
		"Sat, 16 Dec 2023 6:17:03 PM +01:00", "a!=1|2,b=", "2,40-45,900-,bad", "date+end-date+start",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		if n, ok := parseNumber(cell, 0); ok {
			if x, fits := parseExact(n.text); fits && (x.parts < 0 || x.parts >= wholeParts) {
				t.Fatalf("the number is %v", x)
			}
			for _, unit := range []string{"hhmm", "hhmmss", "day", "ns", "h"} {
				c, ok := numberAsClock(cell, unit)
				if again, _, _ := cutClock(c.String(), ':'); ok && c.hours < 1e6 && again.sinceMidnight() != c.sinceMidnight() {
					t.Fatalf("under %s it is %v, which reads as %v", unit, c, again)
				}
			}
		}
		if length, _, ok := parseDuration(cell, "m:ss"); ok && (math.Abs(length.float(0)) > 8*maxDuration || length.parts < 0 || length.parts >= wholeParts) {
			t.Fatalf("the duration is %v", length)
		}
		if s, ok := parseStamp(cell); ok && !s.valid() {
			t.Fatalf("the time is %+v", s)
		}
		if len(cell) < 100 { // An option is typed by hand.
			_, err := Read(strings.NewReader("a,b\n1,2\n"), Options{Time: cell, Values: []Column{{Name: "b", Header: cell, Unit: autoUnit}}})
			_, other := Read(strings.NewReader("a,b\n1,2\n"), Options{Time: "a", Where: cell})
			_, third := Read(strings.NewReader("a,b\n1,2\n"), Options{Time: "a", Skip: cell})
			if err := errors.Join(err, other, third); err != nil && strings.Contains(err.Error(), "\x1b") {
				t.Fatalf("bad error %q", err)
			}
		}
	})
}
