package replay

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log.csv")
	opts := withColumns(Options{})
	if _, err := ReadFile(path, opts); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	if err := os.WriteFile(path, []byte("Time,Work\n4,1\n5,x\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := ReadFile(path, opts)
	if diff := cmp.Diff(&Error{File: path, Line: 3, Column: "Work", Option: "skip"}, err, cmpopts.IgnoreUnexported(Error{})); diff != "" {
		t.Error(diff)
	}
	opts.Skip = "3"
	log, _ := ReadFile(path, opts)
	if diff := cmp.Diff(&Log{Times: list(0), Origin: 4, Values: map[string][]float64{"work": {1}}}, log); diff != "" {
		t.Error(diff)
	}
	opts.MaxBytes = 10
	_, err = ReadFile(path, opts)
	wantError(t, err, "limit of 10 bytes", "max_bytes")
}

// A cancelingReader ends its context as it gives its last byte, or after a megabyte.
type cancelingReader struct {
	io.Reader
	cancel func()
	count  int
}

func (r *cancelingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if r.count += n; err != nil || r.count > 1<<20 {
		r.cancel()
	}
	return n, err
}

func TestReadingStopsWithItsContext(t *testing.T) {
	for _, rows := range []io.Reader{&endless{text: "1,2\n"}, strings.NewReader("2,1\n1,1\n")} {
		ctx, cancel := context.WithCancel(t.Context())
		r := &cancelingReader{Reader: io.MultiReader(strings.NewReader("time,work\n"), rows), cancel: cancel}
		if _, err := ReadContext(ctx, r, withColumns(Options{})); !errors.Is(err, context.Canceled) || r.count > 2<<20 {
			t.Errorf("got %v after %d bytes", err, r.count)
		}
	}
}

// FuzzRead checks the promises of Log and Error, and that how the bytes arrive does not matter.
func FuzzRead(f *testing.F) {
	for i, seed := range []string{
		"time,work\n0,1.5\n2.25,\"1,200\"\n",
		"\ufeffsep=;\r\nTitle\r\n\r\nTime;Work\r\n01.02.2024 10:00;1,5\r\n13.02.2024 9:00;1.234\r\nTotal;3\r\n",
		"\xff\xfet\x00i\x00m\x00e\x00\t\x00w\x00o\x00r\x00k\x00\n\x001\x00\t\x002\x00",
		"date,time,work,note\r2024-10-27,02:30,0:01:30,\"a\rb\"\r2024-10-27,2:10 am,1:30,caf\xe9",
		timesFile("Sat Dec 16 2023 19:17:03 GMT+0100 (CET)", "[16/Dec/2023:13:17:03 -0500]", "20231216T181703.5Z"),
		timesFile("23:59:59,5", "00:00:01", "12 p.m."),
		timesFile("45246.5", "-1,001", "1e-3", "20231116"),
		"1;2\n3;4\n",
		zipped("time|work\n1|2\n"),
	} {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(i+1))
	}
	variety := []Options{
		{}, {Skip: "bad"}, {Decimal: "comma", Dates: "ymd"}, {Separator: "space", Unit: "day"},
		{Time: "date+time", Zone: "Europe/Paris", Clock: "nearest", Durations: "m:ss"}, {Zone: "America/New_York", Skip: "bad,1"},
		{Clock: "forward"}, {Unit: "ns"}, {Time: "#1", Values: []Column{{Name: "work", Header: "#2"}}}, {Values: []Column{{Name: "work", Header: "#1"}}},
	}
	f.Fuzz(func(t *testing.T, file string, choice uint8) {
		opts := withColumns(variety[int(choice)%len(variety)])
		log, err := Read(strings.NewReader(file), opts)
		if err != nil {
			if e, ok := errors.AsType[*Error](err); !ok || log != nil || !strings.Contains(e.Error(), e.Option) || strings.ContainsAny(e.Error(), "\x1b\n") {
				t.Fatalf("bad error %q", err)
			}
			return
		}
		work := log.Values["work"]
		if len(work) == 0 || opts.Time != "" && (len(log.Times) != len(work) || log.Times[0] != 0 || !slices.IsSorted(log.Times)) {
			t.Fatalf("bad log %+v", log)
		}
		for _, x := range slices.Concat(log.Times, work) {
			if x < 0 || math.IsNaN(x) || math.IsInf(x, 0) {
				t.Fatalf("the log holds %v", x)
			}
		}
		again, err := Read(iotest.OneByteReader(strings.NewReader(file)), opts)
		if err != nil || !cmp.Equal(log.Times, again.Times) || !cmp.Equal(log.Values, again.Values) {
			t.Fatalf("byte by byte: %+v, %v; at once: %+v", again, err, log)
		}
	})
}
