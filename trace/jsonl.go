package trace

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/display"
)

const formatName = "baton-trace"

type headerJSON struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// recordJSON fixes the format, whatever becomes of env.Record.
type recordJSON struct {
	Time     number     `json:"time"`
	Kind     env.Kind   `json:"kind"`
	Action   env.Action `json:"action"`
	Process  string     `json:"process"`
	Object   string     `json:"object"`
	Detail   string     `json:"detail"`
	File     string     `json:"file"`
	Line     int        `json:"line"`
	Status   string     `json:"status"`
	Entry    int64      `json:"entry"`
	Due      number     `json:"due"`
	Priority int        `json:"priority"`
	Amount   number     `json:"amount"`
	Level    number     `json:"level"`
	Capacity number     `json:"capacity"`
	Queued   number     `json:"queued"`
}

func (j recordJSON) record() env.Record {
	return env.Record{
		Time: float64(j.Time), Kind: j.Kind, Action: j.Action, Process: j.Process, Object: j.Object, Detail: j.Detail,
		File: j.File, Line: j.Line, Status: j.Status, Entry: j.Entry, Due: float64(j.Due), Priority: j.Priority,
		Amount: float64(j.Amount), Level: float64(j.Level), Capacity: float64(j.Capacity), Queued: float64(j.Queued),
	}
}

type jsonEncoder struct{}

func (jsonEncoder) header() []byte { return jsonLine(headerJSON{formatName, version}) }

func (jsonEncoder) line(r env.Record) []byte {
	return jsonLine(recordJSON{
		number(r.Time), r.Kind, r.Action, r.Process, r.Object, r.Detail, r.File, r.Line, r.Status,
		r.Entry, number(r.Due), r.Priority, number(r.Amount), number(r.Level), number(r.Capacity), number(r.Queued),
	})
}

func jsonLine[T headerJSON | recordJSON](value T) []byte {
	data, _ := json.Marshal(value) // every field can be written
	return append(display.JSON(data), '\n')
}

// number is a string in JSON if it is not finite, since JSON has no such numbers.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	x := float64(n)
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return append(display.AppendNumber([]byte{'"'}, x), '"'), nil
	}
	return display.AppendNumber(nil, x), nil
}

func (n *number) UnmarshalJSON(data []byte) error {
	text := string(data)
	if text == `"inf"` || text == `"-inf"` || text == `"nan"` {
		text = text[1 : len(text)-1]
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return fmt.Errorf("%.40q is not a number", text)
	}
	*n = number(x)
	return nil
}
