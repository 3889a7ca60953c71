package replay

import (
	"slices"
	"strconv"
	"strings"
)

// noSeparator never occurs within a line.
const noSeparator = '\n'

func separatorNamed(name string) byte {
	return map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', "pipe": '|', "space": ' ', "none": noSeparator}[name]
}

// A row splits lines into cells. encoding/csv does not serve here: it either
// refuses the quote in 5" pipe or lets an unclosed one swallow the file.
type row struct {
	separator   byte
	cells       []string
	first, last int  // line numbers
	open        bool // inside quotes: the row goes on in the next line
	stray       bool // text follows a closing quote
	quoted      []byte
	size        int
	text        string // the first line
	invalid     error  // why the line is not a JSON object
}

func (r *row) start(l line) {
	*r = row{separator: r.separator, cells: r.cells[:0], quoted: r.quoted[:0], first: l.number, text: l.text}
	r.extend(l)
}

func (r *row) extend(l line) {
	r.last = l.number
	r.size += len(l.text) + 1
	rest := l.text
	if r.separator == ' ' && !r.open {
		rest = strings.TrimRight(strings.ReplaceAll(rest, "\t", " "), " ")
	}
	for more := true; more; {
		if !r.open {
			rest = strings.TrimLeft(rest, " ")
			rest, r.open = strings.CutPrefix(rest, `"`)
		}
		wasQuoted := r.open
		if wasQuoted {
			if rest = r.readQuoted(rest); r.open {
				return
			}
		}
		cell := rest
		end := strings.IndexByte(rest, r.separator)
		if more = end >= 0; more {
			cell, rest = rest[:end], rest[end+1:]
		}
		if wasQuoted {
			if strings.TrimSpace(cell) != "" {
				r.stray = true
				r.quoted = append(append(r.quoted, '"'), cell...) // The quote stays, so that "1"2 is not 12.
			}
			cell, r.quoted = string(r.quoted), r.quoted[:0]
		}
		r.cells = append(r.cells, cell)
	}
}

// readQuoted takes text up to the closing quote, and returns what follows it.
func (r *row) readQuoted(text string) string {
	for {
		inside, after, closed := strings.Cut(text, `"`)
		r.quoted = append(r.quoted, inside...)
		if !closed {
			r.quoted = append(r.quoted, '\n')
			return ""
		}
		var doubled bool
		if text, doubled = strings.CutPrefix(after, `"`); !doubled {
			r.open = false
			return after
		}
		r.quoted = append(r.quoted, '"')
	}
}

// cell returns a cell in its plain form, or nothing if the row ends before it.
func (r *row) cell(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return tidy(r.cells[column])
}

// lines spells the row's lines for the skip option.
func (r *row) lines() string {
	if r.first == r.last {
		return strconv.Itoa(r.first)
	}
	return strconv.Itoa(r.first) + "-" + strconv.Itoa(r.last)
}

func filled(cell string) bool { return tidy(cell) != "" }

func blank(cells []string) bool { return !slices.ContainsFunc(cells, filled) }
