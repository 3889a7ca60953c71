package main

import (
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func course(t testing.TB) []lesson {
	t.Helper()
	lessons, err := readLessons(newManualPages(checkout, site{}), tutorial)
	if err != nil {
		t.Fatal(err)
	}
	return lessons
}

// The tests of docs run the solutions.
func TestEveryLessonHasAHintAndASolutionThatRuns(t *testing.T) {
	solution := regexp.MustCompile(`(?s)<summary>Hint</summary>.*<summary>Solution</summary>.*data-run.*</details>`)
	for _, l := range course(t) {
		if numbered.MatchString(l.Title) && !solution.MatchString(l.After) {
			t.Errorf("%s lacks one", l.Title)
		}
		if strings.Contains(l.Before+l.After, "package main") {
			t.Errorf("%s shows its program outside the editor", l.Title)
		}
	}
}

func TestMinikernelComesFromItsFile(t *testing.T) {
	source, err := os.ReadFile(filepath.Join(checkout, "examples/minikernel/main.go"))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(course(t), func(l lesson) bool { return l.Source == string(source) }) {
		t.Error("no lesson opens it")
	}
}

func TestLinksStayInTheSite(t *testing.T) {
	files := site{"tour.css": nil, ".": nil}
	pages := newManualPages(checkout, files)
	lessons, err := readLessons(pages, tutorial)
	if err == nil {
		err = pages.addLinked()
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range lessons {
		files["index.html"] = append(files["index.html"], l.Before+l.After...)
	}
	if !strings.Contains(string(files["index.html"]), `href="./manual/docs/semantics.html#time-and-order"`) ||
		!strings.Contains(string(files["manual/docs/semantics.html"]), `id="time-and-order"`) {
		t.Error("the link to a section of the semantics is lost")
	}
	link := regexp.MustCompile(`(?:href|src)="([^"]*)"`)
	for name, data := range files {
		for _, match := range link.FindAllSubmatch(data, -1) {
			u, err := url.Parse(string(match[1]))
			if err != nil {
				t.Fatal(err)
			}
			if _, found := files[path.Join(path.Dir(name), u.Path)]; !found && !u.IsAbs() && u.Path != "" {
				t.Errorf("%s links to %s, which the site lacks", name, u)
			}
		}
	}
}

func TestFaultsInTheTutorialAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"## 1. Empty\n": "page.md:1: the lesson has no program",
		"## 1. Silent\n\n```go\npackage main\n```\n": "page.md:3: the next block must be the program's output",
		"## More\n\n[gone](gone.md)\n":               "page.md links to gone.md, which is not in the repository",
	} {
		root := t.TempDir()
		if err := os.WriteFile(filepath.Join(root, "page.md"), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := readLessons(newManualPages(root, site{}), "page.md"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
