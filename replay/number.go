package replay

import (
	"cmp"
	"strings"
)

// A number is a cell respelled for strconv, with what it tells of the decimal mark.
type number struct {
	text   string
	proves byte // the only decimal mark with which the cell makes sense, or 0
	doubt  byte // the mark in a cell such as 1,234, which text takes for thousands, or 0
}

// parseNumber reads a cell with the given decimal mark, or with either if that is 0.
func parseNumber(cell string, decimal byte) (number, bool) {
	if decimal != 0 || !strings.ContainsAny(cell, ".,") {
		text, ok := respell(cell, cmp.Or(decimal, '.'))
		return number{text: text}, ok
	}
	withPoint, pointFits := respell(cell, '.')
	withComma, commaFits := respell(cell, ',')
	switch {
	case pointFits && commaFits && strings.Contains(cell, "."):
		return number{text: withComma, doubt: '.'}, true
	case pointFits && commaFits:
		return number{text: withPoint, doubt: ','}, true
	case pointFits:
		return number{text: withPoint, proves: '.'}, true
	}
	return number{text: withComma, proves: ','}, commaFits
}

// respell accepts decimal notation only: strconv alone would also take NaN, Inf and hexadecimal.
func respell(cell string, decimal byte) (string, bool) {
	sign, mantissa := cutSign(cell)
	exponent := ""
	if i := strings.IndexAny(mantissa, "eE"); i >= 0 {
		mantissa, exponent = mantissa[:i], mantissa[i:]
		if _, digits := cutSign(exponent[1:]); digits == "" || len(digits) > 3 || !allDigits(digits) {
			return "", false
		}
	}
	whole, fraction, hasMark := strings.Cut(mantissa, string(rune(decimal)))
	if !allDigits(fraction) || len(whole)+len(fraction) == 0 {
		return "", false
	}
	if !allDigits(whole) {
		var ok bool
		if whole, ok = ungroup(whole); !ok || exponent != "" {
			return "", false
		}
	} else if !hasMark || decimal == '.' {
		return cell, true
	}
	return sign + whole + "." + fraction + exponent, true
}

// ungroup joins 1,234,567, 1 234 567, 1'234'567 and the Indian 12,34,567.
func ungroup(whole string) (string, bool) {
	head := countDigits(whole)
	if head < 1 || head > 3 || whole[0] == '0' || !strings.Contains("., '", whole[head:head+1]) {
		return "", false
	}
	mark := whole[head : head+1]
	size := 0
	for group := range strings.SplitSeq(whole[head+1:], mark) {
		if size = len(group); !allDigits(group) || size != 3 && (size != 2 || mark != ",") {
			return "", false
		}
	}
	if size != 3 {
		return "", false
	}
	return strings.ReplaceAll(whole, mark, ""), true
}

func cutSign(text string) (sign, rest string) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[:1], text[1:]
	}
	return "", text
}

func countDigits(text string) (n int) {
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return n
}

func allDigits(text string) bool { return countDigits(text) == len(text) }
