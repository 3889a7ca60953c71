package replay

import (
	"strconv"
	"strings"
	"time"
)

// The kinds of time, as messages call them. A column holds one kind.
const (
	kindNumber = "a plain number"
	kindClock  = "a time of day"
	kindDate   = "a date"
)

// A moment is a time as one row has it, before the rest of the file has settled what it leaves open.
type moment struct {
	witness
	kind string
	number
	stamp
	isLength bool // the clock was written as a duration
}

// A timeField reads a moment from one column of each row, or from several that are joined.
type timeField struct {
	job        *job
	columns    []int
	name       string
	lastName   string // of the last of the columns
	unit       string // of plain numbers; beside a date, of the time of day
	unitOption string
	usedUnit   bool // the unit has made a clock of some cell
}

func newTimeField(j *job, l *layout, columns []int, unit, unitOption string) *timeField {
	t := &timeField{job: j, columns: columns, name: l.name(columns), lastName: l.header[columns[len(columns)-1]], unit: unit, unitOption: unitOption}
	if named := headerUnit(t.name); unit == "" && isClockForm(named) {
		t.unit = named
	}
	return t
}

// namedUnit is the unit in the header, if it is one that counts.
func (t *timeField) namedUnit() string {
	if unit := headerUnit(t.name); !isClockForm(unit) {
		return unit
	}
	return ""
}

func (t *timeField) read(r *row) (m moment, f *fault) {
	j := t.job
	m.witness = witness{place{r.first, t.name}, r.cell(t.columns[0])}
	cell := m.witness.text
	if len(t.columns) > 1 {
		date, clock := t.dateAndClock(r)
		if clock == "" {
			return m, j.emptyCell(place{r.first, t.lastName})
		}
		m.witness.text = strings.TrimSpace(date + " " + clock)
		if cell, f = t.join(date, clock, m.place); f != nil {
			return m, f
		}
	}
	var ok bool
	if m.number, ok = parseNumber(cell, j.decimalMark()); ok {
		if date, isDate := compactDate(cell, j.Dates); isDate && j.Dates != "" {
			cell = date
		} else if t.unit == "hhmm" || t.unit == "hhmmss" {
			m.kind, m.hasClock = kindClock, true
			m.clock, f = t.clockOf(cell, m.place)
			return m, f
		} else {
			m.kind = kindNumber
			return m, nil
		}
	}
	m.kind = kindClock
	if m.stamp, ok = parseStamp(cell); ok && !m.noDate() {
		m.kind = kindDate
	} else if !ok || t.unit == "m:ss" {
		if length, _, isLength := parseDuration(cell, t.unit); isLength && length.whole >= 0 {
			m.stamp, m.isLength = stamp{clock: clockAt(length), hasClock: true}, true
			t.usedUnit = t.usedUnit || t.unit == "m:ss"
			return m, nil
		}
	}
	switch {
	case !ok && (m.month > 0 && m.count == 1 || m.month == 0 && m.count == 2 && m.hasClock && len(m.fields[0]) <= 2):
		f = j.fail(m.place, "%s has no year", quote(m.witness.text)).ofUnknownForm()
	case !ok:
		f = j.badCell(m.place, m.witness.text, "a number, a time or a date")
	case m.hasFraction && !m.hasSeconds:
		f = j.fail(m.place, "%s has no hours, as when a spreadsheet has shortened the times: export them in full (for a stopwatch's times, use %s)",
			quote(m.witness.text), j.spell(t.unitOption, "m:ss")).ofUnknownForm()
	}
	return m, f
}

// dateAndClock returns the last of the joined cells as the clock, and those before it as the date.
func (t *timeField) dateAndClock(r *row) (date, clock string) {
	last := len(t.columns) - 1
	date = r.cell(t.columns[0])
	for _, column := range t.columns[1:last] {
		date += " " + r.cell(column)
	}
	return t.job.spellDate(date), r.cell(t.columns[last])
}

// spellDate rewrites the forms of a date that are clear only because a time stands beside them.
func (j *job) spellDate(cell string) string {
	if !allDigits(cell) {
		// Programs that have no type for dates save them with a time of midnight.
		for _, midnight := range []string{" 00:00:00", "T00:00:00", " 00:00:00.000", " 0:00", " 00:00", " 12:00:00 AM"} {
			if date, ok := strings.CutSuffix(cell, midnight); ok {
				return date
			}
		}
		return cell
	}
	switch n := len(cell); {
	case n == 7 && endsInYear(cell):
		return "0" + cell
	case n == 6 || n == 5 && j.Dates != "":
		return cell[:n-4] + "/" + cell[n-4:n-2] + "/" + cell[n-2:]
	case n == 5 && serialFrom <= atoi(cell) && atoi(cell) < serialTo:
		return time.Unix(int64(atoi(cell)-serialOf1970)*day, 0).UTC().Format(time.DateOnly)
	}
	return cell
}

// isNumberBesideDate reports whether the clock is a plain number, and the date lacks nothing else.
func isNumberBesideDate(date, clock string) bool {
	if _, ok := parseNumber(clock, 0); !ok {
		return false
	}
	s, ok := parseStamp(date)
	return ok && s.wholeDate() && !s.hasClock
}

// join returns a date and a clock as one text for parseStamp.
func (t *timeField) join(date, clock string, at place) (string, *fault) {
	if t.unit == "" || !isNumberBesideDate(date, clock) {
		return strings.TrimSpace(date + " " + clock), nil
	}
	c, f := t.clockOf(clock, at)
	return date + " " + c.String(), f
}

// clockOf reads a plain number as a time of day in the field's unit.
func (t *timeField) clockOf(cell string, at place) (clock, *fault) {
	c, ok := numberAsClock(cell, t.unit)
	if !ok {
		return c, t.job.fail(at, "%s is not a time under %s", quote(cell), t.job.spell(t.unitOption, t.unit)).ofUnknownForm()
	}
	t.usedUnit = true
	return c, nil
}

// numberAsClock reads 855, 8.55 or 855.0 under hhmm, 85500 under hhmmss, or a count of any other unit.
func numberAsClock(cell, unit string) (c clock, ok bool) {
	n := countDigits(cell)
	digits, decimals := cell[:n], strings.TrimLeft(cell[n:], ".,")
	if !allDigits(decimals) || len(cell) > n+1+len(decimals) {
		number, isNumber := parseNumber(cell, 0)
		if digits, decimals, _ = strings.Cut(number.text, "."); !isNumber || isClockForm(unit) {
			return c, false
		}
	}
	switch {
	case unit == "hhmm" && n <= 2 && len(decimals) == 2:
		c = clock{hours: atoi(digits), minutes: atoi(decimals)}
	case unit == "hhmm" && n <= 4 && strings.Trim(decimals, "0") == "":
		c = clock{hours: atoi(digits) / 100, minutes: atoi(digits) % 100}
	case unit == "hhmmss" && n <= 6:
		c = clock{hours: atoi(digits) / 10000, minutes: atoi(digits) / 100 % 100, seconds: atoi(digits) % 100, parts: parseParts(decimals)}
	case isClockForm(unit):
		return c, false
	default:
		if decimals != "" {
			digits += "." + decimals
		}
		count, fits := parseExact(digits)
		t, inRange := count.inUnit(unit)
		if unit == "day" { // A third of a day has no end of decimals, and spreadsheets keep milliseconds at most.
			const millisecond int64 = wholeParts / 1000
			t = t.plus(exact{parts: millisecond / 2})
			t.parts -= t.parts % millisecond
		}
		return clockAt(t), fits && inRange
	}
	c.hasSeconds = true
	return c, c.valid()
}

// String spells the clock as h:mm:ss.
func (c clock) String() string {
	pair := func(n int) string { return ":" + strconv.Itoa(100 + n)[1:] }
	text := strconv.Itoa(c.hours) + pair(c.minutes) + pair(c.seconds)
	if c.parts != 0 {
		text += "." + strconv.FormatInt(wholeParts+c.parts, 10)[1:]
	}
	return text
}

// checkAlike refuses a moment that cannot be compared with another of the given kind and zone.
func (j *job) checkAlike(m moment, kind, zoneClass string, other witness) *fault {
	cell := quote(m.witness.text)
	switch {
	case m.kind != kind:
		return j.fail(m.place, "%s is %s, but line %d has %s, %s", cell, m.kind, other.line, kind, quote(other.text)).ofUnknownForm()
	case m.zoneClass() == zoneClass, j.location != nil && kind == kindDate:
		return nil
	case j.location != nil:
		return j.fail(m.place, "%s has no date by which to compare its zone with that of line %d", cell, other.line).ofUnknownForm()
	}
	f := j.fail(m.place, "%s and %s on line %d do not state their zones alike", cell, quote(other.text), other.line).ofUnknownForm()
	if kind == kindDate {
		return f.use("zone", "AREA/CITY", "UTC")
	}
	return f
}
