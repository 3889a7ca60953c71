package replay

import (
	"fmt"
	"strings"
)

// badRows decides what becomes of rows that cannot be read.
type badRows struct {
	tally
	first      *fault
	firstLines string
	unknown    *fault // the first that may be right, in a form that is not read
	goodBefore int
}

func (b *badRows) add(r *row, f *fault, good int) {
	if b.tally.add(r.first); b.first == nil {
		b.first, b.firstLines, b.goodBefore = f, r.lines(), good
	}
	if b.unknown == nil && f.unknownForm {
		b.unknown = f
	}
}

// seenEnough reports whether reading can stop. It goes on a little after a bad row,
// because the advice depends on whether that is one of few or of many.
func (b *badRows) seenEnough(good int) bool {
	const rowsAfter = 1000
	return b.first != nil && !b.first.job.skipped.bad && b.count+good-b.goodBefore > rowsAfter
}

// finish refuses the file, or notes what was left out.
func (b *badRows) finish(good int) *fault {
	f := b.first
	if f == nil {
		return nil
	}
	j := f.job
	switch most := b.count > good; {
	case most && (b.count > 2 || j.skipped.bad):
		switch {
		case !j.skipped.bad:
			f.err.message += fmt.Sprintf("; of the first %d rows, %d cannot be read", b.count+good, b.count)
		case good == 0:
			f.err.message += "; no good row remains"
		default:
			f.err.message += fmt.Sprintf("; %d of the %d rows are bad, too many to leave out", b.count, b.count+good)
		}
		if f.empty && good > 0 && f.err.Column != "" {
			f.err.Option = "where"
			f.err.message += "; to keep only the rows that have this cell, use " + j.spell("where", strings.TrimPrefix(j.Where+","+f.err.Column+"!=", ","))
		}
		return f
	case !j.skipped.bad:
		if f = f.orSkip(b.firstLines); b.unknown == nil && !most {
			f.err.message += " (" + j.spell("skip", "bad") + " leaves out all bad rows)"
		}
		return f
	}
	j.noteTally(b.tally, fmt.Sprintf("left out as bad, %d of %d rows; the first because %s", b.count, b.count+good, f.err.message))
	if u := b.unknown; u != nil && u != f {
		j.note(place{u.err.Line, u.err.Column}, "left out, though it may be right in a form that is not read: %s", u.err.message)
	}
	return nil
}
