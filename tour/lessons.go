package main

import (
	"fmt"
	"html"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/batonsim/baton/internal/manual"
)

// A lesson is a section of the tutorial. One without a number has only text.
type lesson struct {
	Anchor string `json:"anchor"`
	Title  string `json:"title"`
	// Before and After are HTML. On a narrow screen the editor stands between them.
	Before string `json:"before"`
	After  string `json:"after"`
	// Source and Args are what the editor begins with.
	Source string `json:"source"`
	Args   string `json:"args"`
	// Runs has what the lesson's buttons run, by their attribute data-run.
	Runs []run `json:"runs"`
}

type run struct {
	// Solution is the changed program. If it is empty, the student's own runs.
	Solution string `json:"solution"`
	Args     string `json:"args"`
	output   string
}

var numbered = regexp.MustCompile(`^\d+\. `)

// editorMark stands in a lesson's text where the editor goes.
const editorMark = "<!-- editor -->"

// readLessons cuts the page at its headings of level 2. What is before the first is left
// out, since it says how to do without the tour.
func readLessons(pages *manualPages, name string) ([]lesson, error) {
	page, err := manual.Read(filepath.Join(pages.root, name))
	if err != nil {
		return nil, err
	}
	examples, problems := page.Examples()
	if len(problems) > 0 {
		return nil, problems[0]
	}
	lines := strings.Split(page.Text, "\n")
	headings := slices.DeleteFunc(slices.Clone(page.Headings), func(h manual.Heading) bool { return h.Level != 2 })
	var lessons []lesson
	for i, heading := range headings {
		end := len(lines)
		if i+1 < len(headings) {
			end = headings[i+1].Line - 1
		}
		l := lesson{Anchor: manual.Anchor(heading.Text), Title: heading.Text}
		for _, example := range examples {
			if heading.Line < example.Block.Line && example.Block.Line <= end {
				l.add(example, lines)
			}
		}
		if l.Source == "" && numbered.MatchString(l.Title) {
			return nil, heading.Errorf("the lesson has no program, and no command for an earlier one")
		}
		text, err := pages.render(name, strings.Join(lines[heading.Line:end], "\n"), ".")
		if err != nil {
			return nil, err
		}
		l.Before, l.After, _ = strings.Cut(text, editorMark)
		lessons = append(lessons, l)
	}
	return lessons, nil
}

// add takes the example into the lesson, and replaces its blocks among the page's lines with HTML.
func (l *lesson) add(example manual.Example, lines []string) {
	isFirst := l.Source == ""
	solution := ""
	if isFirst {
		l.Source, l.Args = example.Source, commandLine(example.Commands[0].Args)
	} else if example.Source != l.Source {
		solution = example.Source
	}

	var b strings.Builder
	if isFirst {
		b.WriteString(editorMark + "\n\n")
	}
	for _, command := range example.Commands {
		args := commandLine(command.Args)
		label, button := "The program prints", "Run"
		if example.Output.Language == "console" {
			// Each word is an element, so that no line breaks after the hyphen of a flag.
			label = "<code>" + strings.Join(strings.Fields("go run . "+html.EscapeString(args)), "</code> <code>") + "</code>"
		}
		if solution != "" {
			button = "Run the solution"
		}
		fmt.Fprintf(&b, `<figure class="expected"><figcaption><span>%s</span><button type="button" data-run="%d">%s</button></figcaption><pre tabindex="0">%s</pre></figure>`+"\n",
			label, len(l.Runs), button, inOneLine(command.Output))
		l.Runs = append(l.Runs, run{solution, args, command.Output})
	}
	replace(lines, example.Output, b.String())

	switch {
	case example.Block.Language == "diff":
		replace(lines, example.Block, diffHTML(example.Block.Text))
	case isFirst && example.Block.IsProgram(): // the editor shows it
		replace(lines, example.Block, "")
	}
}

// replace keeps the number of lines, by which the other blocks are found.
func replace(lines []string, b manual.Block, text string) {
	clear(lines[b.Line-1 : b.EndLine])
	lines[b.Line-1] = text
}

// inOneLine escapes text for HTML inside Markdown, where an empty line would end it.
func inOneLine(text string) string {
	return strings.ReplaceAll(html.EscapeString(strings.TrimRight(text, "\n")), "\n", "&#10;")
}

func diffHTML(diff string) string {
	var b strings.Builder
	for line := range strings.Lines(diff) {
		tag := "span"
		switch line[0] {
		case '+':
			tag = "ins"
		case '-':
			tag = "del"
		case '@':
			line = "⋯"
		}
		fmt.Fprintf(&b, "<%s>%s&#10;</%[1]s>", tag, inOneLine(line))
	}
	return `<pre class="diff" tabindex="0"><code>` + b.String() + "</code></pre>\n"
}

// commandLine quotes what a shell would need quoted, so that it can be pasted into one.
func commandLine(args []string) string {
	words := slices.Clone(args)
	for i, word := range words {
		if word == "" || strings.ContainsAny(word, " <>()*?&|;$\"") {
			words[i] = "'" + word + "'"
		}
	}
	return strings.Join(words, " ")
}
