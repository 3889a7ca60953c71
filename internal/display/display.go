// Package display makes a model's text and numbers fit for terminals,
// spreadsheets and pages.
package display

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Unsafe reports whether r could break a line, speak to a terminal, or reorder
// the text around it.
func Unsafe(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}

// Escape spells unsafe characters, and bytes that are not UTF-8, as Go does.
func Escape(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, Unsafe) {
		return text
	}
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		piece := text[:size]
		if Unsafe(r) || r == utf8.RuneError && size == 1 {
			piece = strings.Trim(strconv.QuoteToASCII(piece), `"`)
		}
		b.WriteString(piece)
		text = text[size:]
	}
	return b.String()
}

// Message escapes a text that may have several lines, such as an error with a
// stack. Further lines are indented, so that none passes for a message of its own.
func Message(text string) string {
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	for i, line := range lines {
		rest := strings.TrimLeft(line, "\t")
		lines[i] = strings.Repeat("    ", len(line)-len(rest)) + Escape(rest)
	}
	return strings.Join(lines, "\n  ")
}

// JSON escapes the characters that JSON allows but a terminal obeys.
func JSON(data []byte) []byte {
	unsafe := func(r rune) bool { return r >= ' ' && Unsafe(r) } // the others are escaped, or are layout
	if !bytes.ContainsFunc(data, unsafe) {
		return data
	}
	var safe []byte
	for _, r := range string(data) {
		if unsafe(r) {
			safe = fmt.Appendf(safe, `\u%04x`, r)
		} else {
			safe = utf8.AppendRune(safe, r)
		}
	}
	return safe
}

// Cell puts an apostrophe wherever a spreadsheet could see the start of a
// formula: at the start, and after anything that some locale splits cells on.
func Cell(text string) string {
	var b strings.Builder
	atStart := true
	for i, r := range text {
		if atStart && strings.ContainsRune("=+-@＝＋－＠", r) || i == 0 && strings.ContainsRune("\t\r\n", r) {
			b.WriteByte('\'')
		}
		b.WriteRune(r)
		atStart = strings.ContainsRune(";\t\r\n", r) || atStart && (r == ' ' || r == '"')
	}
	return b.String()
}

// Number rounds x to four decimals, or to three digits if it is very small or large.
func Number(x float64) string {
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size < 0.01 || size >= 1e15:
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	return trimZeros(strconv.FormatFloat(x, 'f', 4, 64))
}

// Estimate shows as many decimals as give the reach of the interval two
// digits: more would be noise. A figure with no spread gets six decimals.
func Estimate(mean, low, high float64) (meanText, interval string) {
	format := exact
	if reach := (high - low) / 2; reach > 1e-9 && math.Abs(mean)+reach < 1e15 {
		decimals := max(1-int(math.Floor(math.Log10(reach))), 0)
		format = func(x float64) string { return strconv.FormatFloat(x, 'f', decimals, 64) }
	}
	switch {
	case math.IsNaN(mean):
		return "-", "-"
	case math.IsNaN(low):
		return format(mean), "-"
	}
	return format(mean), format(low) + " to " + format(high)
}

func exact(x float64) string {
	if size := math.Abs(x); size < 1e-3 || size >= 1e15 {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	return trimZeros(strconv.FormatFloat(x, 'f', 6, 64))
}

func trimZeros(decimal string) string {
	return strings.TrimSuffix(strings.TrimRight(decimal, "0"), ".")
}
