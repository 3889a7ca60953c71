package replay

import "strings"

// maxDuration, some 30,000 years, keeps the hours within an int of 32 bits.
const maxDuration = 1e12

// parseDuration reads a length of time that is not a plain number, as seconds.
// twoParts says what 1:30 means, "h:mm" or "m:ss"; if it is empty, such a cell is unclear.
func parseDuration(cell, twoParts string) (length exact, unclear, ok bool) {
	sign, text := cutSign(cell)
	if c, rest, isClock := cutClock(text, ':'); isClock {
		length, ok = c.sinceMidnight(), rest == ""
		if !c.hasSeconds && (twoParts == "m:ss" || c.hasFraction) {
			length.whole /= 60
		}
		unclear = ok && !c.hasSeconds && !c.hasFraction && twoParts == ""
	} else if days, rest, hasDays := cutDays(text); hasDays {
		// pandas and Python count the days alone as negative: -1 days +23:59:00.
		clockSign, rest := cutSign(rest)
		c, rest, isClock := cutClock(rest, ':')
		length, ok = c.sinceMidnight(), isClock && rest == "" && c.hours < 24 && clockSign != "-" && (c.hasSeconds || !c.hasFraction)
		if sign == "-" && strings.Contains(text, "day") {
			sign, days = "", -days
		}
		length.whole += days * day
	} else if period, isISO := strings.CutPrefix(text, "P"); isISO {
		length, ok = parsePeriod(period)
	} else {
		length, ok = sumUnits(text, func(word string) string {
			if word == "m" {
				return "min"
			}
			return unitNamed(strings.ToLower(word))
		})
	}
	if sign == "-" {
		length = exact{}.minus(length)
	}
	return length, unclear, ok
}

// cutDays reads the days before a clock: "1-" from Slurm, "1." from .NET, or "1 day, " and "1 days ".
func cutDays(text string) (days int64, rest string, ok bool) {
	n := countDigits(text)
	if n == 0 || n > 6 || !strings.Contains(text, ":") {
		return 0, text, false
	}
	for _, mark := range []string{"-", ".", " days", " day", "d"} {
		if rest, ok := strings.CutPrefix(text[n:], mark); ok {
			return int64(atoi(text[:n])), strings.TrimLeft(rest, ", "), true
		}
	}
	return 0, text, false
}

// parsePeriod reads what follows the P of ISO 8601. Years and months have no fixed length, and must be 0.
func parsePeriod(text string) (length exact, ok bool) {
	days, clock, _ := strings.Cut(text, "T")
	days = strings.TrimPrefix(strings.TrimPrefix(days, "0Y"), "0M")
	if days != "" {
		if length, ok = sumUnits(days, func(word string) string { return periodDayUnits[word] }); !ok {
			return length, false
		}
	}
	if clock == "" {
		return length, ok
	}
	rest, ok := sumUnits(clock, func(word string) string { return periodClockUnits[word] })
	return length.plus(rest), ok
}

var (
	periodDayUnits   = map[string]string{"W": "week", "D": "day"}
	periodClockUnits = map[string]string{"H": "h", "M": "min", "S": "s"}
)

// sumUnits adds up numbers that each have a unit, the largest first: 1m30s, or 2 hours 5 min.
func sumUnits(text string, unitOf func(word string) string) (sum exact, ok bool) {
	previous := exact{whole: maxDuration}
	for text != "" {
		n := len(text) - len(strings.TrimLeft(text, "0123456789.,"))
		digits, rest := text[:n], strings.TrimLeft(text[n:], " ")
		word := rest[:countLetters(rest)]
		unit := unitOf(word)
		spaced := len(rest) < len(text[n:])
		// "5 m" is a distance, and the comma in "1,500 ms" may group thousands.
		if n == 0 || unit == "" || spaced && word == "m" && !ok || strings.IndexByte(digits, ',') == n-4 && n > 4 {
			return sum, false
		}
		digits, isNumber := respell(strings.Replace(digits, ",", ".", 1), '.')
		if !isNumber || strings.Count(text[:n], ".")+strings.Count(text[:n], ",") > 1 {
			return sum, false
		}
		amount, fits := parseExact(digits)
		part, inRange := amount.inUnit(unit)
		size, _ := exact{whole: 1}.inUnit(unit)
		if !fits || !inRange || size.compare(previous) >= 0 {
			return sum, false
		}
		sum, previous, ok = sum.plus(part), size, true
		text = strings.TrimLeft(rest[len(word):], ", ")
	}
	return sum, ok
}
