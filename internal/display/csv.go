package display

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// PlainCell reports whether text is printable ASCII that [Escape], [Cell] and the
// rules of CSV all leave as it is. It is quick, and false for some such texts.
func PlainCell(text string) bool {
	for i := range len(text) {
		switch c := text[i]; {
		case c >= 'a' && c <= 'z':
		case c < ' ' || c > '~' || c == ',' || c == '"' || c == ';':
			return false
		case i == 0 && strings.IndexByte(` =+-@\`, c) >= 0:
			return false
		}
	}
	return true
}

// AppendCell appends text to a line of CSV: through [Escape] and [Cell], and
// quoted where package csv would quote it.
func AppendCell(b []byte, text string) []byte {
	if PlainCell(text) {
		return append(b, text...)
	}
	text = Cell(Escape(text))
	if first, _ := utf8.DecodeRuneInString(text); !unicode.IsSpace(first) && text != `\.` && !strings.ContainsAny(text, `,"`) {
		return append(b, text...)
	}
	return append(append(append(b, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

// AppendNumber appends x without losing a bit. "+Inf" would start like a formula.
func AppendNumber(b []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case size < 1e15 && x == float64(int64(x)) && !math.Signbit(x):
		return strconv.AppendInt(b, int64(x), 10) // quicker, and the same
	case math.IsNaN(x):
		return append(b, "nan"...)
	case math.IsInf(x, 1):
		return append(b, "inf"...)
	case math.IsInf(x, -1):
		return append(b, "-inf"...)
	case size != 0 && size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(b, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(b, x, 'f', -1, 64)
}

// AppendNumberCell is [AppendNumber] for a spreadsheet, which would take -inf for a formula.
func AppendNumberCell(b []byte, x float64) []byte {
	if math.IsInf(x, -1) {
		b = append(b, '\'')
	}
	return AppendNumber(b, x)
}
