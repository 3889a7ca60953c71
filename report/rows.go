package report

import (
	"encoding/json"
	"strconv"
)

// verb begins a row of an animation, and says what follows. assets/run.js reads the rows.
type verb int

const (
	verbTime    verb = iota // the time of the rows after it
	verbStation             // kind, name, group; stations are numbered in this order
	verbReading             // station, level, capacity or -1, members, gave up, rejected, value
	verbBegin               // entity, name, number or -1
	verbLook                // entity, status, priority, mode, icon
	verbEnd                 // entity, reason
	verbNote                // entity, text
	verbJoin                // entity, station, and the rank: line, priority, seniority
	verbLeave               // entity, station
	verbHold                // entity, station, the amount that it now holds
	verbPut                 // entity, station, amount
	verbGet                 // entity, station, amount
	verbGiveUp              // entity, station
	verbReject              // entity, station
	verbPreempt             // entity, station
	verbSwitch              // entity, the station to whose line it changes
	verbServer              // entity, who serves it
	verbMove                // entity, start, duration, points
	verbRide                // entity, carrier
	verbSize                // point
	verbPlace               // name, points
	verbRoute               // from, to, points
	verbLabel               // text, point
	verbIcon                // name, icon
)

// rows is a list of JSON arrays that is written a value at a time. Until it is
// switched on, it takes nothing.
type rows struct {
	on    bool
	data  []byte
	texts map[string]int
}

func (w *rows) begin(v verb) *rows {
	if w.on {
		w.data = strconv.AppendInt(append(w.data, ",["...), int64(v), 10)
	}
	return w
}

func (w *rows) ints(values ...int) *rows {
	if w.on {
		for _, n := range values {
			w.data = strconv.AppendInt(append(w.data, ','), int64(n), 10)
		}
	}
	return w
}

func (w *rows) floats(values ...float64) *rows {
	if w.on {
		for _, x := range values {
			w.data = strconv.AppendFloat(append(w.data, ','), drawable(x), 'g', -1, 64)
		}
	}
	return w
}

// text spells a text out once, and from then on gives its number.
func (w *rows) text(text string) *rows {
	if !w.on {
		return w
	}
	if n, known := w.texts[text]; known {
		return w.ints(n)
	}
	if w.texts == nil {
		w.texts = map[string]int{}
	}
	w.texts[text] = len(w.texts)
	quoted, _ := json.Marshal(clip(text, nameLength)) // a string cannot fail
	w.data = append(append(w.data, ','), quoted...)
	return w
}

func (w *rows) end() {
	if w.on {
		w.data = append(w.data, ']')
	}
}
