package replay

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The header must come early, so that a wrong name fails quickly.
const (
	maxTitleLines  = 1000
	maxHeaderLines = 8 // A spreadsheet breaks long names within their quotes.
)

// A layout says where the wanted columns are.
type layout struct {
	separator byte
	line      int      // of the header; 0 without one
	header    []string // "#1", "#2" and so on without one
	time      []int    // none, one, or a date and a time
	values    []int

	namedWidth int // without the nameless columns at the end
	lastWanted int
}

// A want is a column that an option asks for.
type want struct{ option, header string }

func (j *job) wants() []want {
	var wants []want
	if j.Time != "" {
		wants = append(wants, want{"time", j.Time})
	}
	for _, c := range j.Values {
		wants = append(wants, want{c.Name, cmp.Or(c.Header, c.Name)})
	}
	return wants
}

// parts are the two columns of "date+time", or else the one column.
func (w want) parts(cells []string) []string {
	date, clock, joined := strings.Cut(w.header, "+")
	if joined && w.option == "time" && len(find(cells, w.header)) == 0 {
		return []string{date, clock}
	}
	return []string{w.header}
}

func (w want) in(cells []string) bool {
	return !slices.ContainsFunc(w.parts(cells), func(name string) bool { return len(find(cells, name)) == 0 })
}

func (w want) named() bool {
	return slices.ContainsFunc(w.parts(nil), func(name string) bool { return position(name) == 0 })
}

// position reads "#3" as 3, and a name as 0.
func position(name string) int {
	digits, ok := strings.CutPrefix(name, "#")
	if n, err := strconv.Atoi(digits); ok && err == nil && n > 0 {
		return n
	}
	return 0
}

func positionName(index int) string { return "#" + strconv.Itoa(index+1) }

// key is what remains of a name when its spelling is set aside.
func key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_-.'#", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFC.String(tidy(name)))
}

// find returns the columns that a name means. An exact match wins over loose ones.
func find(cells []string, name string) []int {
	if n := position(name); n > 0 {
		if n > len(cells) {
			return nil
		}
		return []int{n - 1}
	}
	var exact, loose []int
	wanted := key(name)
	for i, cell := range cells {
		if strings.TrimSpace(cell) == name {
			exact = append(exact, i)
		} else if cell != "" && wanted != "" && key(cell) == wanted {
			loose = append(loose, i)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return loose
}

// findLayout consumes the lines down to the header, which is the first that has all the wanted names.
func (j *job) findLayout(in *lines) (*layout, *fault) {
	wants := j.wants()
	separator := separatorNamed(j.Separator)
	var titles tally
	var nearest row
	nearestFound, size := -1, 0
	for range maxTitleLines {
		l, ok := in.peek(0)
		if !ok || size > maxRowBytes {
			break
		}
		size += len(l.text)
		if declared, ok := declaredSeparator(l.text); ok {
			separator = cmp.Or(separator, declared)
		} else if tidy(strings.Trim(l.text, "\",;| \t")) != "" {
			if !slices.ContainsFunc(wants, want.named) {
				return j.layoutByPosition(in, separator)
			}
			for _, r := range splittings(in, separator) {
				found := countFound(wants, r.cells)
				if found == len(wants) {
					j.noteTally(titles, "left out, above the header")
					return j.layoutOf(in, r)
				}
				if cmp.Or(found-nearestFound, len(r.cells)-len(nearest.cells)) > 0 {
					nearest, nearestFound = r, found
				}
			}
			titles.add(l.number)
		}
		in.next()
	}
	if in.fault != nil {
		return nil, in.fault
	}
	if nearestFound < 0 && len(in.ahead) == 0 && in.count < maxTitleLines {
		return nil, j.fail(place{}, "the input is empty")
	}
	if nearestFound < 0 {
		return nil, j.fail(place{}, "no header is within the limit of %d lines or 1 MiB", maxTitleLines)
	}
	return nil, j.missingColumn(nearest)
}

func countFound(wants []want, cells []string) (found int) {
	for _, w := range wants {
		if w.in(cells) {
			found++
		}
	}
	return found
}

// declaredSeparator reads the line "sep=;", which tells Excel the separator.
func declaredSeparator(text string) (byte, bool) {
	text = strings.TrimLeft(text, `"`)
	if len(text) < 5 || !strings.EqualFold(text[:4], "sep=") || strings.Trim(text[5:], "\",; \t") != "" {
		return 0, false
	}
	return text[4], true
}

// splittings are the ways to read the coming row, with the given separator if it is not 0.
func splittings(in *lines, given byte) []row {
	separators := []byte{'\t', ';', '|', ',', noSeparator}
	if given != 0 {
		separators = []byte{given}
	}
	var rows []row
	for _, separator := range separators {
		r := row{separator: separator}
		l, _ := in.peek(0)
		r.start(l)
		for i := 1; r.open && i < maxHeaderLines; i++ {
			if l, ok := in.peek(i); ok {
				r.extend(l)
			}
		}
		if !r.open && (len(r.cells) > 1 || separator == noSeparator || given != 0) {
			rows = append(rows, r)
		}
	}
	return rows
}

// layoutByPosition has no name to look for, so the first row decides: it is
// the header unless it has a number or a time in a wanted column.
func (j *job) layoutByPosition(in *lines, separator byte) (*layout, *fault) {
	l, _ := in.peek(0)
	at := place{line: l.number}
	rows := splittings(in, separator)
	if len(rows) == 0 {
		return nil, j.fail(at, "a quote is never closed").orSkip(strconv.Itoa(l.number))
	}
	r, wants := rows[0], j.wants()
	if countFound(wants, r.cells) < len(wants) {
		return nil, j.missingColumn(r)
	}
	_, oneNumber := parseNumber(tidy(l.text), 0)
	if oneNumber && separator == 0 && r.separator == ',' && countFound(wants, r.cells[:1]) == len(wants) {
		return nil, j.fail(at, "%s can be one number or several cells", quote(l.text)).use("separator", "none", "comma")
	}
	isData := func(name string) bool {
		cell := tidy(r.cells[position(name)-1])
		_, isNumber := parseNumber(cell, 0)
		_, isStamp := parseStamp(cell)
		return isNumber || isStamp
	}
	if !slices.ContainsFunc(wants, func(w want) bool { return slices.ContainsFunc(w.parts(nil), isData) }) {
		j.note(at, "%s was taken for the header", quote(tidy(l.text)))
		return j.layoutOf(in, r)
	}
	names := make([]string, len(r.cells))
	for i := range names {
		names[i] = positionName(i)
	}
	return j.layoutOf(in, row{separator: r.separator, cells: names})
}

// layoutOf consumes the header, which has all the wanted columns.
func (j *job) layoutOf(in *lines, header row) (*layout, *fault) {
	for len(in.ahead) > 0 && in.ahead[0].number <= header.last {
		in.next()
	}
	l := &layout{separator: header.separator, line: header.first}
	for i, cell := range header.cells {
		l.header = append(l.header, cmp.Or(tidy(cell), positionName(i)))
		if filled(cell) {
			l.namedWidth = i + 1
		}
	}
	for i, w := range j.wants() {
		for _, name := range w.parts(header.cells) {
			found := find(header.cells, name)
			if len(found) > 1 {
				return nil, j.fail(place{l.line, name}, "%d columns have this name", len(found)).
					use(w.option, positionName(found[0]), positionName(found[1]))
			}
			l.lastWanted = max(l.lastWanted, found[0])
			if i == 0 && j.Time != "" {
				l.time = append(l.time, found[0])
			} else {
				l.values = append(l.values, found[0])
			}
		}
	}
	return l, nil
}

// missingColumn describes the row that came nearest to being the header.
func (j *job) missingColumn(nearest row) *fault {
	const mostListed = 30
	var listed, missing, advice []string
	for _, cell := range nearest.cells[:min(len(nearest.cells), mostListed)] {
		listed = append(listed, quote(tidy(cell)))
	}
	if len(nearest.cells) > mostListed {
		listed = append(listed, "…")
	}
	var first want
	for _, w := range j.wants() {
		if !w.in(nearest.cells) {
			first = cmp.Or(first, w)
			missing = append(missing, quote(w.header))
			advice = append(advice, j.spell(w.option, "NAME"))
		}
	}
	f := j.fail(place{line: nearest.first}, "no column %s among %s; use %s, where NAME is a column's name or its position, as #1",
		strings.Join(missing, " or "), strings.Join(listed, ", "), strings.Join(advice, " "))
	if len(nearest.cells) == 1 && strings.Contains(tidy(nearest.cells[0]), " ") {
		f.err.message += "; if spaces separate the cells, use " + j.spell("separator", "space")
	}
	f.err.Option = first.option
	return f
}
