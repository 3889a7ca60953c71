package replay

import (
	"strings"
	"time"
)

// A date is the numbers of a date in the order written, and the month if it is named.
type date struct {
	fields     [3]string
	count      int
	month      int
	hasWeekday bool
}

func (d date) noDate() bool { return d.count == 0 && d.month == 0 && !d.hasWeekday }

func (d date) wholeDate() bool { return d.count == 3 || d.count == 2 && d.month > 0 }

// needsOrder reports whether the spelling leaves the order of day and month open.
func (d date) needsOrder() bool { return d.count == 3 && len(d.fields[0]) != 4 }

// midnight returns the start of the day in Unix seconds, as if the zone were UTC.
func (d date) midnight(order string) (int64, bool) {
	first, second, third := d.fields[0], d.fields[1], d.fields[2]
	yearFirst := len(first) == 4 || order == "ymd" && len(second) != 4
	year, month, dayOfMonth := third, atoi(second), first
	switch {
	case d.month > 0 && yearFirst:
		year, month, dayOfMonth = first, d.month, second
	case d.month > 0:
		year, month = second, d.month
	case yearFirst:
		year, dayOfMonth = first, third
	case order == "mdy":
		month, dayOfMonth = atoi(first), second
	}
	y := atoi(year)
	if len(year) == 2 { // as POSIX and Go have it: 1969 to 2068
		y = 1969 + (y+31)%100
	}
	t := time.Date(y, time.Month(month), atoi(dayOfMonth), 0, 0, 0, 0, time.UTC)
	_, gotMonth, gotDay := t.Date()
	return t.Unix(), len(year)%2 == 0 && len(dayOfMonth) <= 2 && int(gotMonth) == month && gotDay == atoi(dayOfMonth)
}

// endsInYear reports whether the last four of some digits are a year from 1900 to 2099.
func endsInYear(digits string) bool {
	century := digits[len(digits)-4 : len(digits)-2]
	return century == "19" || century == "20"
}

// compactDate returns a date that is bare digits in a form that parseStamp reads: 20231116,
// 202311161817 or 20231116181703.5 under the order ymd, and the like of 16112023 under the others.
func compactDate(text, order string) (string, bool) {
	n := countDigits(text)
	if order != "ymd" && (n == 7 || n == 11 || n == 13) { // As a number, 01112023 loses its zero.
		text, n = "0"+text, n+1
	}
	if n != 8 && n != 12 && n != 14 || order == "ymd" && !endsInYear(text[:4]) || endsInYear(text[:8]) == (order == "ymd") {
		return "", false
	}
	s, ok := parseStamp(text)
	_, inCalendar := s.midnight(order)
	return text, ok && inCalendar
}

// monthNamed knows English, German, French, Spanish, Italian, Portuguese and
// Dutch months, whole or cut to three letters or more. It returns 0 for other words.
func monthNamed(word string) (month int) {
	if len(word) < 3 {
		return 0
	}
	start := " " + strings.ToLower(word)
	for i, names := range [...]string{
		" january januar jänner janvier enero gennaio janeiro januari",
		" february februar février febrero febbraio fevereiro februari",
		" march märz mrz mars marzo março maart mrt",
		" april avril abril aprile",
		" may mai mayo maggio maio mei",
		" june juni juin junio giugno junho",
		" july juli juillet julio luglio julho",
		" august août agosto augustus",
		" september septembre septiembre settembre setembro",
		" october oktober octobre octubre ottobre outubro",
		" november novembre noviembre novembro",
		" december dezember décembre diciembre dicembre dezembro",
	} {
		if strings.Contains(names, start) {
			if month != 0 {
				return 0 // "jui" starts two months.
			}
			month = i + 1
		}
	}
	return month
}

func isWeekday(word string) bool {
	return len(word) >= 3 && strings.Contains(" monday tuesday wednesday thursday friday saturday sunday", " "+strings.ToLower(word))
}
