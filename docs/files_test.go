package docs

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/batonsim/baton/internal/manual"
)

func pages(t *testing.T) (all []*manual.Page) {
	for _, path := range files(t, ".md") {
		if top, _, nested := strings.Cut(filepath.ToSlash(path), "/"); !nested || top == "docs" || top == "examples" {
			all = append(all, readPage(t, filepath.Join(root, path)))
		}
	}
	if len(all) == 0 {
		t.Fatal("found no pages")
	}
	return all
}

func readPage(t *testing.T, path string) *manual.Page {
	page, err := manual.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

// files lists the files with an extension, from the root, except those that
// the go command ignores.
func files(t *testing.T, extension string) (paths []string) {
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		ignored := entry.Name() == "testdata" || strings.ContainsAny(entry.Name()[:1], "._")
		if ignored && entry.IsDir() {
			return fs.SkipDir
		}
		if !ignored && filepath.Ext(path) == extension {
			paths = append(paths, path)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}
