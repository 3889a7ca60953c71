package website

import (
	"bufio"
	"context"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type texts = map[string]string

func write(dir string, files texts) error {
	site := map[string][]byte{}
	for name, text := range files {
		site[name] = []byte(text)
	}
	return Write(dir, site)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(t *testing.T, dir, name, text string) {
	t.Helper()
	must(t, writeFile(filepath.Join(dir, name), []byte(text)))
}

func wantFiles(t *testing.T, dir string, want texts) {
	t.Helper()
	got := texts{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || entry.Name() == manifestName {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		got[name] = string(data)
		return err
	}))
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestWriteTouchesOnlyItsOwnFiles(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "CNAME", "theirs")
	must(t, write(dir, texts{"index.html": "1", "data/old": "1", "data/edited": "1", "deleted": "1"}))
	put(t, dir, "data/edited", "theirs")
	must(t, os.Remove(filepath.Join(dir, "deleted")))
	must(t, write(dir, texts{"index.html": "2", "data/new": "2"}))
	wantFiles(t, dir, texts{"CNAME": "theirs", "data/edited": "theirs", "index.html": "2", "data/new": "2"})
}

func TestWriteRefusesBeforeItWrites(t *testing.T) {
	for _, obstacle := range []string{"edited", "foreign", "folder/file", manifestName} {
		dir := t.TempDir()
		must(t, write(dir, texts{"a": "1", "edited": "1"}))
		put(t, dir, obstacle, "theirs")
		err := write(dir, texts{"a": "2", "edited": "2", "foreign": "2", "folder": "2"})
		if name, _, _ := strings.Cut(obstacle, "/"); err == nil || !strings.Contains(err.Error(), filepath.Join(dir, name)) {
			t.Errorf("%s: %v", obstacle, err)
		}
		want := texts{"a": "1", "edited": "1", obstacle: "theirs"}
		delete(want, manifestName)
		wantFiles(t, dir, want)
	}
}

func TestWriteStaysInsideItsFolder(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "outside", "theirs")
	site := filepath.Join(dir, "site")
	must(t, manifest{map[string][]string{"../outside": {Digest([]byte("theirs"))}}}.write(site))
	must(t, write(site, texts{"a": "1"}))
	wantFiles(t, dir, texts{"outside": "theirs", "site/a": "1"})
}

func TestServe(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "index.html", "hello")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stdout := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		ended <- Serve(ctx, dir, 0, stdout)
		stdout.Close()
	}()
	line, err := bufio.NewReader(printed).ReadString('\n')
	must(t, err)
	address := strings.Fields(line)[3]
	if !strings.HasPrefix(address, "http://127.0.0.1:") {
		t.Fatalf("it printed %q", line)
	}
	response, err := http.Get(address)
	must(t, err)
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); string(body) != "hello" {
		t.Errorf("the page is %q", body)
	}
	stop()
	must(t, <-ended)
}
