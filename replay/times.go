package replay

import (
	"slices"
	"strconv"
)

// The kinds of time, as messages call them. A column holds one kind.
const (
	kindNumber = "a plain number"
	kindClock  = "a time of day"
	kindDate   = "a date"
)

// A timeColumn gathers the arrival times.
type timeColumn struct {
	job *job
	marks
	kind      string
	first     witness
	firstZone string
	readings  []reading
	anyClock  bool
	unordered witness // the first date that leaves its order open
	decider   witness // the last date that ruled out an order
	rounds
}

// A reading is the column under one order of day, month and year. All that fit
// are kept up, since the file is read once and any later date may rule one out.
type reading struct {
	order string
	times []exact
	fault *fault // counts only if this reading is chosen
}

func newTimeColumn(j *job) *timeColumn {
	return &timeColumn{job: j, readings: []reading{{order: j.Dates}}}
}

// add changes nothing if the cell is bad, so that its row can be left out.
func (c *timeColumn) add(at place, cell string) (f *fault) {
	j := c.job
	kind := kindNumber
	n, ok := parseNumber(cell, j.decimalMark())
	var s stamp
	if !ok || j.Dates == "ymd" && isCompactDate(cell) {
		if s, ok = parseStamp(cell); !ok {
			if s.month > 0 && s.count == 1 {
				return j.fail(at, "%s has no year", quote(cell))
			}
			return j.badCell(at, cell, "a number, a time or a date")
		}
		if kind = kindDate; s.noDate() {
			kind = kindClock
		}
	}
	switch {
	case c.first.found() && kind != c.kind:
		f = j.fail(at, "%s is %s, but line %d has %s, %s", quote(cell), kind, c.first.line, c.kind, quote(c.first.text))
	case kind == kindNumber:
		f = c.addNumber(n, at, cell)
	case s.hasFraction && !s.hasSeconds:
		f = j.fail(at, "%s has no hours, as when a spreadsheet has shortened the times: export them in full", quote(cell))
	case c.first.found() && j.location == nil && s.zoneClass() != c.firstZone:
		f = j.fail(at, "%s and %s on line %d do not state their zones alike", quote(cell), quote(c.first.text), c.first.line)
		if kind == kindDate {
			f = f.use("zone", "AREA/CITY", "UTC")
		}
	case kind == kindClock:
		f = c.addClock(s, at, cell)
	default:
		f = c.addDate(s, at, cell)
	}
	if f == nil && !c.first.found() {
		c.kind, c.first, c.firstZone = kind, witness{at, cell}, s.zoneClass()
	}
	return f
}

func (c *timeColumn) addNumber(n number, at place, cell string) *fault {
	t, ok := parseExact(n.text)
	if !ok {
		return c.job.fail(at, "%s is too large for a time", quote(cell))
	}
	r := &c.readings[0]
	c.marks.add(n, len(r.times), at, cell)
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
		return j.fail(at, "%s is not a date under %s", quote(cell), j.spell("dates", j.Dates))
	case s.needsOrder() && c.decider.found():
		return j.fail(at, "%s is not a date in the order of %s on line %d", quote(cell), quote(c.decider.text), c.decider.line)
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

// finish returns the seconds since the earliest time, in the order of the file, and that time.
func (c *timeColumn) finish(all []*marks, separator byte) (seconds []float64, origin float64, f *fault) {
	j := c.job
	times, f := c.settleOrder()
	if f != nil {
		return nil, 0, f
	}
	tooLarge, f := j.settleMarks(&c.marks, all, separator)
	if f != nil {
		return nil, 0, f
	}
	for _, row := range tooLarge {
		times[row] = times[row].thousandth()
	}
	earliest, latest := slices.MinFunc(times, exact.compare), slices.MaxFunc(times, exact.compare)
	factor, exponent := 1.0, 0
	switch c.kind {
	case kindNumber:
		factor, exponent = unitScale(j.Unit)
		f = j.checkUnit(c.first, earliest, latest)
	case kindClock:
		f = c.checkRounds()
	case kindDate:
		if !c.anyClock {
			j.note(c.first.place, "the dates have no time of day; if another column has it, use %s", j.spell("time", "DATE+TIME"))
		} else if j.location == nil && c.firstZone == "" && mayChangeClocks(earliest.whole, latest.whole) {
			j.note(c.first.place, "the times have no zone, so a change of daylight saving is not allowed for; to settle it, use %s", j.spell("zone", "AREA/CITY", "UTC"))
		}
	}
	if f != nil {
		return nil, 0, f
	}
	if c.kind != kindNumber && j.Unit != "" {
		j.note(c.first.place, "%s has no effect on %s: times are in seconds", j.spell("unit", j.Unit), c.kind)
	}
	if earliest == latest && len(times) > 1 {
		j.note(c.first.place, "every row has the same time, %s", quote(c.first.text))
	}
	seconds = make([]float64, len(times))
	for i, t := range times {
		seconds[i] = t.minus(earliest).float(exponent) * factor
	}
	return seconds, earliest.float(exponent) * factor, nil
}
