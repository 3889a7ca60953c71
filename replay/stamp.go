package replay

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A stamp is a date, a time of day or both, as written. Spellings combine too
// freely for a list of time.Parse layouts, so it is read piece by piece.
type stamp struct {
	date
	clock
	hasClock  bool
	meridiem  bool
	zone      string // an abbreviation such as CET
	offset    int    // seconds east of UTC
	hasOffset bool
}

func parseStamp(cell string) (s stamp, ok bool) {
	var before date
	for rest := cell; rest != ""; {
		first, _ := utf8.DecodeRuneInString(rest)
		inDate := s.date != before // A dash here belongs to the date, not to an offset.
		before = s.date
		switch {
		case countDigits(rest) > 0:
			rest, ok = s.cutDigits(rest)
		case unicode.IsLetter(first):
			rest, ok = s.cutWord(rest)
		case (first == '+' || first == '-') && countDigits(rest[1:]) > 0 && (s.hasClock && !inDate || rest == cell):
			rest, ok = s.cutOffset(rest)
		case s.hasOffset && (first == '(' && strings.HasSuffix(rest, ")") || first == '[' && strings.HasSuffix(rest, "]")):
			rest = "" // The zone's name adds nothing to its offset.
		default:
			rest, ok = rest[1:], strings.ContainsRune(" ,./-:_'[]", first)
		}
		if !ok {
			return s, false
		}
	}
	if s.noDate() {
		return s, s.hasClock && (s.offset == 0 || s.hasSeconds) // 08:00-09:00 is a period.
	}
	return s, s.wholeDate() && s.sinceMidnight().compare(exact{whole: day}) <= 0
}

func (s *stamp) cutDigits(text string) (rest string, ok bool) {
	n := countDigits(text)
	digits, rest := text[:n], text[n:]
	clockDue := !s.hasClock && s.wholeDate()
	switch {
	case !s.hasClock && strings.HasPrefix(rest, ":") && (n <= 2 || n == 3 && s.noDate()):
		s.clock, rest, s.hasClock = cutClock(text, ':')
		return rest, s.hasClock
	case clockDue && strings.HasPrefix(rest, ".") && n <= 2:
		s.clock, rest, s.hasClock = cutClock(text, '.')
		return rest, s.hasClock
	case clockDue && (n == 4 || n == 6): // 1817 and 181703
		s.clock = clock{hours: atoi(digits[:2]), minutes: atoi(digits[2:4]), seconds: atoi(digits[4:]), hasSeconds: n == 6}
		s.hasClock = true
		return s.cutFraction(rest), s.valid()
	case !s.hasClock && n <= 2 && startsWithMeridiem(rest): // 9 am
		s.hours, s.hasClock = atoi(digits), true
		return rest, true
	case s.noDate() && (n == 8 || n == 12 || n == 14): // 20231116, perhaps with the time
		s.fields, s.count = [3]string{digits[:4], digits[4:6], digits[6:8]}, 3
		if endsInYear(digits[:8]) { // 16112023: no month is 19 or 20
			s.fields = [3]string{digits[:2], digits[2:4], digits[4:8]}
		}
		return text[8:], true
	case s.wholeDate() || n > 4:
		return rest, false
	}
	s.fields[s.count] = digits
	s.count++
	return rest, true
}

func startsWithMeridiem(text string) bool {
	_, _, ok := cutMeridiem(strings.TrimLeft(text, " "))
	return ok
}

func cutMeridiem(text string) (afternoon bool, rest string, ok bool) {
	for _, m := range []string{"am", "pm", "a.m.", "p.m.", "a. m.", "p. m."} {
		if len(text) >= len(m) && strings.EqualFold(text[:len(m)], m) && countLetters(text[len(m):]) == 0 {
			return m[0] == 'p', text[len(m):], true
		}
	}
	return false, text, false
}

// countLetters counts in bytes.
func countLetters(text string) int {
	return len(text) - len(strings.TrimLeftFunc(text, unicode.IsLetter))
}

func (s *stamp) cutWord(text string) (rest string, ok bool) {
	if afternoon, rest, ok := cutMeridiem(text); ok {
		ok = s.hasClock && !s.meridiem && s.hours <= 12
		s.meridiem, s.hours = true, s.hours%12
		if afternoon {
			s.hours += 12
		}
		return rest, ok
	}
	n := countLetters(text)
	word, rest := text[:n], text[n:]
	switch word {
	case "T", "t", "at", "of", "de", "um", "Uhr", "st", "nd", "rd", "th", "年", "月", "日":
		return rest, true
	case "Z", "z", "UTC", "utc", "GMT", "UT":
		s.hasOffset = true
		return rest, s.hasClock
	}
	if month := monthNamed(word); month > 0 {
		ok = s.month == 0 && s.count < 3
		s.month = month
		return rest, ok
	}
	if isWeekday(word) {
		s.hasWeekday = true
		return rest, true
	}
	ok = s.hasClock && s.zone == "" && 3 <= n && n <= 5 && word == strings.ToUpper(word)
	s.zone = word
	return rest, ok
}

// cutOffset reads +1, +01, +0100 or +01:00.
func (s *stamp) cutOffset(text string) (rest string, ok bool) {
	sign, text := cutSign(text)
	n := countDigits(text)
	var hours, minutes int
	switch n {
	case 1, 2:
		hours = atoi(text[:n])
		minutes, rest, _ = cutPair(text[n:], ':')
	case 4:
		hours, minutes, rest = atoi(text[:2]), atoi(text[2:4]), text[4:]
	default:
		return text, false
	}
	s.offset, s.hasOffset = hours*hour+minutes*60, true
	if sign == "-" {
		s.offset = -s.offset
	}
	return rest, s.hasClock && hours <= 14 && minutes < 60 && minutes%15 == 0
}
