package replay

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log.csv")
	opts := withColumns(Options{})
	if _, err := ReadFile(path, opts); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	if err := os.WriteFile(path, []byte("Time,Work\n4,1\n5,x\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := ReadFile(path, opts)
	if diff := cmp.Diff(&Error{File: path, Line: 3, Column: "Work", Option: "skip"}, err, cmpopts.IgnoreUnexported(Error{})); diff != "" {
		t.Error(diff)
	}
	opts.Skip = "3"
	log, _ := ReadFile(path, opts)
	if diff := cmp.Diff(&Log{Times: list(0), Origin: 4, Values: map[string][]float64{"work": {1}}}, log); diff != "" {
		t.Error(diff)
	}
	opts.MaxBytes = 10
	_, err = ReadFile(path, opts)
	wantError(t, err, "limit of 10 bytes", "max_bytes")
}

// A cancelingReader ends its context as it gives its last byte, or after a megabyte.
type cancelingReader struct {
	io.Reader
	cancel func()
	count  int
}

func (r *cancelingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if r.count += n; err != nil || r.count > 1<<20 {
		r.cancel()
	}
	return n, err
}

func TestReadingStopsWithItsContext(t *testing.T) {
	for _, rows := range []io.Reader{&endless{text: "1,2\n"}, strings.NewReader("2,1\n1,1\n")} {
		ctx, cancel := context.WithCancel(t.Context())
		r := &cancelingReader{Reader: io.MultiReader(strings.NewReader("time,work\n"), rows), cancel: cancel}
		if _, err := ReadContext(ctx, r, withColumns(Options{})); !errors.Is(err, context.Canceled) || r.count > 2<<20 {
			t.Errorf("got %v after %d bytes", err, r.count)
		}
	}
}
