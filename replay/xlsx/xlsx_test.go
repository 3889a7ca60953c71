package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/replay"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// shown is a cell with a format: the number of a built-in one, or a code.
type shown struct{ value, format any }

type sheet struct {
	name string
	rows [][]any
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func build(t testing.TB, change func(*excelize.File) error, sheets ...sheet) []byte {
	file := excelize.NewFile()
	defer file.Close()
	check(t, file.SetSheetName("Sheet1", sheets[0].name))
	for _, s := range sheets {
		_, err := file.NewSheet(s.name)
		check(t, err)
		for row, cells := range s.rows {
			for column, cell := range cells {
				at := string(rune('A'+column)) + strconv.Itoa(row+1)
				c, formatted := cell.(shown)
				if !formatted {
					check(t, file.SetCellValue(s.name, at, cell))
					continue
				}
				var style excelize.Style
				if code, ok := c.format.(string); ok {
					style.CustomNumFmt = &code
				}
				style.NumFmt, _ = c.format.(int)
				id, err := file.NewStyle(&style)
				check(t, errors.Join(err, file.SetCellValue(s.name, at, c.value), file.SetCellStyle(s.name, at, at, id)))
			}
		}
	}
	if change != nil {
		check(t, change(file))
	}
	data, err := file.WriteToBuffer()
	check(t, err)
	return data.Bytes()
}

// repack rewrites the parts of a workbook.
func repack(t testing.TB, book []byte, edit func(name, text string) string) []byte {
	in, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	check(t, err)
	var data bytes.Buffer
	out := zip.NewWriter(&data)
	for _, part := range in.File {
		r, err := part.Open()
		check(t, err)
		text, err := io.ReadAll(r)
		check(t, err)
		w, err := out.Create(part.Name)
		check(t, err)
		_, err = io.WriteString(w, edit(part.Name, string(text)))
		check(t, err)
	}
	check(t, out.Close())
	return data.Bytes()
}

func options() replay.Options {
	return replay.Options{Time: "time", Values: []replay.Column{{Name: "work"}}}
}

func calls(rows ...[]any) sheet {
	return sheet{"Calls", append([][]any{{"time", "work", "who"}}, rows...)}
}

func TestCellsGiveWhatTheyHold(t *testing.T) {
	start := time.Date(2024, time.February, 1, 9, 0, 0, 0, time.UTC)
	book := build(t, nil, calls(
		[]any{shown{start, 14}, shown{1234.5678, "#,##0 \"days\""}, "a,\n\"b\""},
		[]any{shown{start.Add(1500 * time.Millisecond), "dd/mm/yy"}, shown{90.0 / 86400, 45}},
		nil,
		[]any{shown{45323 + 2.0/3, "h:mm"}, shown{1.5, "[h]:mm"}, nil, "a remark beside the table"},
		[]any{shown{"2024-02-02", 14}, shown{1.234, "[Red]0.0"}},
		[]any{shown{45325, 14}, shown{1e-3 / 86400, "mm:ss.000"}},
	))
	log, err := Read(t.Context(), bytes.NewReader(book), "", options())
	check(t, err)
	want := []any{[]float64{0, 1.5, 7 * 3600, 15 * 3600, 39 * 3600}, []float64{1234.5678, 90, 36 * 3600, 1.234, 0.001}, float64(start.Unix()), []string(nil)}
	if diff := cmp.Diff(want, []any{log.Times, log.Values["work"], log.Origin, log.Notes}); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestDatesFrom1904(t *testing.T) {
	book := build(t, func(f *excelize.File) error {
		return f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)})
	}, calls([]any{shown{43861.5, 22}, 1}))
	log, err := Read(t.Context(), bytes.NewReader(book), "", options())
	check(t, err)
	if got := time.Unix(int64(log.Origin), 0).UTC().Format(time.DateTime); got != "2024-02-01 12:00:00" {
		t.Errorf("the first arrival is at %s", got)
	}
}

func TestChoiceOfSheet(t *testing.T) {
	named := func(name string, work any) sheet { return sheet{name, calls([]any{0, work}).rows} }
	path := filepath.Join(t.TempDir(), "book")
	check(t, os.WriteFile(path, build(t, func(f *excelize.File) error {
		return errors.Join(f.SetSheetVisible("Old", false), f.SetRowVisible("May", 2, false))
	}, sheet{"About", [][]any{{"Our calls"}}}, named("Old", 1), sheet{name: "Empty"}, named("April", 2), named("May", 3), named("June", "x")), 0o600))
	for _, c := range []struct {
		sheet string
		work  float64
		says  string
	}{
		{"", 2, `book, sheet "April": this is the first of the sheets "About", "April", "May", "June" that has the columns`},
		{"may", 3, "hidden rows were read too"},
		{"#2", 1, ""},
		{"June", 0, `book, sheet "June": line 2, column "work"`},
		{"About", 0, `no column "time"`},
		{"July", 0, `book: there is no sheet "July" among "About", "Old"`},
	} {
		var work float64
		var says string
		if log, err := ReadFile(t.Context(), path, c.sheet, options()); err != nil {
			says = err.Error()
		} else {
			work, says = log.Values["work"][0], strings.Join(log.Notes, "\n")
		}
		if work != c.work || !strings.Contains(says, c.says) || c.says == "" && says != "" {
			t.Errorf("sheet %q gives %v and %q, want %v and %q", c.sheet, work, says, c.work, c.says)
		}
	}
}

func TestTextIsPassedOn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log.xlsx")
	check(t, os.WriteFile(path, []byte("time,work\n1,2\n"), 0o600))
	if log, err := ReadFile(t.Context(), path, "", options()); err != nil || log.Values["work"][0] != 2 {
		t.Errorf("got %v, %v", log, err)
	}
}

func TestRefusals(t *testing.T) {
	book := build(t, nil, calls([]any{1, 2}, []any{3, 4}))
	replace := func(old, with string) []byte {
		return repack(t, book, func(_, text string) string { return strings.Replace(text, old, with, 1) })
	}
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	_, err := w.Create("log.csv")
	check(t, errors.Join(err, w.Close()))
	echo := repack(t, replace("who", strings.Repeat("x", 30_000)), func(_, text string) string {
		return strings.Replace(text, "</row>", strings.Repeat(`<c t="s"><v>2</v></c>`, 100)+"</row>", 1)
	})
	for _, c := range []struct {
		name         string
		file         []byte
		sheet        string
		maxBytes     int64
		says, option string
	}{
		{name: "cut short", file: book[:len(book)/2], says: "damaged or cut short"},
		{name: "broken XML", file: replace(`<row r="3"`, `&<row r="3"`), says: "damaged"},
		{name: "another archive", file: archive.Bytes(), says: "zip archive"},
		{name: "empty", file: build(t, nil, sheet{name: "Calls"}), says: "no visible sheet"},
		{name: "no workbook", file: []byte("time,work\n1,2"), sheet: "Calls", says: "no sheet to choose", option: "sheet"},
		{name: "packed size", file: book, maxBytes: 100, says: "limit of 100 bytes", option: "max_bytes"},
		{name: "unpacked size", file: book, maxBytes: int64(len(book)), says: "unpacks to more", option: "max_bytes"},
		{name: "bomb", file: replace("<sheetData>", strings.Repeat(" ", 9<<20)+"<sheetData>"), says: "decompression bomb", option: "max_bytes"},
		{name: "one text many times", file: echo, maxBytes: 1 << 20, says: "unpacks to more", option: "max_bytes"},
	} {
		opts := options()
		opts.MaxBytes = c.maxBytes
		_, err := Read(t.Context(), bytes.NewReader(c.file), c.sheet, opts)
		if e, ok := errors.AsType[*replay.Error](err); !ok || !strings.Contains(e.Error(), c.says) || e.Option != c.option {
			t.Errorf("%s: got %v, want %q and the option %q", c.name, err, c.says, c.option)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, bytes.NewReader(book), "", options()); !errors.Is(err, context.Canceled) {
		t.Errorf("after its context has ended, reading gives %v", err)
	}
}

// FuzzRead changes one part of a workbook at a time, since a change to the archive only breaks a checksum.
func FuzzRead(f *testing.F) {
	book := build(f, nil, calls([]any{shown{45323.5, 22}, shown{0.01, "[h]:mm"}, "a"}, []any{shown{45324, "d.m.yy"}, 2.5, true}))
	parts := []string{"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"}
	repack(f, book, func(name, text string) string {
		for i, part := range parts {
			if name == part {
				f.Add(uint8(i), text)
			}
		}
		return text
	})
	f.Fuzz(func(t *testing.T, part uint8, changed string) {
		file := repack(t, book, func(name, text string) string {
			if name == parts[int(part)%len(parts)] {
				return changed
			}
			return text
		})
		log, err := Read(t.Context(), bytes.NewReader(file), "", options())
		if err != nil {
			if _, ok := errors.AsType[*replay.Error](err); !ok || strings.ContainsAny(err.Error(), "\x1b\n") {
				t.Fatalf("bad error %q", err)
			}
			return
		}
		for i, work := range log.Values["work"] {
			if !(work >= 0) || math.IsInf(work, 0) || !(log.Times[i] >= 0) {
				t.Fatalf("bad log %+v", log)
			}
		}
	})
}
