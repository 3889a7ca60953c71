package cli

import (
	"errors"
	"io/fs"
	"os"
)

// pendingFile is open for writing, but keeps its old contents until there is
// something to put in their place.
type pendingFile struct {
	file           *os.File
	created, begun bool
}

func openPending(path string) (*pendingFile, error) {
	_, err := os.Lstat(path)
	created := errors.Is(err, fs.ErrNotExist)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	return &pendingFile{file: file, created: created}, nil
}

func (f *pendingFile) Write(p []byte) (int, error) {
	if !f.begun {
		if info, err := f.file.Stat(); err == nil && info.Mode().IsRegular() {
			if err := f.file.Truncate(0); err != nil {
				return 0, err
			}
		}
		f.begun = true
	}
	return f.file.Write(p)
}

func (f *pendingFile) Close() error { return f.file.Close() }

// abandon leaves things as they were before. f may be nil.
func (f *pendingFile) abandon() {
	if f == nil {
		return
	}
	_ = f.file.Close() // nothing was written
	if f.created {
		_ = os.Remove(f.file.Name())
	}
}
