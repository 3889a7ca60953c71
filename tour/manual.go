package main

import (
	"bytes"
	"fmt"
	"html"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	goldhtml "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"

	"github.com/batonsim/baton/internal/manual"
)

// manualPages turns Markdown into HTML, and copies into the site whatever that
// links to, so that a student needs no clone to follow a link.
type manualPages struct {
	root     string
	files    site
	markdown goldmark.Markdown
	linked   []string // from the root
	added    int      // how many of those are in the site
}

func newManualPages(root string, files site) *manualPages {
	markdown := goldmark.New(goldmark.WithExtensions(extension.Table), goldmark.WithRendererOptions(goldhtml.WithUnsafe()))
	return &manualPages{root: root, files: files, markdown: markdown}
}

// render converts source, which is from the file name. The site's top is at top, seen from where the result goes.
func (m *manualPages) render(name, source, top string) (string, error) {
	data := []byte(source)
	document := m.markdown.Parser().Parse(text.NewReader(data))
	err := ast.Walk(document, func(node ast.Node, entering bool) (status ast.WalkStatus, err error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch n := node.(type) {
		case *ast.Heading:
			n.SetAttributeString("id", manual.Anchor(string(n.Lines().Value(data))))
		case *ast.Link:
			n.Destination, err = m.follow(name, string(n.Destination), top)
		case *ast.Image:
			n.Destination, err = m.follow(name, string(n.Destination), top)
		}
		return ast.WalkContinue, err
	})
	var b strings.Builder
	if err == nil {
		err = m.markdown.Renderer().Render(&b, data, document)
	}
	return b.String(), err
}

// follow returns the link as it must read in the site, and remembers its target.
func (m *manualPages) follow(from, link, top string) ([]byte, error) {
	u, err := url.Parse(link)
	if err != nil || u.IsAbs() || u.Path == "" {
		return []byte(link), err
	}
	target := path.Join(path.Dir(from), u.Path)
	if _, err := os.Stat(filepath.Join(m.root, target)); err != nil || !filepath.IsLocal(target) {
		return nil, fmt.Errorf("%s links to %s, which is not in the repository", from, link)
	}
	if u.Path = top + "/"; target != tutorial {
		u.Path += nameInSite(target)
		if !slices.Contains(m.linked, target) {
			m.linked = append(m.linked, target)
		}
	}
	return []byte(u.String()), nil
}

func isPicture(name string) bool { return path.Ext(name) == ".png" }

func nameInSite(name string) string {
	name = strings.ReplaceAll("manual/"+name, "/.", "/") // hosts hide what begins with a dot
	if isPicture(name) {
		return name
	}
	return strings.TrimSuffix(name, ".md") + ".html"
}

const manualPage = `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<link rel="stylesheet" href="%[1]s/tour.css">
<title>%[2]s · Baton</title>
<header><a class="brand" href="%[1]s/">A tour of Baton</a></header>
<main class="prose manual">%[3]s</main>
</html>
`

// addLinked adds all that has been linked to, and what that links to.
func (m *manualPages) addLinked() error {
	for m.added < len(m.linked) { // which grows meanwhile
		name := m.linked[m.added]
		m.added++
		inSite := nameInSite(name)
		top := path.Clean(strings.Repeat("../", strings.Count(inSite, "/")))
		data, err := m.contents(name, top)
		if err != nil {
			return err
		}
		if !isPicture(name) {
			data = fmt.Appendf(nil, manualPage, top, html.EscapeString(name), data)
		}
		m.files[inSite] = data
	}
	return nil
}

// contents returns a picture as it is, and all else as HTML. A folder stands for its Go files.
func (m *manualPages) contents(name, top string) ([]byte, error) {
	if entries, err := os.ReadDir(filepath.Join(m.root, name)); err == nil {
		var parts [][]byte
		for _, entry := range entries {
			if file := entry.Name(); path.Ext(file) == ".go" && !strings.HasSuffix(file, "_test.go") {
				part, err := m.contents(path.Join(name, file), top)
				if err != nil {
					return nil, err
				}
				parts = append(parts, part)
			}
		}
		if parts == nil {
			return fmt.Appendf(nil, "<p>The folder <code>%s</code> is in Baton's repository.</p>", html.EscapeString(name)), nil
		}
		return bytes.Join(parts, nil), nil
	}
	data, err := os.ReadFile(filepath.Join(m.root, name))
	switch {
	case err != nil || isPicture(name):
		return data, err
	case path.Ext(name) == ".md":
		page, err := m.render(name, string(data), top)
		return []byte(page), err
	}
	return fmt.Appendf(nil, "<h2>%s</h2><pre>%s</pre>", html.EscapeString(name), html.EscapeString(string(data))), nil
}
