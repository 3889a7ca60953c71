package atomicfile

import (
	"os"
	"runtime"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantFolder(t *testing.T, files int, path, text string) {
	t.Helper()
	entries, _ := os.ReadDir(".")
	if got, _ := os.ReadFile(path); string(got) != text || len(entries) != files {
		t.Errorf("%s holds %q, want %q; the folder has %v, want %d files", path, got, text, entries, files)
	}
}

func begin(t *testing.T, path, text string) *File {
	t.Helper()
	f, err := Create(path)
	check(t, err)
	_, err = f.Write([]byte(text))
	check(t, err)
	return f
}

func TestOnlyCommitChangesTheFile(t *testing.T) {
	t.Chdir(t.TempDir())
	begin(t, "out", "half").Discard()
	wantFolder(t, 0, "out", "")
	check(t, begin(t, "out", "first").Commit())
	f := begin(t, "out", "second")
	wantFolder(t, 2, "out", "first")

	check(t, f.file.Close()) // the next write fails, as on a full disk
	_, _ = f.Write([]byte("more"))
	if f.Commit() == nil {
		t.Error("a file with a failed write was committed")
	}
	wantFolder(t, 1, "out", "first")
}

func TestLinksAndPermissionsStay(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOOS == "js" {
		t.Skip("needs links and permissions")
	}
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("real", []byte("old"), 0o600))
	check(t, os.Symlink("real", "link"))
	check(t, begin(t, "link", "new").Commit())
	wantFolder(t, 2, "real", "new")
	if info, err := os.Stat("real"); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v; want mode 0600", info, err)
	}
	check(t, begin(t, os.DevNull, "gone").Commit())
}
