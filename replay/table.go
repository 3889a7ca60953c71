package replay

import (
	"slices"
	"strconv"
	"strings"
)

// maxBlankRun is twice the rows of a spreadsheet, which may save all its empty ones.
const maxBlankRun = 1 << 21

// A table takes in the rows below the header.
type table struct {
	job *job
	*layout
	in      *lines
	rows    int
	times   *timeColumn // nil for a sample
	columns []valueColumn
	pending []value
	days    dayWatch
	footer  footer

	firstBad                          *fault
	bad, short, long, filler, wrapped tally
}

func newTable(j *job, l *layout, in *lines) *table {
	t := &table{job: j, layout: l, in: in, days: newDayWatch(l), pending: make([]value, len(j.Values))}
	if j.Time != "" {
		t.times = newTimeColumn(j)
	}
	for _, c := range j.Values {
		t.columns = append(t.columns, valueColumn{Column: c})
	}
	return t
}

func (t *table) read() *fault {
	j := t.job
	r := &row{separator: t.separator}
	blanks := 0
	for l, ok := t.in.next(); ok; l, ok = t.in.next() {
		r.start(l)
		if f := t.closeQuote(r); f != nil {
			return f
		}
		if blank(r.cells) {
			if blanks++; blanks > maxBlankRun {
				return j.fail(place{line: r.first}, "more empty rows follow each other than the limit of %d", maxBlankRun)
			}
			continue
		}
		blanks = 0
		if t.rows+t.bad.count+t.filler.count == j.MaxRows {
			return j.fail(place{line: r.first}, "there are more rows than the limit of %d", j.MaxRows).use("max_rows", "N")
		}
		if f := t.add(r); f != nil {
			if f = t.refuse(r, f); f != nil {
				return f
			}
		}
	}
	return t.in.fault
}

// closeQuote reads on to the end of a row that has line breaks in a cell.
func (t *table) closeQuote(r *row) *fault {
	for r.open && r.size <= maxRowBytes {
		l, ok := t.in.next()
		if !ok {
			break
		}
		r.extend(l)
	}
	if t.in.fault != nil {
		return t.in.fault
	}
	if r.open || r.stray && r.last > r.first {
		return t.job.fail(place{line: r.first}, "a quote is not closed where its cell ends").orSkip(strconv.Itoa(r.first))
	}
	if r.last > r.first {
		t.wrapped.add(r.first)
	}
	return nil
}

// refuse returns the fault of a row, unless the row may be left out.
func (t *table) refuse(r *row, f *fault) *fault {
	switch {
	case f.err.Option != "": // The row is unclear, not bad.
		return f
	case t.repeatsHeader(r) || len(r.cells) == 1 && tidy(r.cells[0]) == "```":
		t.filler.add(r.first)
	case t.job.skipped.bad:
		if t.bad.add(r.first); t.firstBad == nil {
			t.firstBad = f
		}
	default:
		f.orSkip(r.lines()).err.message += " (" + t.job.spell("skip", "bad") + " leaves out all bad rows)"
		return f
	}
	return nil
}

func (t *table) repeatsHeader(r *row) bool {
	return !slices.ContainsFunc(slices.Concat(t.time, t.values), func(i int) bool {
		return i >= len(r.cells) || key(r.cells[i]) != key(t.header[i])
	})
}

// add takes in all of a row or none of it.
func (t *table) add(r *row) (f *fault) {
	if f := t.checkWidth(r); f != nil {
		return f
	}
	for i, column := range t.values {
		if t.pending[i], f = t.job.parseValue(t.columns[i].Column, place{r.first, t.header[column]}, tidy(r.cells[column])); f != nil {
			return f
		}
	}
	if t.times != nil {
		at, cell := place{r.first, t.header[t.time[0]]}, tidy(r.cells[t.time[0]])
		if len(t.time) == 2 {
			clockAt, clock := place{r.first, t.header[t.time[1]]}, tidy(r.cells[t.time[1]])
			if clock == "" {
				return t.job.badCell(clockAt, clock, "a time")
			}
			at.column, cell = at.column+"+"+clockAt.column, strings.TrimSpace(cell+" "+clock)
		}
		if f := t.times.add(at, cell); f != nil {
			return f
		}
		t.days.see(r, t.layout)
	}
	for i, v := range t.pending {
		t.columns[i].add(v)
	}
	if len(r.cells) < t.namedWidth {
		t.short.add(r.first)
	} else if len(r.cells) > len(t.header) {
		t.long.add(r.first)
	}
	t.footer.see(r, t.rows)
	t.rows++
	return nil
}

func (t *table) checkWidth(r *row) *fault {
	j, have, want := t.job, len(r.cells), len(t.header)
	if have > want && !blank(r.cells[want:]) {
		return j.fail(place{r.first, positionName(want)}, "the row has %d cells and the table %d columns: a cell that holds %q needs quotes",
			have, want, t.separator)
	}
	if have >= t.namedWidth && have > t.lastWanted {
		return nil
	}
	for _, column := range slices.Concat(t.time, t.values) {
		at := place{r.first, t.header[column]}
		if column >= have {
			return j.fail(at, "the row %s ends before this column", quote(tidy(strings.Join(r.cells, string(rune(t.separator))))))
		}
		if column == have-1 && t.in.unended && r.last == t.in.count {
			return j.fail(at, "the file ends in the middle of the row, so %s may be cut short", quote(tidy(r.cells[column])))
		}
	}
	return nil
}

// finish settles what had to wait for the last row.
func (t *table) finish() (*Log, *fault) {
	j := t.job
	if t.firstBad != nil {
		what := "left out as bad; the first because " + t.firstBad.err.message
		if j.noteTally(t.bad, what); t.rows == 0 {
			t.firstBad.err.message += "; no good row remains"
			return nil, t.firstBad
		}
	}
	if t.rows == 0 {
		return nil, j.fail(place{line: t.line}, "there are no rows below the header")
	}
	j.noteTally(t.filler, "left out, the header again or a code fence")
	j.noteTally(t.short, "fewer cells than the header; the missing ones were taken to be the last")
	j.noteTally(t.long, "more cells than the header; the last are empty, but check that no separator has split a cell")
	j.noteTally(t.wrapped, "a quoted cell goes on in the lines below")

	var all []*marks
	if t.times != nil {
		all = append(all, &t.times.marks)
	}
	for i := range t.columns {
		all = append(all, &t.columns[i].marks)
	}
	log := &Log{Values: map[string][]float64{}}
	for _, c := range t.columns {
		tooLarge, f := j.settleMarks(&c.marks, all, t.separator)
		if f != nil {
			return nil, f
		}
		for _, row := range tooLarge {
			c.numbers[row] /= 1000
		}
		log.Values[c.Name] = c.numbers
	}
	f := t.footer.check(j, t.columns)
	if f == nil && t.times != nil {
		if f = t.days.check(t.times); f == nil {
			log.Times, log.Origin, f = t.times.finish(all, t.separator)
		}
	}
	if f != nil {
		return nil, f
	}
	if !slices.IsSorted(log.Times) {
		log.sort()
		j.note(place{}, "the rows were not in order of time, and were sorted")
	}
	log.Notes = j.notes
	return log, nil
}
