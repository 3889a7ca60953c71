package replay

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
)

// A Log is the wanted columns of a file. It has at least one row, and all its numbers are finite.
type Log struct {
	// Times are the seconds since the first arrival, in order, so Times[0] is 0. Rows
	// with equal times keep the order of the file. Plain numbers keep their own
	// unit unless [Options.Unit] names it. Times is nil for a sample.
	Times []float64
	// Origin is what was subtracted from each time: Unix seconds for dates,
	// seconds since midnight for times of day, and else the smallest number.
	Origin float64
	// Values holds each column by its [Column.Name], in the order of Times.
	Values map[string][]float64
	// Notes say what was left out, reordered or inferred. Show them to the user.
	Notes []string
}

// Read reads a log or a sample from r, in one pass. Any error is an [*Error].
func Read(r io.Reader, opts Options) (*Log, error) {
	j, f := newJob("", opts)
	if f != nil {
		return nil, f.err
	}
	return j.read(r)
}

// ReadFile is [Read] for a file, which it names in errors and notes.
func ReadFile(path string, opts Options) (*Log, error) {
	j, f := newJob(path, opts)
	if f != nil {
		return nil, f.err
	}
	file, err := os.Open(path)
	if err != nil {
		if named, ok := errors.AsType[*fs.PathError](err); ok {
			err = named.Err // The path is in the message already.
		}
		return nil, j.readFault(0, err).err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if f := j.checkSize(info.Size()); f != nil {
			return nil, f.err
		}
	}
	return j.read(file)
}

func (j *job) read(r io.Reader) (*Log, error) {
	text, f := j.open(r)
	if f != nil {
		return nil, f.err
	}
	in := newLines(j, text)
	l, f := j.findLayout(in)
	if f != nil {
		return nil, f.err
	}
	t := newTable(j, l, in)
	if f := t.read(); f != nil {
		return nil, f.err
	}
	log, f := t.finish()
	if f != nil {
		return nil, f.err
	}
	return log, nil
}

// sort orders the rows by time, and equal times as they were.
func (l *Log) sort() {
	type entry struct {
		time float64
		row  int
	}
	order := make([]entry, len(l.Times))
	for row, t := range l.Times {
		order[row] = entry{t, row}
	}
	slices.SortFunc(order, func(a, b entry) int { return cmp.Or(cmp.Compare(a.time, b.time), a.row-b.row) })
	for i, e := range order {
		l.Times[i] = e.time
	}
	for name, column := range l.Values {
		sorted := make([]float64, len(column))
		for i, e := range order {
			sorted[i] = column[e.row]
		}
		l.Values[name] = sorted
	}
}
