package replay

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// The header must come early, so that a wrong name fails quickly.
const (
	maxTitleLines  = 1000
	maxHeaderLines = 8 // A spreadsheet breaks long names within their quotes.
)

// A layout says where the wanted columns are.
type layout struct {
	separator byte
	line      int            // of the header; 0 without one
	header    []string       // "#1", "#2" and so on without one
	keys      map[string]int // the column of each key, in JSON Lines only

	time   []int            // none, one, or several to be joined
	values []selection[int] // empty for an optional column that is absent
	where  []int
	wanted []int // all of these
	needed []int // those that are not optional
	unread []string

	namedWidth int // without the nameless columns at the end
}

// split starts a row.
func (l *layout) split(r *row, first line) {
	r.separator = l.separator
	if l.keys != nil {
		r.startObject(first, l.keys)
	} else {
		r.start(first)
	}
}

// name spells columns as an option would.
func (l *layout) name(columns []int) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = l.header[column]
	}
	return strings.Join(names, "+")
}

// findLayout consumes the lines down to the header, which is the first that has all the wanted names.
func (j *job) findLayout(in *lines) (*layout, *fault) {
	byPosition := !slices.ContainsFunc(j.wants, func(w want) bool { return w.positions() == nil })
	separator := separatorNamed(j.Separator)
	var titles tally
	var nearest row
	nearestFound, size, count := -1, 0, 0
	for ; count < maxTitleLines && size <= maxRowBytes; in.next() {
		l, ok := in.peek(0)
		if !ok {
			break
		}
		size += len(l.text) + 1
		comment := hasCommentMark(l.text)
		if !comment {
			count++
		}
		if declared, ok := declaredSeparator(l.text); ok {
			separator = cmp.Or(separator, declared)
			continue
		}
		if tidy(strings.Trim(l.text, "\",;| \t")) == "" {
			continue
		}
		if j.Separator == "" && startsJSON(in) {
			j.noteTally(titles, "left out, above the first object")
			return j.layoutOfObjects(in)
		}
		rows := splittings(in, separator)
		if byPosition && (!comment || len(rows) > 0 && !rows[0].bareMark() && j.hasData(rows[0].cells)) {
			return j.layoutByPosition(in, rows, separator)
		}
		for _, r := range rows {
			dropCommentMark(&r, in)
			found, enough := j.countFound(r.cells)
			if enough && !byPosition {
				j.noteTally(titles, "left out, above the header")
				return j.layoutOf(in, r)
			}
			if (!comment || found > 0 || nearestFound < 0) && cmp.Or(found-nearestFound, len(r.cells)-len(nearest.cells)) > 0 {
				nearest, nearestFound = r, found
			}
		}
		if !comment {
			titles.add(l.number)
		}
	}
	if in.fault != nil {
		return nil, in.fault
	}
	if noRow := nearestFound < 0 || byPosition; noRow && count < maxTitleLines && size <= maxRowBytes {
		return nil, j.fail(place{}, "the input is empty")
	} else if noRow {
		return nil, j.fail(place{}, "no header is within the limit of %d lines or 1 MiB", maxTitleLines)
	}
	return nil, j.missingColumn(nearest)
}

// countFound counts the wants that the cells have. They are enough if none is missing that is not optional.
func (j *job) countFound(cells []string) (found int, enough bool) {
	enough = true
	for _, w := range j.wants {
		if _, ok := w.in(cells); ok {
			found++
		} else if !w.optional {
			enough = false
		}
	}
	return found, enough && found > 0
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
func (j *job) layoutByPosition(in *lines, rows []row, separator byte) (*layout, *fault) {
	l, _ := in.peek(0)
	at := place{line: l.number}
	if len(rows) == 0 {
		return nil, j.fail(at, "a quote is never closed").orSkip(strconv.Itoa(l.number))
	}
	r := rows[0]
	if _, enough := j.countFound(r.cells); !enough {
		return nil, j.missingColumn(r)
	}
	_, oneNumber := parseNumber(tidy(l.text), 0)
	if _, oneWanted := j.countFound(r.cells[:1]); oneNumber && oneWanted && separator == 0 && r.separator == ',' {
		return nil, j.fail(at, "%s can be one number or several cells", quote(l.text)).use("separator", "none", "comma")
	}
	if !j.hasData(r.cells) {
		j.note(at, "%s was taken for the header", quote(tidy(l.text)))
		return j.layoutOf(in, r)
	}
	names := make([]string, len(r.cells))
	for i := range names {
		names[i] = positionName(i)
	}
	return j.layoutOf(in, row{separator: r.separator, cells: names})
}

// hasData reports whether a column that is wanted by its position holds a number or a time.
func (j *job) hasData(cells []string) bool {
	r := row{cells: cells}
	return slices.ContainsFunc(j.wants, func(w want) bool {
		return slices.ContainsFunc(w.positions(), func(n int) bool {
			cell := r.cell(n - 1)
			_, isNumber := parseNumber(cell, 0)
			_, isStamp := parseStamp(cell)
			_, _, isDuration := parseDuration(cell, "")
			return isNumber || isStamp || isDuration
		})
	})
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
	for i, w := range j.wants {
		spelling, _ := w.in(header.cells)
		var columns []int
		for _, name := range spelling.all() {
			found := find(header.cells, name)
			if len(found) > 1 {
				return nil, j.fail(place{l.line, name}, "%d columns have this name", len(found)).
					use(w.option, positionName(found[0]), positionName(found[1]))
			}
			columns = append(columns, found[0])
		}
		if l.wanted = append(l.wanted, columns...); !w.optional {
			l.needed = append(l.needed, columns...)
		}
		switch n := len(spelling.columns); {
		case i == 0 && j.Time != "":
			l.time = columns
		case len(l.values) < len(j.Values):
			l.values = append(l.values, selection[int]{columns[:n], columns[n:]})
		default:
			l.where = append(l.where, columns...)
		}
	}
	for i, cell := range header.cells {
		if filled(cell) && !slices.Contains(l.wanted, i) {
			l.unread = append(l.unread, l.header[i])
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
	option := ""
	noneNeeded := !slices.ContainsFunc(j.wants, func(w want) bool { return !w.optional })
	for _, w := range j.wants {
		if _, ok := w.in(nearest.cells); !ok && (!w.optional || noneNeeded) {
			option = cmp.Or(option, w.option)
			missing = append(missing, quote(w.header))
			if w.option == "where" {
				advice = append(advice, j.spell(w.option, "NAME=VALUE"))
			} else {
				advice = append(advice, j.spell(w.option, "NAME"))
			}
		}
	}
	f := j.fail(place{line: nearest.first}, "no column %s among %s; use %s, where NAME is a column's name or its position, as #1",
		strings.Join(missing, " or "), strings.Join(listed, ", "), strings.Join(advice, " "))
	if len(nearest.cells) == 1 && strings.Contains(tidy(nearest.cells[0]), " ") {
		f.err.message += "; if spaces separate the cells, use " + j.spell("separator", "space")
	}
	f.err.Option = option
	return f
}
