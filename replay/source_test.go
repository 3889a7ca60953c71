package replay

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func zipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return b.String()
}

func TestEncodings(t *testing.T) {
	const text = "time;Durée;who\r\n5;1\u00a0200,5;Zoë\r\n7;3;€\r\n"
	var trials []trial
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":            unicode.UTF8,
		"UTF-8 with mark":  unicode.UTF8BOM,
		"UTF-16LE":         unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":         unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE no mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE no mark": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":         utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":         utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":     charmap.Windows1252,
	} {
		file, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		opts := Options{Time: "time", Values: []Column{{Name: "work", Header: "DURE\u0301E"}}}
		trials = append(trials,
			trial{name: name, file: file, opts: opts, times: list(0, 2), work: list(1200.5, 3)},
			trial{name: name + " in gzip", file: zipped(file), opts: opts, times: list(0, 2), work: list(1200.5, 3)})
	}
	runTrials(t, trials)
}

func TestContainers(t *testing.T) {
	whole := zipped(timesFile("1", "2"))
	runTrials(t, []trial{
		{name: "two gzip members", file: whole + zipped("4\t1\n"), times: list(0, 1, 3)},
		{name: "wrong checksum", file: whole[:len(whole)-8] + "12345678", err: "gzip data cannot be read"},
		{name: "gzip twice", file: zipped(whole), err: "gzip inside gzip"},
		{name: "workbook", file: "PK\x03\x04\x14\x00", err: "save it as CSV"},
	})
	for n := 2; n < len(whole); n++ {
		_, err := Read(strings.NewReader(whole[:n]), withColumns(Options{}))
		wantError(t, err, "gzip data is cut short", "")
	}
}

// endless repeats its text for ever.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.text[(e.read+i)%len(e.text)]
	}
	e.read += len(p)
	return len(p), nil
}

func TestEndlessInputIsRefusedEarly(t *testing.T) {
	const header = "time,work\n"
	for _, c := range []struct {
		name, start, repeat string
		opts                Options
		err, option         string
	}{
		{"line", "", "x", Options{}, "line 1: the line is longer than the limit of 1 MiB", ""},
		{"row", header, "1,", Options{}, "line 2: the line is longer", ""},
		{"quote", header + `1,"`, "2,3\n", Options{}, "line 2: a quote is not closed", "skip"},
		{"titles", "", "a,b\n", Options{}, `no column "time" or "work"`, "time"},
		{"empty lines", "", "\n", Options{}, "no header is within the limit", ""},
		{"empty rows", header, "\n", Options{}, "more empty rows", ""},
		{"rows", header, "1,2\n", Options{MaxRows: 100}, "line 102: there are more rows than the limit of 100", "max_rows"},
		{"bad rows", header, "x,2\n", Options{MaxRows: 100, Skip: "bad"}, "limit of 100", "max_rows"},
		{"bytes", header, "1,2\n", Options{MaxBytes: 9000}, "limit of 9000 bytes", "max_bytes"},
		{"empty gzip members", "", zipped(""), Options{MaxBytes: 9000}, "limit of 9000 bytes", "max_bytes"},
		{"gzip bomb", zipped("time,work,pad\n"), zipped("1,2," + strings.Repeat("x", 500_000) + "\n"), Options{}, "decompression bomb", "max_bytes"},
	} {
		t.Run(c.name, func(t *testing.T) {
			rest := &endless{text: c.repeat}
			_, err := Read(io.MultiReader(strings.NewReader(c.start), rest), withColumns(c.opts))
			wantError(t, err, c.err, c.option)
			if rest.read > 3<<20 {
				t.Errorf("read %d bytes first", rest.read)
			}
		})
	}
}

func TestMaxBytesLiftsTheExpansionLimit(t *testing.T) {
	file := zipped("time,work,pad\n") + strings.Repeat(zipped("1,2,"+strings.Repeat("x", 1_000_000)+"\n"), 9)
	runTrials(t, []trial{{file: file, opts: Options{MaxBytes: 1 << 30}, note: "the same time"}})
}

func TestReadErrorIsNotBlamedOnTheRow(t *testing.T) {
	broken := errors.New("disk failure")
	_, err := Read(io.MultiReader(strings.NewReader("time,work\n1,2\n3"), iotest.ErrReader(broken)), withColumns(Options{}))
	if !errors.Is(err, broken) {
		t.Errorf("got %v, want %v", err, broken)
	}
}
