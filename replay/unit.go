package replay

import (
	"slices"
	"strconv"
	"strings"
)

// autoUnit is the [Column.Unit] that leaves the unit to the header.
const autoUnit = "auto"

// Dates from 2000 to 2050, as Unix seconds and as a spreadsheet's count of days.
const (
	unixFrom, unixTo     = 946_684_800, 2_556_144_000
	serialFrom, serialTo = 36_526, 55_154
	serialOf1970         = 25_569
)

// unitScale gives the seconds in a unit as factor × 10^exponent.
func unitScale(unit string) (factor int64, exponent int) {
	switch unit {
	case "ns":
		return 1, -9
	case "us":
		return 1, -6
	case "ms":
		return 1, -3
	case "min":
		return 60, 0
	case "h":
		return hour, 0
	case "day":
		return day, 0
	case "week":
		return 7 * day, 0
	}
	return 1, 0
}

func inSeconds(x exact, unit string) float64 {
	factor, exponent := unitScale(unit)
	return x.float(exponent) * float64(factor)
}

// isClockForm tells the units that say how a clock is written from those that count.
func isClockForm(unit string) bool {
	return unit == "hhmm" || unit == "hhmmss" || strings.Contains(unit, ":")
}

// unitNamed returns the unit that a word in lower case stands for, or nothing.
func unitNamed(word string) string {
	switch word {
	case "ns", "nsec", "nanos", "nanosecond", "nanoseconds":
		return "ns"
	case "us", "µs", "μs", "usec", "micros", "microsecond", "microseconds":
		return "us"
	case "ms", "msec", "msecs", "millis", "millisecond", "milliseconds":
		return "ms"
	case "s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes", "segundos":
		return "s"
	case "min", "mins", "minute", "minutes", "minuten", "minutos", "minuti":
		return "min"
	case "h", "hr", "hrs", "hour", "hours", "stunden", "heures", "horas":
		return "h"
	case "d", "day", "days", "tage", "jours", "días":
		return "day"
	case "hhmm", "hhmmss":
		return word
	case "m:ss", "mm:ss", "min:sec":
		return "m:ss"
	case "h:mm", "hh:mm":
		return "h:mm"
	}
	return ""
}

// headerUnit returns the unit with which a column's name ends: work (min), duration_ms, TalkSeconds.
func headerUnit(name string) string {
	all := words(name)
	if len(all) == 0 {
		return ""
	}
	last, before := all[len(all)-1], all[:len(all)-1]
	bracketed := strings.HasSuffix(name, ")") || strings.HasSuffix(name, "]")
	// These are rates, dates and labels: tokens/s, calls per hour, time of day, class D.
	rate := strings.Contains(name[max(0, strings.LastIndexAny(name, "([")):], "/") || slices.Contains(before, "per")
	if rate || !bracketed && (len(before) > 0 && before[len(before)-1] == "of" || last == "d" || len(before) == 0 && len(last) == 1) {
		return ""
	}
	return unitNamed(last)
}

// checkUnit stops at plain numbers that are more likely to be dates in disguise.
func (t *timeField) checkUnit(first witness, earliest, latest exact) *fault {
	j := t.job
	if t.unit != "" {
		return nil
	}
	within := func(from, to int64) bool { return from <= earliest.whole && latest.whole < to }
	compact := func(order string) bool {
		_, ok1 := compactDate(strconv.FormatInt(earliest.whole, 10), order)
		_, ok2 := compactDate(strconv.FormatInt(latest.whole, 10), order)
		return ok1 && ok2
	}
	doubt := func(what string) *fault {
		return j.fail(first.place, "%s looks like %s (%s takes the numbers as they are)", quote(first.text), what, j.spell(t.unitOption, "s"))
	}
	switch {
	case within(serialFrom, serialTo) && latest.whole-earliest.whole < 3660 && (earliest.parts != 0 || latest.parts != 0):
		return doubt("a spreadsheet's date, which counts days").use(t.unitOption, "day")
	case within(unixFrom*1e3, unixTo*1e3):
		return doubt("Unix time in milliseconds").use(t.unitOption, "ms")
	case within(unixFrom*1e6, unixTo*1e6):
		return doubt("Unix time in microseconds").use(t.unitOption, "us")
	case within(unixFrom*1e9, unixTo*1e9):
		return doubt("Unix time in nanoseconds").use(t.unitOption, "ns")
	case compact("ymd"):
		return doubt("a date without its separators").use("dates", "ymd")
	case compact("dmy") || compact("mdy"):
		j.note(first.place, "%s was read as a number; if it is a date, use %s", quote(first.text), j.spell("dates", "dmy", "mdy"))
	}
	return nil
}

// settleUnits returns the unit from which to convert the times, and puts the values
// whose unit is "auto" on the same scale. Plain times that nothing converts keep their
// own unit, and so do the values beside them.
func (c *timeColumn) settleUnits(earliest, latest exact, values []*valueColumn) (unit string) {
	j := c.job
	values = slices.DeleteFunc(slices.Clone(values), func(v *valueColumn) bool { return v.Unit == "" })
	named := c.namedUnit()
	switch {
	case c.kind != kindNumber || c.unit == "" && unixFrom <= earliest.whole && latest.whole < unixTo && named == "":
		unit = "s"
	case c.unit != "":
		unit = c.unit
	case named == "s":
		unit = named
	case named != "" && slices.ContainsFunc(values, func(v *valueColumn) bool { return v.unit != "" || !v.anyPlain || v.named != "" && v.named != named }):
		unit = named
		j.noteConverted(c.first.place, unit, "unit")
	}
	for _, v := range values {
		switch {
		case v.unit != "" || !v.anyPlain:
		case v.named != "" && unit != "":
			if v.unit = v.named; v.unit != "s" {
				j.noteConverted(v.first.place, v.unit, v.unitOption())
			}
		case v.named != "" && v.named != "s":
			j.note(v.first.place, "the times were taken to be in %s too, and the results are in %s; for seconds, use %s", v.named, v.named, j.spell("unit", v.named))
		case v.named == "" && unit != "" && unit != "s" && v.difference != nil:
			v.unit = unit
		case v.named == "" && unit != "" && unit != "s":
			j.note(v.first.place, "the times are in %s, but this column has no unit and was taken for seconds; to settle it, use %s", unit, j.spell(v.unitOption(), unit, "s"))
		}
	}
	return unit
}

func (j *job) noteConverted(at place, unit, option string) {
	j.note(at, "converted from %s to seconds, as the header says; %s takes the numbers as they are", unit, j.spell(option, "s"))
}
