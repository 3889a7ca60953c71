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
	lines   []int       // of each row, if there are no times
	times   *timeColumn // nil for a plain table
	numbers []*valueColumn
	texts   []*textColumn
	filter  filter
	days    dayWatch
	footer  footer
	bad     badRows

	short, long, filler, wrapped, comments, marked tally
}

func newTable(j *job, l *layout, in *lines) (*table, *fault) {
	t := &table{job: j, layout: l, in: in, days: newDayWatch(l), filter: filter{job: j, columns: l.where}}
	var fields []*timeField
	if j.Time != "" {
		t.times = newTimeColumn(newTimeField(j, l, l.time, j.Unit, "unit"))
		if !j.Gaps {
			fields = append(fields, t.times.timeField)
		}
	}
	for i, c := range j.Values {
		switch s := l.values[i]; {
		case len(s.columns) == 0:
		case c.Text:
			t.texts = append(t.texts, &textColumn{Column: c, column: s.columns[0], known: map[string]string{}})
		default:
			v := newValueColumn(j, l, c, s)
			if t.numbers = append(t.numbers, v); v.difference != nil {
				fields = append(fields, v.difference.start, v.difference.end)
			}
		}
	}
	if len(fields) == 0 {
		return t, nil
	}
	return t, newPreview(l, in).settleForms(j, fields, t.numbers)
}

func (t *table) read() *fault {
	j := t.job
	r := &row{}
	count, blanks := 0, 0
	for l, ok := t.in.next(); ok && !t.bad.seenEnough(t.rows); l, ok = t.in.next() {
		t.split(r, l)
		comment := r.bareMark() || (r.open || r.invalid != nil) && t.isComment(r)
		if !comment {
			if f := t.closeQuote(r); f != nil {
				return t.earliest(f)
			}
		}
		if comment || len(r.cells) == 0 || t.keys == nil && blank(r.cells) {
			if blanks++; blanks > maxBlankRun {
				return t.earliest(j.fail(place{line: r.first}, "more empty rows follow each other than the limit of %d", maxBlankRun))
			}
			continue
		}
		blanks = 0
		if count++; count > j.MaxRows {
			return t.earliest(j.fail(place{line: r.first}, "there are more rows than the limit of %d", j.MaxRows).use("max_rows", "N"))
		}
		if r.isFence() {
			t.filler.add(r.first)
		} else if f := t.add(r); f != nil {
			if f = t.refuse(r, f); f != nil {
				return t.earliest(f)
			}
		}
	}
	if t.in.fault != nil {
		return t.in.fault
	}
	return t.bad.finish(t.rows)
}

// earliest prefers a bad row above the fault, past which the reading only went to count others.
func (t *table) earliest(f *fault) *fault {
	if t.bad.first != nil && !t.job.skipped.bad {
		return t.bad.finish(t.rows)
	}
	return f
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
	if r.open && t.in.fault != nil {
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

// refuse returns the fault of a row if it ends the reading.
func (t *table) refuse(r *row, f *fault) *fault {
	switch {
	case t.isComment(r):
		if len(r.cells) == len(t.header) && len(r.cells) > 1 {
			t.comments.add(r.first)
		}
	case f.err.Option != "": // The row is unclear, not bad.
		return f
	case t.repeatsHeader(r):
		t.filler.add(r.first)
	default:
		t.bad.add(r, f, t.rows)
		if t.job.Gaps {
			_ = t.times.addHidden(r) // The gap of a bad row still delays the rest, if it can be read.
		}
	}
	return nil
}

// isFence finds the end of a block of Markdown, which a column of text would take for a value.
func (r *row) isFence() bool { return strings.Contains(r.text, "```") && tidy(r.text) == "```" }

func (t *table) repeatsHeader(r *row) bool {
	return !slices.ContainsFunc(t.wanted, func(i int) bool { return key(r.cell(i)) != key(t.header[i]) })
}

// add takes in all of a row or none of it.
func (t *table) add(r *row) *fault {
	j := t.job
	if r.invalid != nil {
		return j.fail(place{line: r.first}, "%s is not a JSON object: %v", quote(r.text), r.invalid)
	}
	if f := t.checkWidth(r); f != nil {
		return f
	}
	if t.filter.excludes(r) {
		return t.exclude(r)
	}
	for _, c := range t.numbers {
		if f := c.parse(r); f != nil {
			return f
		}
	}
	for _, c := range t.texts {
		if at := (place{r.first, t.header[c.column]}); !c.Optional && r.cell(c.column) == "" {
			return j.emptyCell(at)
		} else if t.times == nil && (t.repeatsHeader(r) || c.column == 0 && strings.HasPrefix(r.cell(0), "# ")) {
			return j.fail(at, "the row is not data") // Nothing else tells, if all its cells are text.
		}
	}
	if t.times == nil {
		t.lines = append(t.lines, r.first)
	} else if f := t.times.add(r); f != nil {
		return f
	} else {
		t.days.see(r, t.layout)
	}
	t.commit(r)
	return nil
}

// exclude leaves out a row that where does not keep. Later times may count from it, or from the midnight that it shows.
func (t *table) exclude(r *row) *fault {
	if j := t.job; j.Gaps || t.times != nil && j.Clock != "" {
		if f := t.times.addHidden(r); f != nil && j.Gaps {
			return f
		}
	}
	t.filter.excluded++
	return nil
}

func (t *table) commit(r *row) {
	for _, c := range t.numbers {
		c.commit()
	}
	for _, c := range t.texts {
		c.add(r.cell(c.column))
	}
	if len(r.cells) < t.namedWidth {
		t.short.add(r.first)
	} else if len(r.cells) > len(t.header) {
		t.long.add(r.first)
	}
	if hasCommentMark(r.text) && !strings.HasPrefix(strings.TrimLeft(r.text, " "), string(rune(t.separator))) {
		t.marked.add(r.first)
	}
	t.footer.see(r, t.rows)
	t.rows++
}

func (t *table) checkWidth(r *row) *fault {
	j, have, want := t.job, len(r.cells), len(t.header)
	if have > want && !blank(r.cells[want:]) {
		return j.fail(place{r.first, positionName(want)}, "the row has %d cells and the table %d columns: a cell that holds %q needs quotes",
			have, want, t.separator)
	}
	if have >= want {
		return nil
	}
	for _, column := range t.wanted {
		at := place{r.first, t.header[column]}
		if column >= have && slices.Contains(t.needed, column) {
			return j.fail(at, "the row %s ends before this column", quote(tidy(strings.Join(r.cells, string(rune(t.separator))))))
		}
		if column == have-1 && have < t.namedWidth && t.in.unended && r.last == t.in.count {
			return j.fail(at, "the file ends in the middle of the row, so %s may be cut short", quote(tidy(r.cells[column])))
		}
	}
	return nil
}

// finish settles what had to wait for the last row.
func (t *table) finish() (*Log, *fault) {
	j := t.job
	if f := t.filter.finish(t.rows); f != nil {
		return nil, f
	}
	if t.rows == 0 {
		return nil, j.fail(place{line: t.line}, "there are no rows below the header")
	}
	j.noteTally(t.filler, "left out, the header again or a code fence")
	j.noteTally(t.comments, "left out as a comment")
	if t.marked.count < t.rows {
		j.noteTally(t.marked, "read as data, though marked like a comment; to leave it out, use "+j.spell("skip", "LINES"))
	}
	j.noteTally(t.short, "fewer cells than the header; the missing ones were taken to be the last")
	j.noteTally(t.long, "more cells than the header; the last are empty, but check that no separator has split a cell")
	j.noteTally(t.wrapped, "a quoted cell goes on in the lines below")

	log := &Log{Values: map[string][]float64{}, Lines: t.lines, Unread: t.unread}
	if f := t.finishNumbers(log); f != nil {
		return nil, f
	}
	for _, c := range t.texts {
		if log.Text == nil {
			log.Text = map[string][]string{}
		}
		log.Text[c.Name] = c.cells
	}
	if !slices.IsSorted(log.Times) {
		log.sort(j.ctx)
		j.note(place{}, "the rows were not in order of time, and were sorted")
	}
	log.Notes = j.notes
	return log, nil
}

// finishNumbers settles the times and the values, which bear on each other by their decimal marks and units.
func (t *table) finishNumbers(log *Log) *fault {
	var all []*marks
	if t.times != nil {
		all = append(all, &t.times.marks)
	}
	for _, c := range t.numbers {
		all = append(all, &c.marks)
	}
	for _, c := range t.numbers {
		if f := c.settle(all, t.separator, t.times); f != nil {
			return f
		}
	}
	if f := t.footer.check(t.job, t.numbers); f != nil {
		return f
	}
	if t.times != nil {
		if f := t.days.check(t.times); f != nil {
			return f
		}
		if f := t.times.finish(log, all, t.separator, t.numbers); f != nil {
			return f
		}
	}
	for _, c := range t.numbers {
		if f := c.convert(); f != nil {
			return f
		}
		c.suspectEnds(log.Times, log.Origin, log.Wall != nil && !log.Dated)
		log.Values[c.Name] = c.numbers
		if unit := c.finalUnit(); unit != "" {
			if log.Units == nil {
				log.Units = map[string]string{}
			}
			log.Units[c.Name] = unit
		}
	}
	return nil
}
