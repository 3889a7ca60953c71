// These tests keep the manual true. They read every Markdown file in the root,
// in docs and in examples. The convention for writers:
//
// A fenced block marked go is one of two things.
//
//   - A program, if it has the line "package main". It is built as
//     lesson/main.go in a module of its own, and run. The next fenced block is what it
//     must print: either plain output (marked text), or a session (marked
//     console) in which each line "$ go run . ARGS" is followed by its output.
//     It must exit with status 0. Standard error is not compared.
//   - Otherwise an excerpt, which must appear in one Go file of the repository
//     that gets compiled, such as an Example test. Indentation, alignment and
//     blank lines may differ. A line "// ..." stands for code that is left out.
//
// An excerpt whose fence reads "go file=PATH" stands for the whole program in
// that file. A block marked diff changes the page's latest program: its hunks have
// no line numbers, and a line "@@" separates them. Either is followed by its
// output, like a program. A session on its own runs the latest program again.
//
// In text between backticks, these must exist: pkg.Name and pkg.Type.Member for
// Baton's packages, Type.Member for its types, p.Member for a process and
// sim.Member for an environment. Only capitalized names count. A bare Name is
// not checked, so qualify it.
//
// A relative link must lead to a file or folder, and its #fragment to a heading.
package docs

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/internal/manual"
	"github.com/batonsim/baton/internal/simtest"
)

const (
	root   = ".."
	module = "github.com/batonsim/baton"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestProgramsPrintWhatIsShown(t *testing.T) {
	simtest.SkipIfShort(t)
	report(t, checkPrograms(t, pages(t)))
}

func TestExcerptsAreCompiledCode(t *testing.T) { report(t, checkExcerpts(t, pages(t))) }
func TestNamesExist(t *testing.T)              { report(t, checkNames(t, pages(t))) }
func TestLinksResolve(t *testing.T)            { report(t, checkLinks(t, pages(t))) }

func report(t *testing.T, problems []*manual.Problem) {
	t.Helper()
	for _, p := range problems {
		t.Error(p)
	}
}

// Each line of the fixture that a check must object to says so.
func TestChecksFindWhatIsStale(t *testing.T) {
	simtest.SkipIfShort(t)
	path := filepath.Join("testdata", "stale.md")
	pages := []*manual.Page{readPage(t, path)}
	var got, want []int
	for _, p := range slices.Concat(checkPrograms(t, pages), checkExcerpts(t, pages), checkNames(t, pages), checkLinks(t, pages)) {
		got = append(got, p.Line)
	}
	for i, line := range strings.Split(read(t, path), "\n") {
		if strings.HasSuffix(line, "STALE") {
			want = append(want, i+1)
		}
	}
	slices.Sort(got)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("lines with a problem (-want +got):\n%s", diff)
	}
}

func checkExcerpts(t *testing.T, pages []*manual.Page) (problems []*manual.Problem) {
	var files []string
	for _, text := range sources(t) {
		files = append(files, squeeze(text))
	}
	for _, page := range pages {
		for _, b := range page.Blocks {
			if b.Language != "go" || b.IsProgram() {
				continue
			}
			parts := strings.Split(squeeze(b.Text), "\n// ...\n")
			if !slices.ContainsFunc(files, func(file string) bool { return holdsInOrder(file, parts) }) {
				problems = append(problems, b.Errorf("no compiled file has this excerpt:\n%s", b.Text))
			}
		}
	}
	return problems
}

// squeeze drops blank lines and all spacing that gofmt may change.
func squeeze(code string) string {
	var b strings.Builder
	for line := range strings.Lines(code) {
		if words := strings.Fields(line); len(words) > 0 {
			b.WriteString("\n" + strings.Join(words, " ") + "\n")
		}
	}
	return b.String()
}

func holdsInOrder(text string, parts []string) bool {
	for _, part := range parts {
		var found bool
		if _, text, found = strings.Cut(text, part); !found {
			return false
		}
	}
	return true
}

func checkNames(t *testing.T, pages []*manual.Page) (problems []*manual.Problem) {
	api := readAPI(t)
	for _, page := range pages {
		for _, span := range page.Spans {
			for _, name := range api.missing(span.Text) {
				problems = append(problems, span.Errorf("%s does not exist", name))
			}
		}
	}
	return problems
}

func checkLinks(t *testing.T, pages []*manual.Page) (problems []*manual.Problem) {
	for _, page := range pages {
		for _, link := range page.Links {
			if err := follow(t, page.Path, link.Text); err != nil {
				problems = append(problems, link.Errorf("link to %s: %v", link.Text, err))
			}
		}
	}
	return problems
}

func follow(t *testing.T, from, link string) error {
	u, err := url.Parse(link)
	if err != nil || u.IsAbs() {
		return err
	}
	target := from
	if u.Path != "" {
		target = filepath.Join(filepath.Dir(from), u.Path)
	}
	if _, err := os.Stat(target); err != nil {
		return err
	}
	isTarget := func(h manual.Heading) bool { return manual.Anchor(h.Text) == u.Fragment }
	if u.Fragment != "" && filepath.Ext(target) == ".md" && !slices.ContainsFunc(readPage(t, target).Headings, isTarget) {
		return fmt.Errorf("%s has no such heading", target)
	}
	return nil
}
