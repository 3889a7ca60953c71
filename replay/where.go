package replay

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A condition is one part of the where option.
type condition struct {
	column  string
	negated bool
	values  []string
}

// comparison is a condition such as "work<60". There is none, and it must not pass for the rest of a value.
var comparison = regexp.MustCompile(`^[^=]*[^=\s]\s*[<>]\s*-?\d[^=]*$`)

// parseWhere reads "class=A|B,status!=lost". A comma belongs to a value unless a condition follows it.
func parseWhere(text string) (conditions []condition, ok bool) {
	if text == "" {
		return nil, true
	}
	var parts []string
	for part := range strings.SplitSeq(text, ",") {
		if len(parts) > 0 && comparison.MatchString(part) {
			return nil, false
		}
		if last := len(parts) - 1; last >= 0 && (!strings.Contains(part, "=") || !strings.Contains(parts[last], "=")) {
			parts[last] += "," + part
		} else {
			parts = append(parts, part)
		}
	}
	for _, part := range parts {
		column, value, found := strings.Cut(part, "=")
		column, negated := strings.CutSuffix(column, "!")
		if column = strings.TrimSpace(column); !found || column == "" || strings.ContainsAny(column[len(column)-1:], "<>") {
			return nil, false
		}
		c := condition{column: column, negated: negated}
		for _, v := range append(strings.Split(value, "|"), value) {
			c.values = append(c.values, norm.NFC.String(tidy(v)))
		}
		conditions = append(conditions, c)
	}
	return conditions, true
}

func (c condition) holds(cell string) bool {
	cell = norm.NFC.String(cell)
	return c.negated != slices.ContainsFunc(c.values, func(v string) bool {
		return strings.EqualFold(cell, v) || withoutZeroDecimals(cell) == withoutZeroDecimals(v)
	})
}

// withoutZeroDecimals makes 1 of 1.0, which is how pandas saves whole numbers in a column that has holes.
func withoutZeroDecimals(text string) string {
	for _, zeros := range []string{".0", ",0", ".00", ",00"} {
		if whole, ok := strings.CutSuffix(text, zeros); ok && whole != "" && allDigits(strings.TrimPrefix(whole, "-")) {
			return whole
		}
	}
	return text
}

// A filter applies the where option to rows.
type filter struct {
	job      *job
	columns  []int
	excluded int
	seen     []string // a few of the cells that failed, for the error when all do
}

func (f *filter) excludes(r *row) bool {
	for i, c := range f.job.conditions {
		if cell := r.cell(f.columns[i]); !c.holds(cell) {
			if len(f.seen) < 8 && !slices.Contains(f.seen, quote(cell)) {
				f.seen = append(f.seen, quote(cell))
			}
			return true
		}
	}
	return false
}

func (f *filter) finish(kept int) *fault {
	j := f.job
	switch {
	case f.excluded == 0:
		return nil
	case kept == 0:
		return j.fail(place{}, "%s keeps none of the rows, which have %s", j.spell("where", j.Where), strings.Join(f.seen, ", ")).use("where", "COLUMN=VALUE")
	}
	j.note(place{}, "%s keeps %d of %d rows", j.spell("where", j.Where), kept, kept+f.excluded)
	return nil
}
