package records

import (
	"io"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/internal/history"
)

// maxBuffered is how many bytes of a table a part keeps in memory.
const maxBuffered = 128 << 10

// Part holds the rows of one replication until its turn has come. Parts are
// used again, so that a study of many replications allocates their memory once.
type Part struct {
	number  int
	staging string
	label   []byte // the first two cells of a row
	tables  []*Table
	log     history.Log
	writer  historyWriter
}

// Label says whose rows follow.
func (p *Part) Label(scenario string, replication int) {
	p.label = append(display.AppendCell(p.label[:0], scenario), ',')
	p.label = strconv.AppendInt(p.label, int64(replication), 10)
}

// Table adds a table, whose columns follow those of the label.
func (p *Part) Table(name string, columns ...string) *Table {
	n := len(p.tables)
	if p.tables = slices.Grow(p.tables, 1)[:n+1]; p.tables[n] == nil {
		p.tables[n] = &Table{part: p}
	}
	t := p.tables[n]
	t.name, t.header = name, append(t.header[:0], firstColumns...)
	for _, column := range columns {
		t.header = display.AppendCell(append(t.header, ','), column)
	}
	return t
}

// Discard drops the rows.
func (p *Part) Discard() {
	for _, t := range p.tables {
		if t.overflow != nil {
			_ = t.overflow.Close()           // its contents are not wanted,
			_ = os.Remove(t.overflow.Name()) // and the staging folder is removed in the end
		}
		t.rows, t.overflow, t.err = t.rows[:0], nil, nil
	}
	p.tables = p.tables[:0]
}

// Table is a part's share of one file.
type Table struct {
	part         *Part
	name         string
	header, rows []byte
	overflow     *os.File // the earlier rows of a long replication
	err          error    // of overflow
}

// StartRow returns the bytes to which a row's further cells are to be appended, each after a comma.
func (t *Table) StartRow() []byte { return append(t.rows, t.part.label...) }

// EndRow takes those bytes back.
func (t *Table) EndRow(b []byte) {
	if t.rows = append(b, '\n'); len(t.rows) < maxBuffered {
		return
	}
	if t.overflow == nil && t.err == nil {
		t.overflow, t.err = os.CreateTemp(t.part.staging, "")
	}
	if t.err == nil {
		_, t.err = t.overflow.Write(t.rows)
	}
	t.rows = t.rows[:0]
}

func (t *Table) writeTo(out io.Writer) error {
	if t.err != nil {
		return t.err
	}
	if t.overflow != nil {
		if _, err := t.overflow.Seek(0, io.SeekStart); err != nil {
			return err
		}
		if _, err := io.Copy(out, t.overflow); err != nil {
			return err
		}
	}
	_, err := out.Write(t.rows)
	return err
}

// AppendNumber appends a cell, which is empty for NaN.
func AppendNumber(b []byte, x float64) []byte {
	if math.IsNaN(x) {
		return b
	}
	return display.AppendNumberCell(b, x)
}
