package replay

import (
	"cmp"
	"math/bits"
	"strconv"
	"strings"
)

const (
	partDigits = 18
	wholeParts = 1e18
	maxWhole   = 1 << 62 // Differences must not overflow.
)

// An exact is a number with 18 decimals. Times stay exact until the first is
// subtracted, because a float64 holds today's date to a quarter of a microsecond only.
type exact struct {
	whole int64
	parts int64 // from 0 to wholeParts, also when whole is negative
}

// parseExact reads the text of a number. It fails only if that is too large.
func parseExact(text string) (exact, bool) {
	sign, text := cutSign(text)
	shift := 0
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		shift, _ = strconv.Atoi(text[i+1:]) // respell has checked it.
		text = text[:i]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	if shift != 0 {
		zeros := strings.Repeat("0", max(shift, -shift))
		digits, point := zeros+whole+fraction+zeros, len(zeros)+len(whole)+shift
		whole, fraction = digits[:point], digits[point:]
	}
	n, err := strconv.ParseInt(cmp.Or(whole, "0"), 10, 64)
	x := exact{n, parseParts(fraction)}
	if sign == "-" {
		x = exact{}.minus(x)
	}
	return x, err == nil && n < maxWhole
}

// parseParts reads the digits after a decimal mark.
func parseParts(digits string) (parts int64) {
	for i := range partDigits {
		if parts *= 10; i < len(digits) {
			parts += int64(digits[i] - '0')
		}
	}
	return parts
}

func (x exact) minus(y exact) exact {
	if x.parts < y.parts {
		return exact{x.whole - y.whole - 1, x.parts - y.parts + wholeParts}
	}
	return exact{x.whole - y.whole, x.parts - y.parts}
}

func (x exact) plus(y exact) exact { return x.minus(exact{}.minus(y)) }

// inUnit returns the seconds in x of a unit. It fails if x is negative or they are over maxDuration.
func (x exact) inUnit(unit string) (exact, bool) {
	factor, exponent := unitScale(unit)
	for ; exponent < 0; exponent += 3 {
		x = x.thousandth()
	}
	if x.whole < 0 || x.whole > maxDuration/factor {
		return x, false
	}
	high, low := bits.Mul64(uint64(x.parts), uint64(factor))
	carry, parts := bits.Div64(high, low, wholeParts)
	return exact{x.whole*factor + int64(carry), int64(parts)}, true
}

func (x exact) compare(y exact) int {
	return cmp.Or(cmp.Compare(x.whole, y.whole), cmp.Compare(x.parts, y.parts))
}

// thousandth divides by 1,000.
func (x exact) thousandth() exact {
	if x.whole < 0 {
		return exact{}.minus(exact{}.minus(x).thousandth())
	}
	return exact{x.whole / 1000, x.whole%1000*(wholeParts/1000) + x.parts/1000}
}

// float returns x × 10^exponent. It goes through text to round only once, so
// that every spelling of a time gives the same bits.
func (x exact) float(exponent int) float64 {
	if x.whole < 0 {
		return -exact{}.minus(x).float(exponent)
	}
	if x.parts == 0 && exponent == 0 {
		return float64(x.whole)
	}
	text := strconv.AppendInt(make([]byte, 0, 48), x.whole, 10)
	point := len(text)
	text = strconv.AppendInt(text, wholeParts+x.parts, 10) // The leading 1 keeps the zeros after it.
	text[point] = '.'
	for text[len(text)-1] == '0' {
		text = text[:len(text)-1]
	}
	text = strconv.AppendInt(append(text, 'e'), int64(exponent), 10)
	f, _ := strconv.ParseFloat(string(text), 64) // It is well formed and in range.
	return f
}
