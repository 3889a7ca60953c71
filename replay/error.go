package replay

import (
	"fmt"
	"strconv"
	"strings"
)

// An Error says where and why a file could not be read.
type Error struct {
	File   string // empty from [Read]
	Line   int    // from 1; 0 if no line is at fault
	Column string // as the header spells it; empty if no column is at fault
	Option string // the option that settles it, such as "dates"; empty if none does

	message string
	cause   error
}

// Error returns the place, the cause and the remedy.
func (e *Error) Error() string {
	return "replay: " + locate(e.File, place{e.Line, e.Column}) + e.message
}

// Unwrap returns the error of the file or reader, if there was one.
func (e *Error) Unwrap() error { return e.cause }

type place struct {
	line   int
	column string
}

// A witness is a cell that is kept to be quoted later.
type witness struct {
	place
	text string
}

func (w *witness) found() bool { return w.line > 0 }

func (w *witness) keepFirst(at place, text string) {
	if !w.found() {
		*w = witness{at, text}
	}
}

func locate(file string, at place) string {
	if file != "" {
		file += ": "
	}
	switch {
	case at.line == 0:
		return file
	case at.column == "":
		return fmt.Sprintf("%sline %d: ", file, at.line)
	}
	return fmt.Sprintf("%sline %d, column %s: ", file, at.line, quote(at.column))
}

// quote makes text from a file short, and harmless to a terminal.
func quote(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	return strconv.Quote(text)
}

// A fault is an Error that is still being worded.
type fault struct {
	job         *job
	err         *Error
	empty       bool // the cell is empty
	unknownForm bool // the cell may well be right, in a form that is not read
}

func (f *fault) ofUnknownForm() *fault {
	f.unknownForm = true
	return f
}

func (f *fault) Error() string { return f.err.Error() }

func (j *job) fail(at place, format string, args ...any) *fault {
	return &fault{job: j, err: &Error{File: j.file, Line: at.line, Column: at.column, message: fmt.Sprintf(format, args...)}}
}

// use adds the settings that would settle the fault.
func (f *fault) use(option string, values ...string) *fault {
	f.err.Option = option
	f.err.message += "; use " + f.job.spell(option, values...)
	return f
}

// orSkip advises on a bad row. The advice keeps what is skipped already.
func (f *fault) orSkip(lines string) *fault {
	before := ""
	if f.job.Skip != "" {
		before = f.job.Skip + ","
	}
	f.err.Option = "skip"
	f.err.message += "; correct it, or leave it out with " + f.job.spell("skip", before+lines)
	return f
}

func (j *job) note(at place, format string, args ...any) {
	j.notes = append(j.notes, locate(j.file, at)+fmt.Sprintf(format, args...))
}

// A tally counts lines that share a note, and remembers the first few.
type tally struct {
	count int
	first []string
}

func (t *tally) add(line int) {
	if t.count++; t.count <= 5 {
		t.first = append(t.first, strconv.Itoa(line))
	}
}

func (j *job) noteTally(t tally, what string) {
	lines := strings.Join(t.first, ", ")
	switch {
	case t.count > len(t.first):
		j.note(place{}, "lines %s and %d more: %s", lines, t.count-len(t.first), what)
	case t.count > 1:
		j.note(place{}, "lines %s: %s", lines, what)
	case t.count == 1:
		j.note(place{}, "line %s: %s", lines, what)
	}
}
