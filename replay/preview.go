package replay

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A preview is the first rows of a table. They show which form a column of times has, where no one cell does.
type preview []row

func newPreview(l *layout, in *lines) (rows preview) {
	for _, next := range in.preview() {
		var r row
		if l.split(&r, next); !r.open && !r.bareMark() {
			rows = append(rows, r)
		}
	}
	return rows
}

// cells returns the cells of the fields that are not empty. Of joined columns it returns the numbers beside dates.
func (p preview) cells(fields ...*timeField) (cells []witness) {
	for i := range p {
		for _, t := range fields {
			r := &p[i]
			cell := r.cell(t.columns[0])
			if len(t.columns) > 1 {
				var date string
				if date, cell = t.dateAndClock(r); !isNumberBesideDate(date, cell) {
					continue
				}
			}
			if cell != "" {
				cells = append(cells, witness{place{r.first, t.name}, cell})
			}
		}
	}
	return cells
}

// settleForms chooses the unit of each field that has none and needs one, and notes what is only suspicious.
func (p preview) settleForms(j *job, fields []*timeField, values []*valueColumn) *fault {
	var alone []*timeField
	for _, t := range fields {
		switch {
		case len(t.columns) == 1 && t.unit == "":
			alone = append(alone, t)
		case len(t.columns) > 1 && !isClockForm(t.unit):
			if f := t.settleClockBesideDate(p.cells(t)); f != nil {
				return f
			}
		}
	}
	cells := p.cells(alone...)
	if len(cells) == 0 {
		return nil
	}
	option := alone[0].unitOption
	if first, earliest, latest := twoPartClocks(cells); first.found() {
		asked := j.Durations == "m:ss" && !p.hasColon(values)
		if asked && (earliest < 5*hour || latest > day) {
			for _, t := range alone {
				t.unit = "m:ss"
			}
			j.note(first.place, "%s was read as minutes and seconds, since %s applies to nothing else", quote(first.text), j.spell("durations", "m:ss"))
		} else if asked || earliest < 2*hour && latest < 20*hour || latest >= 30*hour {
			j.note(first.place, "%s was read as hours and minutes; if it is a stopwatch's minutes and seconds, use %s", quote(first.text), j.spell(option, "m:ss"))
		}
	} else if first, unit, what := disguisedClocks(cells); first.found() && alone[0].namedUnit() == "" {
		j.note(first.place, "%s was read as a number; if it is %s, use %s", quote(first.text), what, j.spell(option, unit))
	}
	return nil
}

// hasColon reports whether the durations option may be meant for one of the values.
func (p preview) hasColon(values []*valueColumn) bool {
	return slices.ContainsFunc(values, func(v *valueColumn) bool {
		return v.difference == nil && slices.ContainsFunc(p, func(r row) bool { return strings.Contains(r.cell(v.column), ":") })
	})
}

// settleClockBesideDate tells 0855 from 085500, 8.55 and 0.3715.
func (t *timeField) settleClockBesideDate(cells []witness) *fault {
	if len(cells) == 0 {
		return nil
	}
	j, first := t.job, cells[0]
	narrowest, widest, largest, anyDecimals := math.MaxInt, 0, 0, false
	for _, c := range cells {
		n := min(countDigits(c.text), 9)
		narrowest, widest, largest = min(narrowest, n), max(widest, n), max(largest, atoi(c.text[:n]))
		anyDecimals = anyDecimals || strings.Trim(c.text[n:], ".,0") != ""
	}
	misfits := func(unit string) (count int) {
		for _, c := range cells {
			if clock, ok := numberAsClock(c.text, unit); !ok || clock.sinceMidnight().compare(exact{whole: day}) > 0 {
				count++
			}
		}
		return count
	}
	fits := func(unit string) bool { return misfits(unit) <= (len(cells)+5)/10 } // A few bad cells must not hide the form.
	named, doubt := t.namedUnit(), ""
	switch hhmm := (widest > 2 || anyDecimals) && fits("hhmm"); {
	case narrowest == widest && (widest == 4 && misfits("hhmm") == 0 || widest == 6 && misfits("hhmmss") == 0):
		if t.unit != "" {
			j.note(first.place, "%s has no effect on %s, which is a time of day", j.spell(t.unitOption, t.unit), quote(first.text))
		}
		t.unit = "hhmmss"[:widest]
		return nil
	case t.unit != "":
		return nil
	case widest > 4 && fits("hhmmss"):
		if t.unit = "hhmmss"; widest == 5 {
			doubt = "s"
		}
	case named != "" && !hhmm:
		t.unit = named
	case anyDecimals && (largest == 0 || !hhmm && fits("day")):
		if t.unit = "day"; hhmm {
			doubt = "hhmm"
		}
	case hhmm:
		t.unit = "hhmm"
	default:
		return j.fail(first.place, "beside a date, %s can count hours, minutes or seconds, or be a time of day without its colons",
			quote(first.text)).use(t.unitOption, "h", "min", "s", "hhmm", "hhmmss")
	}
	if doubt = cmp.Or(named, doubt); doubt != "" && doubt != t.unit {
		c, _ := numberAsClock(first.text, t.unit)
		j.note(first.place, "%s was read as the time of day %v; if that is wrong, use %s", quote(first.text), c, j.spell(t.unitOption, doubt))
	}
	return nil
}

// twoPartClocks returns the first cell such as 01:10 and the span of them all as hours and
// minutes, unless another cell is a time of day for certain.
func twoPartClocks(cells []witness) (first witness, earliest, latest int64) {
	earliest = math.MaxInt64
	for _, w := range cells {
		c, rest, ok := cutClock(w.text, ':')
		if ok && rest != "" {
			return witness{}, 0, 0
		}
		if t := c.sinceMidnight().whole; ok && !c.hasSeconds {
			first.keepFirst(w.place, w.text)
			earliest, latest = min(earliest, t), max(latest, t)
		}
	}
	return first, earliest, latest
}

// disguisedClocks returns the first of some plain numbers that all look like times of day, and the unit that reads them so.
func disguisedClocks(cells []witness) (first witness, unit, what string) {
	hhmm, fractions := true, true
	padded, endless := false, false
	earliest, latest := math.Inf(1), 0.0
	uneven := map[float64]bool{}
	for _, w := range cells {
		n, ok := parseNumber(w.text, 0)
		if !ok {
			continue
		}
		first.keepFirst(w.place, w.text)
		x, _ := strconv.ParseFloat(n.text, 64)
		earliest, latest = min(earliest, x), max(latest, x)
		hhmm = hhmm && x == math.Trunc(x) && 0 <= x && x <= 2400 && math.Mod(x, 100) < 60
		fractions = fractions && 0 <= x && x < 1 && math.Abs(x*day-math.Round(x*day)) < 0.05
		padded = padded || len(w.text) == 4 && w.text[0] == '0'
		endless = endless || len(w.text) >= len("0.371528")
		if x > 100 && math.Mod(x, 50) != 0 {
			uneven[x] = true
		}
	}
	// Two in five counts end in 60 to 99, and a count seldom starts far from zero.
	crossesHour := math.Floor(earliest/100) < math.Floor(latest/100)
	switch {
	case hhmm && crossesHour && (padded || earliest >= 500 && len(uneven) > 0 || len(uneven) >= 12):
		return first, "hhmm", "hours and minutes"
	case fractions && endless:
		return first, "day", "a fraction of a day"
	}
	return witness{}, "", ""
}
