package trace

import (
	"math"
	"strconv"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/display"
)

// csvEncoder has the version as a column, since a line above the header would
// trip up the programs that read CSV.
type csvEncoder struct {
	buffer []byte
	// Many records share their time, and spelling one is the costliest part of a line.
	time     uint64 // as bits, which tell -0 from 0
	timeCell []byte
	plain    [6]string // the last text of each column that needed no escaping
}

func (*csvEncoder) header() []byte {
	return []byte("version,time,kind,action,process,object,detail,file,line,status,entry,due,priority,amount,level,capacity,queued\n")
}

func (e *csvEncoder) line(r env.Record) []byte {
	if bits := math.Float64bits(r.Time); bits != e.time || e.timeCell == nil {
		e.time, e.timeCell = bits, display.AppendNumberCell(e.timeCell[:0], r.Time)
	}
	b := e.appendNumber(strconv.AppendInt(e.buffer[:0], version, 10), r.Time)
	for i, text := range [...]string{string(r.Kind), string(r.Action), r.Process, r.Object, r.Detail, r.File} {
		if b = append(b, ','); text == "" {
			continue
		}
		if text == e.plain[i] || display.PlainCell(text) {
			b, e.plain[i] = append(b, text...), text
		} else {
			b = display.AppendCell(b, text)
		}
	}
	b = strconv.AppendInt(append(b, ','), int64(r.Line), 10)
	b = display.AppendCell(append(b, ','), r.Status)
	b = strconv.AppendInt(append(b, ','), r.Entry, 10)
	b = e.appendNumber(b, r.Due)
	b = strconv.AppendInt(append(b, ','), int64(r.Priority), 10)
	for _, x := range [...]float64{r.Amount, r.Level, r.Capacity, r.Queued} {
		b = e.appendNumber(b, x)
	}
	e.buffer = append(b, '\n')
	return e.buffer
}

func (e *csvEncoder) appendNumber(b []byte, x float64) []byte {
	switch math.Float64bits(x) {
	case 0: // as most are
		return append(b, ",0"...)
	case e.time:
		return append(append(b, ','), e.timeCell...)
	}
	return display.AppendNumberCell(append(b, ','), x)
}
