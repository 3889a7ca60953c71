package stats

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// fullBar is the length of a bar of 100%.
const fullBar = 40

// figure formats x for reading: six significant digits, but whole numbers
// rather than an exponent for the sizes that counts and times reach.
func figure(x float64) string {
	if size := math.Abs(x); size >= 1e5 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

// row is one line of a chart.
type row struct {
	label  string
	amount float64
}

// chart draws each row's part of the total, without a final newline.
func chart(rows []row) string {
	if len(rows) == 0 {
		return "no data"
	}
	var total float64
	var labelWidth, amountWidth int
	for _, r := range rows {
		total += r.amount
		labelWidth = max(labelWidth, utf8.RuneCountInString(r.label))
		amountWidth = max(amountWidth, len(figure(r.amount)))
	}
	lines := make([]string, len(rows))
	for i, r := range rows {
		var part float64
		if p := r.amount / total; p > 0 { // not so for the NaN of an empty total
			part = min(p, 1)
		}
		bar := strings.Repeat("#", int(math.Round(part*fullBar)))
		line := fmt.Sprintf("%-*s  %*s  %5.1f%%  %s", labelWidth, r.label, amountWidth, figure(r.amount), 100*part, bar)
		lines[i] = strings.TrimRight(line, " ")
	}
	return strings.Join(lines, "\n")
}
