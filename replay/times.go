package replay

import (
	"slices"
	"strconv"
)

// A timeColumn gathers the arrival times.
type timeColumn struct {
	*timeField
	marks
	kind      string
	first     witness
	firstZone string
	readings  []reading
	hidden    []int // rows that are left out, but that later times build on
	anyClock  bool
	anyLength bool    // some cell is a duration, so the column does not tell the time of day
	unordered witness // the first date that leaves its order open
	decider   witness // the last date that ruled out an order
	offsets   []offsetRun
	rounds
}

// A reading is the column under one order of day, month and year. All that fit
// are kept up, since the file is read once and any later date may rule one out.
type reading struct {
	order string
	times []exact
	fault *fault // counts only if this reading is chosen
}

func newTimeColumn(field *timeField) *timeColumn {
	return &timeColumn{timeField: field, readings: []reading{{order: field.job.Dates}}}
}

func (c *timeColumn) count() int { return len(c.readings[0].times) }

// add changes nothing if the cell is bad, so that its row can be left out.
func (c *timeColumn) add(r *row) *fault {
	if c.job.Gaps {
		return c.addGap(r)
	}
	m, f := c.read(r)
	if f != nil {
		return f
	}
	if c.first.found() {
		if f := c.job.checkAlike(m, c.kind, c.firstZone, c.first); f != nil {
			return f
		}
	}
	switch m.kind {
	case kindNumber:
		f = c.addNumber(m.number, m.witness)
	case kindClock:
		c.addClock(m.stamp, m.place, m.witness.text)
	default:
		f = c.addDate(m.stamp, m.place, m.witness.text)
	}
	if f != nil {
		return f
	}
	if !c.first.found() {
		c.kind, c.first, c.firstZone = m.kind, m.witness, m.zoneClass()
	}
	c.anyLength = c.anyLength || m.isLength
	c.seeOffset(m.offset)
	return nil
}

// addHidden takes the time of a row that is left out.
func (c *timeColumn) addHidden(r *row) *fault {
	f := c.add(r)
	if f == nil {
		c.hidden = append(c.hidden, c.count()-1)
	}
	return f
}

func (c *timeColumn) addNumber(n number, w witness) *fault {
	t, ok := parseExact(n.text)
	if !ok {
		return c.job.fail(w.place, "%s is too large for a time", quote(w.text))
	}
	r := &c.readings[0]
	c.marks.add(n, len(r.times), w.place, w.text)
	r.times = append(r.times, t)
	return nil
}

func (c *timeColumn) addDate(s stamp, at place, cell string) *fault {
	readings := c.readings
	if s.needsOrder() && readings[0].order == "" {
		// Clipped, so that each reading appends to a copy of its own.
		times := slices.Clip(readings[0].times)
		readings = []reading{{order: "dmy", times: times}, {order: "mdy", times: times}, {order: "ymd", times: times}}
	}
	misfit := func(r reading) bool {
		_, ok := s.midnight(c.orderFor(s, r))
		return !ok
	}
	if slices.ContainsFunc(readings, misfit) {
		if readings = slices.DeleteFunc(slices.Clone(readings), misfit); len(readings) == 0 {
			return c.impossibleDate(s, at, cell)
		}
		c.decider = witness{at, cell}
	}
	for i := range readings {
		r := &readings[i]
		midnight, _ := s.midnight(c.orderFor(s, *r))
		t := s.sinceMidnight()
		t.whole += midnight
		t, f := c.job.toUTC(t, s, r.times, witness{at, cell})
		if f != nil && len(readings) == 1 {
			return f
		}
		if r.times = append(r.times, t); r.fault == nil {
			r.fault = f
		}
	}
	if c.readings, c.anyClock = readings, c.anyClock || s.hasClock; s.needsOrder() {
		c.unordered.keepFirst(at, cell)
	}
	return nil
}

// orderFor keeps an order that is only being tried away from dates such as 16-Nov-23.
func (c *timeColumn) orderFor(s stamp, r reading) string {
	if s.needsOrder() {
		return r.order
	}
	return c.job.Dates
}

func (c *timeColumn) impossibleDate(s stamp, at place, cell string) *fault {
	j := c.job
	switch {
	case s.needsOrder() && j.Dates != "":
		return j.fail(at, "%s is not a date under %s", quote(cell), j.spell("dates", j.Dates)).ofUnknownForm()
	case s.needsOrder() && c.decider.found():
		return j.fail(at, "%s is not a date in the order of %s on line %d", quote(cell), quote(c.decider.text), c.decider.line).ofUnknownForm()
	}
	return j.fail(at, "%s is not in the calendar", quote(cell))
}

// settleOrder picks the reading. Several may remain if they differ only in where they start.
func (c *timeColumn) settleOrder() ([]exact, *fault) {
	j, chosen, w := c.job, c.readings[0], c.unordered
	var orders []string
	agree := true
	for _, r := range c.readings {
		orders = append(orders, r.order)
		agree = agree && slices.EqualFunc(r.times, chosen.times, func(a, b exact) bool {
			return a.minus(r.times[0]) == b.minus(chosen.times[0])
		})
	}
	switch {
	case !agree:
		return nil, j.fail(w.place, "the order of day and month in %s is unclear, and no other date settles it", quote(w.text)).use("dates", orders...)
	case len(orders) > 1:
		j.note(w.place, "%s was read as %s; the times between arrivals are the same with %s", quote(w.text), orders[0], j.spell("dates", orders[1:]...))
	case w.found() && j.Dates == "":
		j.note(c.decider.place, "dates were read as %s, the only order that fits %s", orders[0], quote(c.decider.text))
	}
	if f := chosen.fault; f != nil && f.err.Option == "" {
		return nil, f.orSkip(strconv.Itoa(f.err.Line))
	}
	return chosen.times, chosen.fault
}

// finish fills in the times of the log, in the order of the file.
func (c *timeColumn) finish(log *Log, all []*marks, separator byte, values []*valueColumn) *fault {
	j := c.job
	times, f := c.settleOrder()
	if f != nil {
		return f
	}
	mark, f := j.settleMark(&c.marks, all, separator)
	if f != nil {
		return f
	}
	for _, row := range c.tooLarge(mark) {
		times[row] = times[row].thousandth()
	}
	if j.Gaps {
		if f := c.sumGaps(times); f != nil {
			return f
		}
	}
	earliest, latest := c.span(times)
	if f := c.check(times, earliest, latest); f != nil {
		return f
	}
	unit := c.settleUnits(earliest, latest, values)
	log.Times, log.Origin = make([]float64, len(times)), inSeconds(earliest, unit)
	for i, t := range times {
		if i%4096 == 0 && j.ctx.Err() != nil {
			return j.readFault(0, j.ctx.Err())
		}
		log.Times[i] = inSeconds(t.minus(earliest), unit)
	}
	log.Wall, log.Dated = c.wall(times, unit, earliest, latest)
	log.Times, log.Wall = without(log.Times, c.hidden), without(log.Wall, c.hidden)
	return nil
}

// span returns the first and last time of the rows that are kept.
func (c *timeColumn) span(times []exact) (earliest, latest exact) {
	if len(c.hidden) > 0 {
		times = without(slices.Clone(times), c.hidden)
	}
	return slices.MinFunc(times, exact.compare), slices.MaxFunc(times, exact.compare)
}

// without deletes rows, which are in order, in place.
func without[T any](column []T, rows []int) []T {
	if len(rows) == 0 {
		return column
	}
	kept := column[:0]
	for i, x := range column {
		if len(rows) > 0 && rows[0] == i {
			rows = rows[1:]
		} else {
			kept = append(kept, x)
		}
	}
	return kept
}

// check refuses a column that is unclear as a whole, and notes one that is doubtful.
func (c *timeColumn) check(times []exact, earliest, latest exact) (f *fault) {
	j := c.job
	switch {
	case j.Gaps:
	case c.kind == kindNumber:
		f = c.checkUnit(c.first, earliest, latest)
	case c.kind == kindClock && !c.anyLength:
		f = c.checkRounds()
	case c.kind == kindDate && !c.anyClock:
		j.note(c.first.place, "the dates have no time of day; if another column has it, use %s", j.spell("time", "DATE+TIME"))
	case c.kind == kindDate && j.location == nil && c.firstZone == "" && mayChangeClocks(earliest.whole, latest.whole):
		j.noteNoZone(c.first.place)
	}
	if f != nil {
		return f
	}
	if c.kind != kindNumber && j.Unit != "" && !c.usedUnit {
		j.note(c.first.place, "%s has no effect on %s: times are in seconds", j.spell("unit", j.Unit), c.kind)
	}
	if earliest == latest && len(times)-len(c.hidden) > 1 {
		j.note(c.first.place, "every row has the same time, %s", quote(c.first.text))
	}
	c.suspectGaps(times)
	return nil
}
