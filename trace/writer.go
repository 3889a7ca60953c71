package trace

import (
	"errors"
	"fmt"
	"io"

	"github.com/batonsim/baton/env"
)

// version is that of the CSV and JSON Lines formats.
const version = 1

// Format is a way to write records.
type Format int

// The formats. CSV and JSONLines carry a version and stay readable; the
// wording of Text may change.
const (
	Text      Format = iota // aligned columns, with rounded numbers
	CSV                     // a column for each field of a record
	JSONLines               // an object for each record, which [Read] reads back
)

// encoder turns records into lines, each with its line ending.
type encoder interface {
	header() []byte
	line(r env.Record) []byte
}

// Writer writes records as they come, and keeps none. Each line is one call of
// Write, so that a trace keeps its order among the model's own output. For a
// long trace, give it a [bufio.Writer].
type Writer struct {
	out     io.Writer
	encoder encoder
	filter  Filter
	err     error
}

// NewWriter writes the format's header to out, and returns a writer for the
// records that filter selects.
func NewWriter(out io.Writer, format Format, filter Filter) *Writer {
	w := &Writer{out: out, filter: filter}
	switch {
	case out == nil:
		w.err = errors.New("a trace needs somewhere to go, not nil")
	case format == Text:
		w.encoder = newTextEncoder()
	case format == CSV:
		w.encoder = &csvEncoder{}
	case format == JSONLines:
		w.encoder = jsonEncoder{}
	default:
		w.err = fmt.Errorf("there is no trace format %d; use Text, CSV or JSONLines", format)
	}
	if w.err == nil {
		w.write(w.encoder.header())
	}
	return w
}

// Observe takes a record. Pass it to [env.Observe].
func (w *Writer) Observe(r env.Record) {
	if w.err == nil && w.filter.Match(r) {
		w.write(w.encoder.line(r))
	}
}

// Err returns the first error. After an error the run goes on, but nothing
// more is written, so a trace never has a hole in the middle.
func (w *Writer) Err() error { return w.err }

func (w *Writer) write(line []byte) {
	n, err := w.out.Write(line)
	if err == nil && n < len(line) {
		err = io.ErrShortWrite
	}
	if err != nil {
		w.err = fmt.Errorf("writing the trace: %w", err)
	}
}
