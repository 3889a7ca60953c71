// Package atomicfile writes a file so that a failure leaves the old one, or
// none, and never an empty or a half one.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// File collects what is written in a temporary file, until Commit puts that in
// place. A device or a pipe cannot be replaced, and is written directly.
type File struct {
	path   string      // with links followed
	old    fs.FileInfo // nil if there is no such file yet
	direct bool
	file   *os.File // made by the first write, so that a killed run seldom leaves it behind
	err    error    // the first
	closed bool
}

// Create finds out whether path can be written, and changes nothing yet.
func Create(path string) (*File, error) {
	f := &File{path: followLinks(path)}
	if info, err := os.Stat(path); err == nil {
		f.old, f.direct = info, !info.Mode().IsRegular() || IsStream(path)
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return nil, err
		}
		if f.direct {
			f.path, f.file = path, file
			return f, nil
		}
		return f, file.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	probe, err := f.temporary(filepath.Dir(f.path))
	if err != nil {
		return nil, f.explain(err)
	}
	return f, errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// IsStream reports whether path names an open stream of this process, such as
// /dev/stdout. The shell may have led that to a regular file.
func IsStream(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// followLinks also follows a link to a file that does not exist yet.
func followLinks(path string) string {
	for range 40 {
		dir, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(dir + "."); err == nil {
			dir = resolved + string(filepath.Separator)
			path = filepath.Join(resolved, name)
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = dir + target
		}
	}
	return path
}

// Same reports whether two paths lead to one file, which need not exist yet.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && os.SameFile(infoA, infoB)
	}
	a, b = followLinks(a), followLinks(b)
	if filepath.Base(a) != filepath.Base(b) || filepath.Dir(a) == a || filepath.Dir(b) == b {
		return a == b
	}
	return Same(filepath.Dir(a), filepath.Dir(b))
}

func (f *File) temporary(dir string) (*os.File, error) {
	mode := fs.FileMode(0o666)
	if f.old != nil {
		mode = f.old.Mode().Perm()
	}
	return os.OpenFile(filepath.Join(dir, fmt.Sprintf(".baton-%x.tmp", rand.Uint64())), os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
}

// explain names the file that the user knows, not the temporary one.
func (f *File) explain(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", f.path, pathErr.Err)
	}
	return err
}

// Write fails from its first failure on, and so does Commit.
func (f *File) Write(p []byte) (n int, err error) {
	if f.closed {
		return 0, fs.ErrClosed
	}
	if f.file == nil && f.err == nil {
		if f.file, f.err = f.temporary(filepath.Dir(f.path)); errors.Is(f.err, fs.ErrPermission) && f.old != nil {
			f.file, f.err = f.temporary(os.TempDir()) // the file may be written, but not its folder
		}
	}
	if f.err == nil {
		n, f.err = f.file.Write(p)
	}
	return n, f.explain(f.err)
}

// Commit puts what was written in the file's place.
func (f *File) Commit() error {
	defer f.Discard()
	if _, err := f.Write(nil); err != nil {
		return err
	}
	if f.direct {
		return f.explain(f.file.Close())
	}
	if f.old != nil {
		_ = f.file.Chmod(f.old.Mode().Perm()) // undoes the umask, where the file system has permissions
	}
	if err := errors.Join(f.file.Sync(), f.file.Close()); err != nil {
		return f.explain(err)
	}
	err := os.Rename(f.file.Name(), f.path)
	if err != nil && f.old != nil {
		err = f.overwrite()
	}
	return f.explain(err)
}

// overwrite is for a file that cannot be replaced, such as one mounted into a container.
func (f *File) overwrite() error {
	from, err := os.Open(f.file.Name())
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.OpenFile(f.path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	return errors.Join(err, to.Close())
}

// Discard leaves things as they were. After Commit, or if f is nil, it does nothing.
func (f *File) Discard() {
	if f == nil || f.closed {
		return
	}
	if f.closed = true; f.file == nil {
		return
	}
	_ = f.file.Close() // its contents are not wanted, or it is closed already
	if !f.direct {
		_ = os.Remove(f.file.Name())
	}
}
