package replay

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
)

// A Log is the wanted columns of a file. It has at least one row, and all its
// numbers are finite, but for the empty cells of a [Column] that is Optional.
type Log struct {
	// Times are the seconds since the first arrival, in order, so Times[0] is 0. Rows
	// with equal times keep the order of the file. Plain numbers keep their own
	// unit unless [Options.Unit] names it. Times is nil without [Options.Time].
	Times []float64
	// Origin is what was subtracted from each time: Unix seconds for dates,
	// seconds since midnight for times of day, and else the smallest number.
	Origin float64
	// Wall is what the local clock showed at each of Times, in seconds since 1970 as
	// if its zone were UTC. It is nil if the file does not tell, as with gaps.
	Wall []float64
	// Dated reports whether Wall has real dates. Times of day count from 1 January 1970.
	Dated bool
	// Values holds each column of numbers by its [Column.Name], in the order of Times.
	Values map[string][]float64
	// Units holds the unit of each column of Values that has a known one: "s" for durations
	// and converted numbers, or else what its header says, such as "min".
	Units map[string]string
	// Text holds each column of text as Values does.
	Text map[string][]string
	// Lines are the line of each row in the file. They are kept only without [Options.Time].
	Lines []int
	// Unread are the names in the header that no option asked for.
	Unread []string
	// Notes say what was left out, reordered or inferred. Show them to the user.
	Notes []string
}

// Read reads a log or a plain table from r, in one pass. Any error is an [*Error].
func Read(r io.Reader, opts Options) (*Log, error) {
	return ReadContext(context.Background(), r, opts)
}

// ReadContext is [Read] that stops when ctx ends, with an error that wraps that of ctx.
func ReadContext(ctx context.Context, r io.Reader, opts Options) (*Log, error) {
	j, f := newJob(ctx, "", opts)
	if f != nil {
		return nil, f.err
	}
	return j.read(r)
}

// ReadFile is [Read] for a file, which it names in errors and notes.
func ReadFile(path string, opts Options) (*Log, error) {
	return ReadFileContext(context.Background(), path, opts)
}

// ReadFileContext is [ReadFile] that stops when ctx ends, with an error that wraps that of ctx.
func ReadFileContext(ctx context.Context, path string, opts Options) (*Log, error) {
	j, f := newJob(ctx, path, opts)
	if f != nil {
		return nil, f.err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, j.readFault(0, err).err
	}
	defer file.Close()
	defer context.AfterFunc(ctx, func() { file.Close() })() // A pipe may have nothing to read for ever.
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if f := j.checkSize(info.Size()); f != nil {
			return nil, f.err
		}
	}
	return j.read(file)
}

func (j *job) read(r io.Reader) (*Log, error) {
	log, f := j.readTable(r)
	if err := j.ctx.Err(); err != nil { // Whatever was cut short is of no use.
		f = j.readFault(0, err)
	}
	if f != nil {
		return nil, f.err
	}
	return log, nil
}

func (j *job) readTable(r io.Reader) (*Log, *fault) {
	text, f := j.open(r)
	if f != nil {
		return nil, f
	}
	in := newLines(j, text)
	l, f := j.findLayout(in)
	if f != nil {
		return nil, f
	}
	t, f := newTable(j, l, in)
	if f != nil {
		return nil, f
	}
	if f := t.read(); f != nil {
		return nil, f
	}
	return t.finish()
}

func (j *job) readFault(line int, err error) *fault {
	if f, ok := errors.AsType[*fault](err); ok {
		return f
	}
	if named, ok := errors.AsType[*fs.PathError](err); ok && named.Path == j.file {
		err = named.Err // The path is in the message already.
	}
	f := j.fail(place{line: line}, "%v", err)
	f.err.cause = err
	return f
}

// sort orders the rows by time, and equal times as they were. It gives up when ctx ends.
func (l *Log) sort(ctx context.Context) {
	type entry struct {
		time float64
		row  int
	}
	entries := make([]entry, len(l.Times))
	for row, t := range l.Times {
		entries[row] = entry{t, row}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if ctx.Err() != nil {
			return 0 // Equal entries are soon sorted.
		}
		return cmp.Or(cmp.Compare(a.time, b.time), a.row-b.row)
	})
	order := make([]int, len(entries))
	for i, e := range entries {
		l.Times[i], order[i] = e.time, e.row
	}
	l.Wall = reordered(l.Wall, order)
	for name, column := range l.Values {
		l.Values[name] = reordered(column, order)
	}
	for name, column := range l.Text {
		l.Text[name] = reordered(column, order)
	}
}

func reordered[T any](column []T, order []int) []T {
	if column == nil {
		return nil
	}
	sorted := make([]T, len(column))
	for i, row := range order {
		sorted[i] = column[row]
	}
	return sorted
}
