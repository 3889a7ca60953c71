package replay

import "slices"

// rounds watches times of day for signs that they belong to several days.
type rounds struct {
	stepBack witness // the first time that is before the one above it
	leap     witness // the first that is over 12 hours from it
}

func (c *timeColumn) addClock(s stamp, at place, cell string) {
	r := &c.readings[0]
	t := s.sinceMidnight()
	t.whole -= int64(s.offset)
	if len(r.times) > 0 {
		step := t.minus(r.times[len(r.times)-1]).whole
		switch c.job.Clock {
		case "forward":
			t.whole -= wholeDays(min(step, 0))
		case "nearest":
			t.whole -= wholeDays(step + day/2)
		case "":
			if step < 0 {
				c.stepBack.keepFirst(at, cell)
			}
			if step < -day/2 || step > day/2 {
				c.leap.keepFirst(at, cell)
			}
		}
	}
	r.times = append(r.times, t)
}

// wholeDays rounds seconds down to whole days.
func wholeDays(seconds int64) int64 { return seconds - (seconds%day+day)%day }

func (c *timeColumn) checkRounds() *fault {
	j := c.job
	if !c.stepBack.found() {
		return nil
	}
	if w := c.leap; w.found() {
		return j.fail(w.place, "%s is over 12 hours from the row above: the log passes midnight, or it is one day's rows out of order",
			quote(w.text)).use("clock", "forward", "nearest", "once")
	}
	w := c.stepBack
	j.note(w.place, "%s was taken to be on the same day as the row above; if it is on the next, use %s", quote(w.text), j.spell("clock", "forward"))
	return nil
}

// A dayWatch looks at a column of dates that was not asked for. If it changes,
// times of day alone would pile several days onto one.
type dayWatch struct {
	column        int // -1 if there is none
	first, change witness
}

func newDayWatch(l *layout) dayWatch {
	for i, name := range l.header {
		switch key(name) {
		case "date", "day", "datum", "fecha":
			return dayWatch{column: i}
		}
	}
	return dayWatch{column: -1}
}

func (d *dayWatch) see(r *row, l *layout) {
	if d.column < 0 || d.column >= len(r.cells) || d.change.found() {
		return
	}
	at, cell := place{r.first, l.header[d.column]}, tidy(r.cells[d.column])
	if d.first.keepFirst(at, cell); cell != d.first.text {
		d.change = witness{at, cell}
	}
}

func (d *dayWatch) check(c *timeColumn) *fault {
	j, w := c.job, d.change
	switch {
	case !w.found() || j.Clock != "" || j.Gaps:
	case c.kind == kindClock && !c.anyLength:
		return j.fail(w.place, "the day changes to %s, which the times of day do not show (%s would ignore it)",
			quote(w.text), j.spell("clock", "once")).use("time", w.column+"+"+c.first.column)
	case c.kind == kindNumber && len(c.columns) == 1 && c.first.column != w.column &&
		slices.MaxFunc(c.readings[0].times, exact.compare).whole <= 240000:
		j.note(w.place, "the day changes to %s; if %s is a time of day, use %s", quote(w.text), quote(c.first.text), j.spell("time", w.column+"+"+c.first.column))
	}
	return nil
}
