package experiment

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/batonsim/baton/experiment/internal/records"
	"github.com/batonsim/baton/internal/display"
)

// Column is one column of a [Table] whose rows have the type Row.
type Column[Row any] struct {
	name   string
	append func(b []byte, row Row) []byte
}

// NewColumn returns a column whose cells are what read gives. NaN is an empty cell.
func NewColumn[Row any, Cell string | bool | int | int64 | float64](name string, read func(Row) Cell) Column[Row] {
	c := Column[Row]{name: name}
	if read == nil {
		return c
	}
	switch read := any(read).(type) {
	case func(Row) string:
		c.append = func(b []byte, row Row) []byte { return display.AppendCell(b, read(row)) }
	case func(Row) bool:
		c.append = func(b []byte, row Row) []byte { return strconv.AppendBool(b, read(row)) }
	case func(Row) int:
		c.append = func(b []byte, row Row) []byte { return strconv.AppendInt(b, int64(read(row)), 10) }
	case func(Row) int64:
		c.append = func(b []byte, row Row) []byte { return strconv.AppendInt(b, read(row), 10) }
	case func(Row) float64:
		c.append = func(b []byte, row Row) []byte { return records.AppendNumber(b, read(row)) }
	}
	return c
}

// Table declares a table of the model's own, and returns the function that adds
// a row. With [Experiment.Records] the rows go to NAME.csv; without, they are
// dropped unread. The name consists of letters, digits, - and _.
//
//	addOrder := experiment.Table(r, "orders",
//		experiment.NewColumn("customer", func(o order) string { return o.customer }),
//		experiment.NewColumn("value", func(o order) float64 { return o.value }))
//
// Rows that are added once the run has ended, as by the deferred functions of
// processes that were still live, are dropped.
func Table[Row any](r *Replication, name string, columns ...Column[Row]) (add func(Row)) {
	names := make([]string, len(columns))
	var err error
	for i, c := range columns {
		if names[i] = c.name; c.append == nil {
			err = fmt.Errorf("column %q has no function", c.name)
		}
	}
	if err = errors.Join(err, r.checkTable(name, names)); err != nil {
		r.fail(fmt.Errorf("table %q: %w", name, err))
	}
	r.tables = append(r.tables, name)
	if err != nil || r.part == nil {
		return func(Row) {}
	}
	table := r.part.Table(name, names...)
	return func(row Row) {
		if r.part == nil {
			return
		}
		b := table.StartRow()
		for _, c := range columns {
			b = c.append(append(b, ','), row)
		}
		table.EndRow(b)
	}
}

// checkTable does not depend on whether there are records, so that a mistake shows at once.
func (r *Replication) checkTable(name string, columns []string) error {
	const maxLength = 100
	unfit := func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '-' && c != '_' }
	sameFile := func(other string) bool { return strings.EqualFold(name, other) } // as on Windows and macOS
	switch {
	case name == "" || len(name) > maxLength || strings.ContainsFunc(name, unfit):
		return fmt.Errorf("the name becomes that of a file, so it must be 1 to %d letters, digits, - and _", maxLength)
	case slices.ContainsFunc([]string{records.Replications, records.Visits, records.Processes}, sameFile):
		return errors.New("the records have a table of that name already; pick another")
	case slices.ContainsFunc(r.tables, sameFile):
		return errors.New("it is declared twice")
	}
	if len(columns) == 0 {
		return errors.New("it has no columns")
	}
	for i, column := range columns {
		if column == "" || column == "scenario" || column == "replication" || slices.Contains(columns[:i], column) {
			return fmt.Errorf("the column name %q is empty or taken", column)
		}
	}
	return nil
}
