package docs

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A page is the parts of a Markdown file that can go stale.
type page struct {
	path         string
	blocks       []block
	spans, links []snippet
	anchors      []string
}

type place struct {
	path string
	line int
}

type snippet struct {
	place
	text string
}

type block struct {
	snippet
	language string
}

func (b block) isProgram() bool { return b.language == "go" && packageMain.MatchString(b.text) }

var (
	packageMain = regexp.MustCompile(`(?m)^package main\b`)
	fence       = regexp.MustCompile("^(\\s*)(```+|~~~+)\\s*(\\w*)")
	codeSpan    = regexp.MustCompile("`([^`]+)`")
	linkTarget  = regexp.MustCompile(`(?:\]\(|^\[[^^\]]+\]:\s+|\b(?:src|href)=")([^\s)"]+)`)
	heading     = regexp.MustCompile(`^#+ +(.*\S)`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func manual(t *testing.T) (pages []page) {
	for _, path := range files(t, ".md") {
		if top, _, nested := strings.Cut(filepath.ToSlash(path), "/"); !nested || top == "docs" || top == "examples" {
			pages = append(pages, readPage(t, filepath.Join(root, path)))
		}
	}
	if len(pages) == 0 {
		t.Fatal("found no pages")
	}
	return pages
}

func readPage(t *testing.T, path string) page {
	p := page{path: path}
	var indent, open string // of the fence that the line is in
	at := place{path: path}
	for line := range strings.Lines(read(t, path)) {
		at.line++
		mark := fence.FindStringSubmatch(line)
		switch {
		case open == "" && mark != nil:
			indent, open = mark[1], mark[2]
			p.blocks = append(p.blocks, block{snippet{place: at}, strings.TrimSuffix(strings.ToLower(mark[3]), "lang")})
		case open == "":
			p.readProse(at, line)
		case mark != nil && mark[3] == "" && strings.HasPrefix(mark[2], open):
			open = ""
		default:
			p.blocks[len(p.blocks)-1].text += strings.TrimPrefix(line, indent)
		}
	}
	if open != "" {
		t.Fatalf("%s: the last block is never closed", path)
	}
	return p
}

func (p *page) readProse(at place, line string) {
	for _, match := range codeSpan.FindAllStringSubmatch(line, -1) {
		p.spans = append(p.spans, snippet{at, match[1]})
	}
	for _, match := range linkTarget.FindAllStringSubmatch(codeSpan.ReplaceAllString(line, "code"), -1) {
		p.links = append(p.links, snippet{at, match[1]})
	}
	if match := heading.FindStringSubmatch(line); match != nil {
		p.anchors = append(p.anchors, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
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
