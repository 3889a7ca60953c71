package trace

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/display"
)

// maxColumn keeps one huge name from pushing all later lines off the screen.
const maxColumn = 48

// textEncoder cannot see the lines to come, so a column widens for good when
// something does not fit. The detail, whose length varies most, stands last.
type textEncoder struct {
	whole, fraction, source, process, action int // widths
	buffer                                   bytes.Buffer
}

func newTextEncoder() *textEncoder {
	return &textEncoder{whole: 6, fraction: 5, source: 26, process: 20, action: 10}
}

func (e *textEncoder) header() []byte { return e.row("time", "source", "process", "action", "detail") }

func (e *textEncoder) line(r env.Record) []byte {
	source := ""
	if r.File != "" {
		source = display.Escape(r.File) + ":" + strconv.Itoa(r.Line)
	}
	return e.row(display.Number(r.Time), source, display.Escape(r.Process), display.Escape(string(r.Action)), Describe(r))
}

func (e *textEncoder) row(time, source, process, action, detail string) []byte {
	b := &e.buffer
	b.Reset()
	whole, _, _ := strings.Cut(time, ".")
	b.WriteString(padding(&e.whole, whole) + whole)
	for _, cell := range []struct {
		width *int
		text  string
	}{{&e.fraction, time[len(whole):]}, {&e.source, source}, {&e.process, process}, {&e.action, action}} {
		b.WriteString(cell.text + padding(cell.width, cell.text) + "  ")
	}
	b.WriteString(detail)
	return append(bytes.TrimRight(b.Bytes(), " "), '\n')
}

// padding returns the spaces that fill the column, which it widens if need be.
func padding(column *int, text string) string {
	used := cells(text)
	*column = max(*column, min(used, maxColumn))
	return strings.Repeat(" ", max(*column-used, 0))
}

// cells returns how wide text is on a terminal.
func cells(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case r <= unicode.MaxASCII:
			n++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
