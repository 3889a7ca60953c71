// Package manual reads the Markdown pages of the manual, for the tests that keep
// them true and for the tour, which is made from one.
package manual

import (
	"fmt"
	"os"
	"regexp"
	"strings"
)

// Page is a Markdown file, and the parts of it that can go stale.
type Page struct {
	Path         string
	Text         string
	Blocks       []Block
	Headings     []Heading
	Spans, Links []Snippet
}

// Snippet is text, and where it stands.
type Snippet struct {
	Path string
	Line int
	Text string
}

// Errorf returns a [*Problem] at the snippet's place.
func (s Snippet) Errorf(format string, args ...any) *Problem {
	return &Problem{s.Path, s.Line, fmt.Sprintf(format, args...)}
}

// Problem is a mistake in a page.
type Problem Snippet

func (p *Problem) Error() string { return fmt.Sprintf("%s:%d: %s", p.Path, p.Line, p.Text) }

// Block is a fenced block. Its line is that of the opening fence.
type Block struct {
	Snippet
	EndLine  int // of the closing fence
	Language string
	File     string // from "file=PATH" after the language
}

// Heading is the title of a page, at level 1, or of a section.
type Heading struct {
	Snippet
	Level int
}

// Anchor returns the fragment that leads to a heading with this text on GitHub.
func Anchor(title string) string {
	return strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title), ""), " ", "-")
}

var (
	fence       = regexp.MustCompile("^(\\s*)(```+|~~~+)\\s*(\\w*)(?: file=(\\S+))?")
	codeSpan    = regexp.MustCompile("`([^`]+)`")
	linkTarget  = regexp.MustCompile(`(?:\]\(|^\[[^^\]]+\]:\s+|\b(?:src|href)=")([^\s)"]+)`)
	heading     = regexp.MustCompile(`^(#+) +(.*\S)`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

// Read reads the page at path.
func Read(path string) (*Page, error) {
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	p := &Page{Path: path, Text: text}
	var indent, open string // of the fence that the line is in
	number := 0
	for line := range strings.Lines(text) {
		number++
		mark := fence.FindStringSubmatch(line)
		switch {
		case open == "" && mark != nil:
			indent, open = mark[1], mark[2]
			language := strings.TrimSuffix(strings.ToLower(mark[3]), "lang")
			p.Blocks = append(p.Blocks, Block{Snippet: Snippet{path, number, ""}, Language: language, File: mark[4]})
		case open == "":
			p.readProse(number, line)
		case mark != nil && mark[3] == "" && strings.HasPrefix(mark[2], open):
			open, p.Blocks[len(p.Blocks)-1].EndLine = "", number
		default:
			p.Blocks[len(p.Blocks)-1].Text += strings.TrimPrefix(line, indent)
		}
	}
	if open != "" {
		return nil, p.Blocks[len(p.Blocks)-1].Errorf("the block is never closed")
	}
	return p, nil
}

func (p *Page) readProse(number int, line string) {
	for _, match := range codeSpan.FindAllStringSubmatch(line, -1) {
		p.Spans = append(p.Spans, Snippet{p.Path, number, match[1]})
	}
	for _, match := range linkTarget.FindAllStringSubmatch(codeSpan.ReplaceAllString(line, "code"), -1) {
		p.Links = append(p.Links, Snippet{p.Path, number, match[1]})
	}
	if match := heading.FindStringSubmatch(line); match != nil {
		p.Headings = append(p.Headings, Heading{Snippet{p.Path, number, match[2]}, len(match[1])})
	}
}

func readText(path string) (string, error) {
	data, err := os.ReadFile(path)
	return strings.ReplaceAll(string(data), "\r\n", "\n"), err
}
