package replay

import "strings"

// marks collects what a column shows of its decimal mark. Cells such as 1,234
// wait for the end of the file, since any later cell may settle them.
type marks struct {
	point, comma evidence
}

type evidence struct {
	proof     witness // a cell in which the mark must be decimal
	doubt     witness // a cell in which it may be
	doubtRows []int
}

func (m *marks) of(mark byte) *evidence {
	if mark == '.' {
		return &m.point
	}
	return &m.comma
}

func (m *marks) add(n number, row int, at place, cell string) {
	if n.proves != 0 {
		m.of(n.proves).proof.keepFirst(at, cell)
	} else if n.doubt != 0 {
		e := m.of(n.doubt)
		e.doubt.keepFirst(at, cell)
		e.doubtRows = append(e.doubtRows, row)
	}
}

func (j *job) decimalMark() byte {
	switch j.Decimal {
	case "point":
		return '.'
	case "comma":
		return ','
	}
	return 0
}

// tooLarge returns the rows that were read 1,000 times too large, given the decimal mark.
func (m *marks) tooLarge(mark byte) []int { return m.of(mark).doubtRows }

// settleMark returns the decimal mark of a column, or either if it makes no difference.
// The column's own cells decide, or else those of all the columns read.
func (j *job) settleMark(column *marks, all []*marks, separator byte) (byte, *fault) {
	doubt := column.comma.doubt
	if !doubt.found() {
		doubt = column.point.doubt
	}
	if !doubt.found() {
		return '.', nil
	}
	point, comma := column.point.proof, column.comma.proof
	if !point.found() && !comma.found() {
		for _, m := range all {
			point.keepFirst(m.point.proof.place, m.point.proof.text)
			comma.keepFirst(m.comma.proof.place, m.comma.proof.text)
		}
	}
	onlyPoints := !column.comma.doubt.found()
	switch {
	case onlyPoints && !comma.found() && (point.found() || separator == ','):
		return '.', nil
	case point.found() && comma.found():
		return 0, j.fail(doubt.place, "%s can have decimals or thousands, since line %d has %s and line %d has %s",
			quote(doubt.text), point.line, quote(point.text), comma.line, quote(comma.text)).use("decimal", "point", "comma")
	case point.found():
		j.note(doubt.place, "%s was read with a thousands comma, since line %d has %s", quote(doubt.text), point.line, quote(point.text))
		return '.', nil
	case comma.found():
		if d := column.point.doubt; d.found() {
			j.note(d.place, "%s was read with a thousands point, since line %d has %s", quote(d.text), comma.line, quote(comma.text))
		}
		return ',', nil
	}
	return 0, j.fail(doubt.place, "%s can have decimals or thousands, and no other cell shows the decimal mark",
		quote(doubt.text)).use("decimal", "point", "comma")
}

func (j *job) emptyCell(at place) *fault {
	f := j.fail(at, "the cell is empty")
	f.empty = true
	return f
}

// badCell explains why a cell is not the kind of thing that was wanted.
func (j *job) badCell(at place, cell, wanted string) *fault {
	if cell == "" {
		return j.emptyCell(at)
	}
	if _, ok := parseNumber(cell, 0); ok {
		return j.fail(at, "%s is not a number under %s", quote(cell), j.spell("decimal", j.Decimal)).ofUnknownForm()
	}
	f := j.fail(at, "%s is not %s", quote(cell), wanted)
	f.unknownForm = strings.ContainsAny(cell, "123456789")
	return f
}
