// Package records writes the rows of many replications to CSV files, in an
// order that does not depend on which replication finishes first, and in
// memory that depends on neither their number nor their length.
package records

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// The tables that every folder has.
const (
	Replications = "replications"
	Visits       = "visits"
	Processes    = "processes"
)

// firstColumns begin every header, and so tell records from other files.
const firstColumns = "scenario,replication"

// Folder joins numbered parts into a file for each table. The files are made
// in a staging folder, and replace the old ones only when all are complete.
type Folder struct {
	dir, staging string
	window       int

	mu    sync.Mutex
	files []*file
	next  int           // the number of the part whose turn it is
	early map[int]*Part // finished before their turn
	moved chan struct{} // closed when next has changed; nil if nobody waits
	spare []*Part
}

type file struct {
	name, header string
	out          *os.File
	buffer       *bufio.Writer
}

// NewFolder returns a folder that lets at most window parts be under way or
// wait for their turn. The caller makes dir and staging, and removes staging.
func NewFolder(dir, staging string, window int) (*Folder, error) {
	f := &Folder{dir: dir, staging: staging, window: window, early: map[int]*Part{}}
	for _, table := range []string{Replications, Visits, Processes} {
		if err := checkReplaceable(f.path(table)); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *Folder) path(table string) string { return filepath.Join(f.dir, table+".csv") }

// checkReplaceable protects a user's own visits.csv, which no flag has named.
func checkReplaceable(path string) error {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	if info.Mode().IsRegular() {
		old, err := os.Open(path)
		if err != nil {
			return err
		}
		defer old.Close()
		start, err := io.ReadAll(io.LimitReader(old, int64(len(firstColumns))))
		if len(start) == 0 || string(start) == firstColumns {
			return err
		}
	}
	return fmt.Errorf("%s is not a file of records, and was left as it is; move it, or pick another folder", path)
}

// Begin returns an empty part, once its number is near enough to its turn. The
// numbers go from 0 without a gap, and each part must get to [Folder.Finish] or [Part.Discard].
func (f *Folder) Begin(ctx context.Context, number int) (*Part, error) {
	f.mu.Lock()
	for number >= f.next+f.window {
		if f.moved == nil {
			f.moved = make(chan struct{})
		}
		moved := f.moved
		f.mu.Unlock()
		select {
		case <-moved:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
		f.mu.Lock()
	}
	defer f.mu.Unlock()
	p := &Part{staging: f.staging}
	if last := len(f.spare) - 1; last >= 0 {
		p, f.spare = f.spare[last], f.spare[:last]
	}
	p.number = number
	return p, nil
}

// Finish writes the part when its turn has come, and the later ones that waited for it.
func (f *Folder) Finish(p *Part) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.early[p.number] = p
	for p = f.early[f.next]; p != nil; p = f.early[f.next] {
		delete(f.early, f.next)
		err := f.write(p)
		p.Discard()
		if err != nil {
			return err
		}
		f.next, f.spare = f.next+1, append(f.spare, p)
		if f.moved != nil {
			close(f.moved)
			f.moved = nil
		}
	}
	return nil
}

func (f *Folder) write(p *Part) error {
	for _, t := range p.tables {
		file, err := f.fileFor(t)
		if err != nil {
			return err
		}
		if err := t.writeTo(file.buffer); err != nil {
			return f.explain(t.name, err)
		}
	}
	return nil
}

func (f *Folder) fileFor(t *Table) (*file, error) {
	for _, known := range f.files {
		switch {
		case known.name == t.name && known.header == string(t.header):
			return known, nil
		case strings.EqualFold(known.name, t.name):
			return nil, fmt.Errorf("table %s has other columns or another spelling in some replications; declare it alike in all", t.name)
		}
	}
	if err := checkReplaceable(f.path(t.name)); err != nil {
		return nil, err
	}
	out, err := os.Create(filepath.Join(f.staging, t.name+".csv"))
	if err != nil {
		return nil, f.explain(t.name, err)
	}
	file := &file{name: t.name, header: string(t.header), out: out, buffer: bufio.NewWriterSize(out, 64<<10)}
	f.files = append(f.files, file)
	_, _ = file.buffer.WriteString(file.header + "\n") // a later write reports it
	return file, nil
}

// explain names the file that the user knows, not a temporary one.
func (f *Folder) explain(table string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", f.path(table), err)
}

// Commit puts the files in place.
func (f *Folder) Commit() error {
	for _, file := range f.files {
		if err := errors.Join(file.buffer.Flush(), file.out.Close()); err != nil {
			return f.explain(file.name, err)
		}
	}
	for _, file := range f.files {
		if err := os.Rename(file.out.Name(), f.path(file.name)); err != nil {
			return err
		}
	}
	return nil
}

// Close releases all that is still open, after a commit or instead of one.
func (f *Folder) Close() {
	for _, p := range f.early {
		p.Discard()
	}
	for _, file := range f.files {
		_ = file.out.Close() // it is closed already, or not wanted
	}
}
