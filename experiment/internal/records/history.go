package records

import (
	"math"
	"strconv"

	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/internal/history"
)

// historyWriter writes the rows of visits and processes.
type historyWriter struct {
	visits, processes *Table
	// times remembers how recent times are spelled. That is the costliest part
	// of a row, and most times are in several.
	times [1 << timeBits]spelledTime
}

const timeBits = 9

type spelledTime struct {
	bits   uint64
	length uint8
	text   [31]byte
}

// History adds the tables of visits and processes, and returns what fills them.
func (p *Part) History() *history.Log {
	p.writer.visits = p.Table(Visits, "process", "resource", "arrived", "started", "ended", "outcome")
	p.writer.processes = p.Table(Processes, "process", "started", "ended", "outcome")
	p.log.Begin(&p.writer)
	return &p.log
}

func (w *historyWriter) Visit(v *history.Visit) {
	b := appendProcess(w.visits.StartRow(), v.Process)
	b = display.AppendCell(append(b, ','), v.Resource)
	b = w.appendTime(w.appendTime(w.appendTime(b, v.Arrived), v.Started), v.Ended)
	w.visits.EndRow(append(append(b, ','), v.Outcome...))
}

func (w *historyWriter) Life(l history.Life) {
	b := appendProcess(w.processes.StartRow(), l.Process)
	b = w.appendTime(w.appendTime(b, l.Started), l.Ended)
	w.processes.EndRow(append(append(b, ','), l.Outcome...))
}

func appendProcess(b []byte, p history.Process) []byte {
	switch b = append(b, ','); {
	case p.Number < 0:
		return display.AppendCell(b, p.Family)
	case !display.PlainCell(p.Family):
		return display.AppendCell(b, p.Family+"."+strconv.Itoa(p.Number))
	}
	return strconv.AppendInt(append(append(b, p.Family...), '.'), int64(p.Number), 10)
}

func (w *historyWriter) appendTime(b []byte, time float64) []byte {
	const goldenRatio = 0x9e3779b97f4a7c15 // spreads whole numbers too, whose low bits are 0
	bits := math.Float64bits(time)
	s := &w.times[bits*goldenRatio>>(64-timeBits)]
	if s.bits != bits || s.length == 0 {
		s.bits, s.length = bits, uint8(len(AppendNumber(append(s.text[:0], ','), time)))
	}
	return append(b, s.text[:s.length]...)
}
