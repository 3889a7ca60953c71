package trace

import (
	"bytes"
	"encoding/csv"
	"math"
	"strconv"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/display"
)

// csvEncoder has the version as a column, since a line above the header would
// trip up the programs that read CSV.
type csvEncoder struct {
	buffer bytes.Buffer
	writer *csv.Writer
}

func newCSVEncoder() *csvEncoder {
	e := &csvEncoder{}
	e.writer = csv.NewWriter(&e.buffer)
	return e
}

func (e *csvEncoder) header() []byte {
	return e.row("version", "time", "kind", "action", "process", "object", "detail", "file", "line",
		"status", "entry", "due", "priority", "amount", "level", "capacity", "queued")
}

func (e *csvEncoder) line(r env.Record) []byte {
	return e.row(strconv.Itoa(version), numberCell(r.Time), textCell(string(r.Kind)), textCell(string(r.Action)),
		textCell(r.Process), textCell(r.Object), textCell(r.Detail), textCell(r.File), strconv.Itoa(r.Line),
		textCell(r.Status), strconv.FormatInt(r.Entry, 10), numberCell(r.Due), strconv.Itoa(r.Priority),
		numberCell(r.Amount), numberCell(r.Level), numberCell(r.Capacity), numberCell(r.Queued))
}

func (e *csvEncoder) row(cells ...string) []byte {
	e.buffer.Reset()
	_ = e.writer.Write(cells) // a buffer cannot fail
	e.writer.Flush()
	return e.buffer.Bytes()
}

func textCell(text string) string { return display.Cell(display.Escape(text)) }

func numberCell(x float64) string {
	if math.IsInf(x, -1) {
		return display.Cell(spell(x))
	}
	return spell(x)
}

// spell writes x without losing a bit. "+Inf" would start like a formula.
func spell(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "nan"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	case size != 0 && size < 1e-6 || size >= 1e21:
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
