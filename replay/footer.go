package replay

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A footer is the run of rows at the end that are labeled like totals. Where
// the label is in a column that nobody asked for, such rows read like data.
type footer struct {
	label witness
	row   int // the first of the run
}

func (f *footer) see(r *row, index int) {
	label := r.cell(max(0, slices.IndexFunc(r.cells, filled)))
	if countDigits(label) > 0 || !isTotal(label) {
		*f = footer{}
	} else if !f.label.found() {
		*f = footer{witness{place{line: r.first}, label}, index}
	}
}

func isTotal(label string) bool {
	label = strings.TrimRight(label, ": ")
	return slices.ContainsFunc([]string{"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "totaal", "totale", "average", "avg", "mean"},
		func(word string) bool { return strings.EqualFold(label, word) })
}

// check refuses a footer that adds up, and notes one that may be a real row.
func (f *footer) check(j *job, columns []*valueColumn) *fault {
	if !f.label.found() || f.row == 0 {
		return nil
	}
	for _, c := range columns {
		sum := 0.0
		for _, x := range c.numbers[:f.row] {
			sum += x
		}
		near := func(x float64) bool { return math.Abs(c.numbers[f.row]-x) <= 0.005*math.Abs(x) } // Totals are rounded.
		if near(sum) || near(sum/float64(f.row)) {
			return j.fail(f.label.place, "the row %s sums up the rows above", quote(f.label.text)).orSkip(strconv.Itoa(f.label.line) + "-")
		}
	}
	j.note(f.label.place, "the row %s was read as data; if it is a footer, use %s", quote(f.label.text), j.spell("skip", strconv.Itoa(f.label.line)+"-"))
	return nil
}
