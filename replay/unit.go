package replay

import "strconv"

// unitScale gives the seconds in a unit as factor × 10^exponent.
func unitScale(unit string) (factor float64, exponent int) {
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
	}
	return 1, 0
}

// checkUnit stops at plain numbers that are more likely to be dates from 2000 to 2050 in disguise.
func (j *job) checkUnit(first witness, earliest, latest exact) *fault {
	if j.Unit != "" {
		return nil
	}
	const (
		unixFrom, unixTo     = 946_684_800, 2_556_144_000
		serialFrom, serialTo = 36_526, 55_154
	)
	within := func(from, to int64) bool { return from <= earliest.whole && latest.whole < to }
	doubt := func(what string) *fault {
		return j.fail(first.place, "%s looks like %s (%s takes the numbers as they are)", quote(first.text), what, j.spell("unit", "s"))
	}
	switch {
	case within(serialFrom, serialTo) && latest.whole-earliest.whole < 3660 && (earliest.parts != 0 || latest.parts != 0):
		return doubt("a spreadsheet's date, which counts days").use("unit", "day")
	case within(unixFrom*1e3, unixTo*1e3):
		return doubt("Unix time in milliseconds").use("unit", "ms")
	case within(unixFrom*1e6, unixTo*1e6):
		return doubt("Unix time in microseconds").use("unit", "us")
	case within(unixFrom*1e9, unixTo*1e9):
		return doubt("Unix time in nanoseconds").use("unit", "ns")
	case isCompactDate(strconv.FormatInt(earliest.whole, 10)) && isCompactDate(strconv.FormatInt(latest.whole, 10)):
		return doubt("a date without its separators").use("dates", "ymd")
	}
	return nil
}

// isCompactDate recognizes 20231116, 202311161817 and 20231116181703.5.
func isCompactDate(text string) bool {
	n := countDigits(text)
	if n != 8 && n != 12 && n != 14 || text[:2] != "19" && text[:2] != "20" {
		return false
	}
	s, ok := parseStamp(text)
	_, inCalendar := s.midnight("ymd")
	return ok && inCalendar
}
