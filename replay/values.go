package replay

import (
	"cmp"
	"math"
	"strconv"
)

// An amount is a cell that holds a plain number or a duration.
type amount struct {
	witness
	number
	plain  bool
	length exact // in seconds, unless it is plain
}

// parseAmount reads a cell. The unit matters only if it is the form of a clock.
func (j *job) parseAmount(w witness, unit, unitOption string) (a amount, f *fault) {
	a.witness = w
	if a.number, a.plain = parseNumber(w.text, j.decimalMark()); a.plain {
		if unit != "hhmm" && unit != "hhmmss" {
			return a, nil
		}
		c, f := (&timeField{job: j, unit: unit, unitOption: unitOption}).clockOf(w.text, w.place)
		return amount{witness: w, length: c.sinceMidnight()}, f
	}
	twoParts := j.Durations
	if unit == "m:ss" || unit == "h:mm" && twoParts == "" {
		twoParts = unit
	}
	length, unclear, ok := parseDuration(w.text, twoParts)
	switch {
	case unclear:
		f = j.fail(w.place, "%s can be hours and minutes, or minutes and seconds", quote(w.text)).use("durations", "h:mm", "m:ss")
	case !ok:
		f = j.badCell(w.place, w.text, "a number or a duration")
	}
	return amount{witness: w, length: length}, f
}

// A valueColumn gathers one column of numbers, or the differences of two columns.
type valueColumn struct {
	Column
	marks
	job        *job
	column     int
	header     string
	difference *difference // nil for one column
	unit       string      // from which plain numbers are converted; empty to leave them
	named      string      // the unit in the header
	form       string      // how a clock is written, by the option or else the header

	first               witness
	numbers             []float64
	plain               []bool // which of them are not seconds yet; kept only if they may be converted
	anyPlain, anyLength bool

	// The row that was read but is not yet part of the column, since another cell may spoil it.
	pending amount
	float   float64
}

func newValueColumn(j *job, l *layout, c Column, s selection[int]) *valueColumn {
	v := &valueColumn{Column: c, job: j, column: s.columns[0], header: l.name(s.columns)}
	if c.Unit != autoUnit {
		v.unit = c.Unit
	}
	if v.named = headerUnit(v.header); isClockForm(v.named) {
		v.form, v.named = v.named, ""
		if c.Unit == "" && v.form != "m:ss" && v.form != "h:mm" || j.Durations != "" {
			v.form = ""
		}
	}
	v.form = cmp.Or(v.unit, v.form)
	if len(s.minus) > 0 {
		v.header += "-" + l.name(s.minus)
		v.difference = newDifference(v, l, s)
	}
	return v
}

// parse reads the row's value, for commit to add.
func (c *valueColumn) parse(r *row) (f *fault) {
	j, w := c.job, witness{place{r.first, c.header}, r.cell(c.column)}
	if c.difference != nil {
		return c.difference.parse(r)
	}
	if c.Optional && w.text == "" {
		c.pending, c.float = amount{witness: w}, math.NaN()
		return nil
	}
	if c.pending, f = j.parseAmount(w, c.form, c.unitOption()); f != nil {
		if s, ok := parseStamp(w.text); ok && !s.noDate() || ok && s.meridiem {
			f = j.fail(w.place, "%s is a point in time, not a length of it", quote(w.text)).ofUnknownForm()
			f.err.message += "; for the difference of two columns, use " + j.spell(c.Name, "END-START")
		}
		return f
	}
	if c.float = c.pending.length.float(0); c.pending.plain {
		var err error
		if c.float, err = strconv.ParseFloat(c.pending.number.text, 64); err != nil {
			return j.fail(w.place, "%s is too large", quote(w.text))
		}
	}
	if c.float < 0 && !c.Signed {
		return j.fail(w.place, "%s is negative, which %s cannot be", quote(w.text), c.Name)
	}
	return nil
}

func (c *valueColumn) commit() {
	a := c.pending
	if c.difference != nil {
		c.difference.commit()
	}
	c.first.keepFirst(a.place, a.witness.text)
	c.add(a.number, len(c.numbers), a.place, a.witness.text)
	c.numbers, c.anyPlain = append(c.numbers, c.float), c.anyPlain || a.plain
	c.anyLength = c.anyLength || !a.plain && c.float != 0 && !math.IsNaN(c.float)
	if c.Unit != "" || c.unit != "" {
		c.plain = append(c.plain, a.plain)
	}
}

// settle corrects the rows that depended on the decimal mark, or on the order of dates that the arrivals have.
func (c *valueColumn) settle(all []*marks, separator byte, arrivals *timeColumn) *fault {
	mark, f := c.job.settleMark(&c.marks, all, separator)
	if f != nil {
		return f
	}
	if c.difference != nil {
		return c.difference.settle(mark, arrivals)
	}
	for _, row := range c.tooLarge(mark) {
		c.numbers[row] /= 1000
	}
	return nil
}

// convert turns the plain numbers into seconds.
func (c *valueColumn) convert() *fault {
	j := c.job
	if c.Unit != "" && c.Unit != autoUnit && !isClockForm(c.Unit) && !c.anyPlain && (c.difference == nil || !c.difference.end.usedUnit) {
		j.note(c.first.place, "%s has no effect: the column has no plain numbers", j.spell(c.unitOption(), c.Unit))
	}
	if c.Unit == autoUnit && c.unit == "" && c.named != "" && c.anyPlain && c.anyLength { // A column must not have two scales.
		c.unit = c.named
		j.noteConverted(c.first.place, c.unit, c.unitOption())
	}
	factor, exponent := unitScale(c.unit)
	divisor := math.Pow10(-exponent)
	for row, plain := range c.plain {
		if !plain {
			continue
		}
		if c.numbers[row] = c.numbers[row] * float64(factor) / divisor; math.IsInf(c.numbers[row], 0) {
			return j.fail(place{}, "a number in the column %s is too large in seconds", quote(c.header))
		}
	}
	return nil
}

// finalUnit returns what the numbers count once they are converted, if that is known.
func (c *valueColumn) finalUnit() string {
	if c.unit != "" || c.anyLength || !c.anyPlain {
		return "s"
	}
	return c.named
}
