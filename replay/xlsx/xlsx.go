// Package xlsx lets package replay read Excel workbooks. It is apart so that
// only the programs that import it build a library for them.
//
// Its functions know a workbook by its content and pass anything else on to
// package replay, so a program that takes workbooks calls them for every file.
// A sheet is read by the same rules as a table in text, and its row numbers are
// the line numbers. A cell that is formatted as a date or a time gives what it
// holds, to the millisecond, whatever it shows.
package xlsx

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/batonsim/baton/replay"
)

// Read is [replay.ReadContext] for a workbook or any other input. The sheet is a name,
// a position such as "#2", or empty for the first visible sheet that has the wanted columns.
func Read(ctx context.Context, r io.Reader, sheet string, opts replay.Options) (*replay.Log, error) {
	in := bufio.NewReader(r)
	j := job{ctx: ctx, sheet: sheet, opts: opts}
	start, err := in.Peek(len(zipMark))
	switch {
	case string(start) == zipMark:
		return j.read(in)
	case err != nil && !errors.Is(err, io.EOF):
		return nil, j.fail(err)
	case sheet != "":
		return nil, j.fail(errNoSheets)
	}
	return replay.ReadContext(ctx, in, opts)
}

// ReadFile is [Read] for a file, which it names in errors and notes.
func ReadFile(ctx context.Context, path, sheet string, opts replay.Options) (*replay.Log, error) {
	j := job{ctx: ctx, file: path, sheet: sheet, opts: opts}
	// A pipe can be opened only once, and what cannot be opened is for replay to report.
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if file, err := os.Open(path); err == nil {
			defer file.Close()
			in := bufio.NewReader(file)
			if start, _ := in.Peek(len(zipMark)); string(start) == zipMark {
				return j.read(in)
			}
		}
	}
	log, err := replay.ReadFileContext(ctx, path, opts)
	if err == nil && sheet != "" {
		return nil, j.fail(errNoSheets)
	}
	return log, err
}

const zipMark = "PK\x03\x04"

var errNoSheets = &optionError{"sheet", errors.New("this is not a workbook, so it has no sheet to choose")}

// A job is one reading of one workbook.
type job struct {
	ctx         context.Context
	file, sheet string
	opts        replay.Options
}

// An optionError names the option that settles it.
type optionError struct {
	option string
	error
}

func (j *job) advise(option, value, format string, args ...any) error {
	return &optionError{option, fmt.Errorf("%s; use %s%s=%s", fmt.Sprintf(format, args...), j.opts.OptionPrefix, option, value)}
}

// fail makes a [*replay.Error] of err, as replay does of any error from its input.
func (j *job) fail(err error) error {
	_, failed := replay.Read(failingReader{err}, j.opts)
	if e, ok := errors.AsType[*replay.Error](failed); ok {
		e.File = j.file
		if o, ok := errors.AsType[*optionError](failed); ok {
			e.Option = o.option
		}
	}
	return failed
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, fmt.Errorf("%w", r.err) } // Wrapped, or io.EOF would be no error.

func (j *job) read(r io.Reader) (log *replay.Log, err error) {
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts the numbers that a file gives it.
			log, err = nil, j.fail(damaged(fmt.Errorf("%v", cause)))
		}
	}()
	if j.opts.Separator != "" {
		return nil, j.fail(&optionError{"separator", errors.New("a workbook has no separator to choose")})
	}
	book, err := j.open(r)
	if err != nil {
		return nil, j.fail(err)
	}
	defer book.Close()
	candidates, err := j.candidates(book)
	if err != nil {
		return nil, j.fail(err)
	}
	var firstErr error
	for _, name := range candidates {
		log, err := j.readSheet(book, name)
		if err == nil && len(candidates) > 1 {
			log.Notes = append(log.Notes, j.locate(book, name)+": "+
				fmt.Sprintf("this is the first of the sheets %s that has the columns; for another, use %ssheet=NAME", list(candidates), j.opts.OptionPrefix))
		}
		if !j.lacksColumn(err) {
			return log, err
		}
		if firstErr == nil {
			firstErr = err
		}
	}
	return nil, firstErr
}

// candidates returns the sheet that was asked for, or else the visible ones that are not empty.
func (j *job) candidates(book *workbook) ([]string, error) {
	names := book.GetSheetList()
	if j.sheet == "" {
		names = slices.DeleteFunc(names, func(name string) bool {
			visible, _ := book.GetSheetVisible(name)
			return !visible || book.isEmpty(name)
		})
		if len(names) == 0 {
			return nil, errors.New("the workbook has no visible sheet with anything in it")
		}
		return names, nil
	}
	i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(j.sheet)) })
	if digits, ok := strings.CutPrefix(j.sheet, "#"); ok && i < 0 {
		n, _ := strconv.Atoi(digits)
		i = n - 1
	}
	if i < 0 || i >= len(names) {
		return nil, j.advise("sheet", "NAME", "there is no sheet %q among %s", j.sheet, list(names))
	}
	return names[i : i+1], nil
}

func (j *job) lacksColumn(err error) bool {
	e, ok := errors.AsType[*replay.Error](err)
	return ok && e.Line > 0 && e.Column == "" && (e.Option == "time" || e.Option == "where" ||
		slices.ContainsFunc(j.opts.Values, func(c replay.Column) bool { return c.Name == e.Option }))
}

func (j *job) readSheet(book *workbook, name string) (*replay.Log, error) {
	text, err := j.convert(book, name)
	if err != nil {
		return nil, j.fail(err)
	}
	opts := j.opts
	opts.Separator = "comma"
	log, err := replay.ReadContext(j.ctx, text, opts)
	where := j.locate(book, name)
	if err != nil {
		if e, ok := errors.AsType[*replay.Error](err); ok {
			e.File = where
		}
		return nil, err
	}
	if text.hidden > 0 {
		log.Notes = append(log.Notes, fmt.Sprintf("hidden rows were read too (%d); to keep only some rows, use %swhere=COLUMN=VALUE", text.hidden, opts.OptionPrefix))
	}
	for i := range log.Notes {
		if where != "" {
			log.Notes[i] = where + ": " + log.Notes[i]
		}
	}
	return log, nil
}

// locate names the file, and the sheet if there are several.
func (j *job) locate(book *workbook, sheet string) string {
	if len(book.GetSheetList()) == 1 {
		return j.file
	}
	return strings.TrimPrefix(fmt.Sprintf("%s, sheet %.40q", j.file, sheet), ", ")
}

func list(names []string) string {
	const most = 12
	if len(names) > most {
		return list(names[:most]) + ", …"
	}
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = fmt.Sprintf("%.40q", name)
	}
	return strings.Join(quoted, ", ")
}
