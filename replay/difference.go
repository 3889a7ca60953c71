package replay

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// A difference makes the values of a column from the times in two others.
//
// What a cell means can hang on the order of dates or on the decimal mark, which the
// last row may settle. So each row is worked out in every way that is still possible,
// and remembered if they disagree.
type difference struct {
	of         *valueColumn
	end, start *timeField
	first      moment
	ruledOut   [3]bool
	lastStart  [3][]exact // at most one time each
	doubtful   []lengths
	overnight  tally
	unzoned    [3]witness // in each way, the first row during which clocks may have changed

	pending      lengths
	pendingStart moment
	pendingOut   [3]bool
	pendingWraps bool
}

// lengths are one row's difference in each way: by dateOrders, or with a decimal point and a comma.
type lengths struct {
	row, line int
	ways      [3]float64
}

var dateOrders = [3]string{"dmy", "mdy", "ymd"}

func newDifference(of *valueColumn, l *layout, s selection[int]) *difference {
	j := of.job
	// The two columns are times, so the unit of the times is theirs unless they have their own.
	if of.unit == "" && (of.named == "" || of.Unit == "") {
		of.unit = j.Unit
	}
	option := of.unitOption()
	return &difference{of: of, end: newTimeField(j, l, s.columns, of.unit, option), start: newTimeField(j, l, s.minus, of.unit, option)}
}

func (d *difference) parse(r *row) *fault {
	c, j := d.of, d.of.job
	start, f := d.start.read(r)
	end, endFault := d.end.read(r)
	c.pending = amount{witness: witness{place{r.first, c.header}, end.witness.text + " - " + start.witness.text}}
	d.pending, d.pendingStart, d.pendingOut, d.pendingWraps = lengths{row: len(c.numbers), line: r.first}, moment{}, d.ruledOut, false
	if f = cmp.Or(f, endFault); f != nil && f.empty && c.Optional {
		c.float = math.NaN()
		return nil
	}
	if f == nil && d.first.found() && start.kind != d.first.kind {
		f = j.checkAlike(start, d.first.kind, "", d.first.witness)
	}
	if f == nil {
		f = j.checkAlike(end, start.kind, start.zoneClass(), start.witness)
	}
	if f == nil {
		f = d.subtract(end, start)
	}
	if f != nil {
		return f
	}
	c.float = math.Inf(-1)
	for way, length := range d.pending.ways {
		if !d.pendingOut[way] {
			c.float = max(c.float, length)
		}
	}
	if d.pendingStart = start; c.float < 0 && !c.Signed {
		return d.negative(c.pending.witness)
	}
	return nil
}

func (d *difference) negative(w witness) *fault {
	return d.of.job.fail(w.place, "%s is negative, which %s cannot be", quote(w.text), d.of.Name)
}

// subtract fills in the pending ways.
func (d *difference) subtract(end, start moment) *fault {
	j, ways := d.of.job, &d.pending.ways
	switch start.kind {
	case kindNumber:
		d.of.pending.plain = true
		d.of.pending.number = number{proves: cmp.Or(end.proves, start.proves)}
		if doubt := cmp.Or(end.doubt, start.doubt); doubt != 0 && end.proves+start.proves == 0 {
			d.of.pending.doubt = doubt
		}
		for way, mark := range [3]byte{'.', ',', '.'} {
			mark = cmp.Or(d.of.pending.proves, mark)
			to, ok1 := end.exactUnder(mark)
			from, ok2 := start.exactUnder(mark)
			if !ok1 || !ok2 {
				return j.fail(end.place, "%s is too large for a time", quote(d.of.pending.witness.text))
			}
			ways[way] = to.minus(from).float(0)
		}
	case kindClock:
		length := end.sinceMidnight().minus(start.sinceMidnight())
		length.whole -= int64(end.offset - start.offset)
		ways[0] = d.pastMidnight(length, !end.isLength && !start.isLength)
		ways[1], ways[2] = ways[0], ways[0]
	default:
		return d.subtractDates(end, start)
	}
	return nil
}

// exactUnder returns a plain number as it reads with the given decimal mark.
func (m moment) exactUnder(mark byte) (exact, bool) {
	x, ok := parseExact(m.number.text)
	if m.doubt == mark {
		x = x.thousandth()
	}
	return x, ok
}

// pastMidnight adds a day to a length from one time of day to another that is over 12 hours before it.
func (d *difference) pastMidnight(length exact, timesOfDay bool) float64 {
	clock := d.of.job.Clock
	if timesOfDay && clock != "once" && length.whole > -day && (length.whole < -day/2 || length.whole < 0 && clock == "forward") {
		length.whole += day
		d.pendingWraps = true
	}
	return length.float(0)
}

func (d *difference) subtractDates(end, start moment) (f *fault) {
	j := d.of.job
	oneDate := len(d.end.columns) > 1 && d.end.columns[0] == d.start.columns[0]
	open := j.Dates == "" && (end.needsOrder() || start.needsOrder())
	for way := range d.pending.ways {
		if way > 0 && !open {
			d.pending.ways[way] = d.pending.ways[0]
			if d.unzoned[0].line == start.line {
				d.unzoned[way].keepFirst(start.place, start.witness.text)
			}
			continue
		}
		var from, to exact
		var wayFault *fault
		if from, wayFault = j.instant(start, dateOrders[way], d.lastStart[way]); wayFault == nil {
			to, wayFault = j.instant(end, dateOrders[way], []exact{from})
		}
		switch {
		case wayFault != nil && (!open || wayFault.err.Option != "" && !d.pendingOut[way]):
			return wayFault
		case wayFault != nil:
			if !d.pendingOut[way] {
				d.pendingOut[way], f = true, wayFault
			}
			continue
		}
		d.pending.ways[way] = d.pastMidnight(to.minus(from), oneDate)
		d.lastStart[way] = append(d.lastStart[way][:0], from)
		if j.Time == "" && j.location == nil && start.zoneClass() == "" && !d.unzoned[way].found() && mayChangeClocks(from.whole, to.whole) {
			d.unzoned[way] = start.witness
		}
	}
	if slices.Contains(d.pendingOut[:], false) {
		return nil
	}
	return f
}

// instant converts a date to UTC. The order is tried only if the date needs one and no option gives it.
func (j *job) instant(m moment, order string, above []exact) (exact, *fault) {
	if j.Dates != "" || !m.needsOrder() {
		order = j.Dates
	}
	midnight, ok := m.midnight(order)
	if !ok && m.needsOrder() {
		return exact{}, j.fail(m.place, "%s is not a date in the order %s", quote(m.witness.text), order).ofUnknownForm()
	} else if !ok {
		return exact{}, j.fail(m.place, "%s is not in the calendar", quote(m.witness.text))
	}
	return j.toUTC(m.sinceMidnight().plus(exact{whole: midnight}), m.stamp, above, m.witness)
}

func (d *difference) commit() {
	if !d.first.found() {
		d.first = d.pendingStart
	}
	d.ruledOut = d.pendingOut
	if d.pendingWraps {
		d.overnight.add(d.pending.line)
	}
	for way, length := range d.pending.ways {
		if d.pendingStart.found() && !d.ruledOut[way] && length != d.of.float {
			d.doubtful = append(d.doubtful, d.pending)
			break
		}
	}
}

// settle picks the way, given the decimal mark and the arrivals, if any, whose dates are written alike.
func (d *difference) settle(mark byte, arrivals *timeColumn) *fault {
	c, j := d.of, d.of.job
	var ways []int
	var orders []string
	for way, order := range dateOrders {
		possible := !d.ruledOut[way]
		if d.first.kind == kindNumber {
			possible = way == 0 && mark == '.' || way == 1 && mark == ','
		}
		if possible {
			ways, orders = append(ways, way), append(orders, order)
		}
	}
	if d.first.kind == kindDate && arrivals != nil && len(arrivals.readings) == 1 {
		if i := slices.Index(orders, arrivals.readings[0].order); i >= 0 {
			ways = ways[i : i+1]
		}
	}
	for _, l := range d.doubtful {
		at := place{l.line, c.header}
		c.numbers[l.row] = l.ways[ways[0]]
		if slices.ContainsFunc(ways, func(way int) bool { return l.ways[way] != c.numbers[l.row] }) {
			return j.fail(at, "the order of day and month is unclear, and no other date settles it").use("dates", orders...)
		}
		if c.numbers[l.row] < 0 && !c.Signed {
			return d.negative(witness{at, strconv.FormatFloat(c.numbers[l.row], 'g', -1, 64)}).orSkip(strconv.Itoa(l.line))
		}
	}
	j.noteTally(d.overnight, "the end was taken to be on the day after the start")
	if i := slices.IndexFunc(ways, func(way int) bool { return d.unzoned[way].found() }); i >= 0 {
		j.noteNoZone(d.unzoned[ways[i]].place)
	}
	if first, ok := d.first.exactUnder(mark); ok && d.first.kind == kindNumber && c.named == "" {
		return d.start.checkUnit(d.first.witness, first, first)
	}
	return nil
}

// suspectEnds notes a column that holds when work ended, or began, instead of how long it took.
// Such values are never before their arrivals, which are given in the order of the file.
func (c *valueColumn) suspectEnds(arrivals []float64, origin float64, timesOfDay bool) {
	if c.difference != nil || c.Signed || len(c.numbers) < 2 {
		return
	}
	named := hasWord(c.header, "end", "finish", "depart", "done", "complet", "exit", "stop", "close", "left", "leave", "start", "begin") &&
		!hasWord(c.header, "duration", "elapsed", "to", "latency", "token", "delay", "wait")
	clocks := !c.anyPlain && slices.Min(c.numbers) >= hour
	suspect := named && clocks || arrivals != nil && (named || clocks && timesOfDay)
	for row, t := range arrivals {
		suspect = suspect && c.numbers[row] >= origin+t
	}
	if suspect {
		c.job.note(c.first.place, "%s was read as a length of time; if it is a point in time, use a difference such as %s",
			quote(c.first.text), c.job.spell(c.Name, c.header+"-START"))
	}
}
