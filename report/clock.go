package report

import (
	"math"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/plot"

	"github.com/batonsim/baton/internal/display"
)

const (
	day = 24 * time.Hour
	// maxZones is how many changes of the clocks the scripts are told of.
	maxZones = 200
)

// clock is how the page shows simulated time.
type clock struct {
	unit     string
	calendar func(float64) time.Time // or nil
}

// newClock drops a calendar that does not run forward, or takes the run beyond what a date can say.
func newClock(unit string, calendar func(float64) time.Time, end float64) clock {
	if calendar != nil && !(calendar(1).After(calendar(0)) && calendar(end).Year() < 10000) {
		calendar = nil
	}
	return clock{clip(unit, axisLetters/2), calendar}
}

func (k clock) unitLength() time.Duration { return k.calendar(1).Sub(k.calendar(0)) }

// dated is false for a calendar that was given no start, whose days are counted instead.
func (k clock) dated() bool { return k.calendar(0).Year() > 1 && k.calendar(0).Unix() != 0 }

// chart returns a chart whose axis is time.
func (k clock) chart() chart {
	c := newChart(display.WithUnit("time", k.unit))
	k.relabel(c, 0)
	return c
}

// relabel turns an axis of time into clock times or dates, if there is a
// calendar. One that is folded by a period must have a day or a week.
func (k clock) relabel(c chart, period float64) {
	if k.calendar == nil {
		return
	}
	var label, layout string
	switch length := k.calendar(period).Sub(k.calendar(0)); {
	case period == 0:
		c.X.Label.Text, c.X.Tick.Marker = "time", k
		return
	case length == day:
		label, layout = "time of day", "15:04"
	case length == 7*day && k.dated():
		label, layout = "time of the week", "Mon 15h"
	default:
		return
	}
	ticks := c.X.Tick.Marker.Ticks(0, period)
	for i := range ticks {
		ticks[i].Label = strings.TrimSuffix(k.calendar(ticks[i].Value).Format(layout), " 00h")
	}
	c.X.Label.Text, c.X.Tick.Marker = label, plot.ConstantTicks(ticks)
}

// Ticks marks round times of day, or dates.
func (k clock) Ticks(low, high float64) (ticks []plot.Tick) {
	const most = 5
	first, unit := k.calendar(low), float64(k.unitLength())
	step := roundDuration((high - low) * unit / most)
	if step == 0 {
		return roundTicks{}.Ticks(low, high)
	}
	// Counting on the wall's clock keeps the ticks round when the clocks change.
	year, month, date := first.Date()
	hour, minute, second := first.Clock()
	seconds := int(step / time.Second)
	for n := (hour*3600 + minute*60 + second) / seconds; ; n++ {
		at := time.Date(year, month, date+n*seconds/86400, 0, 0, n*seconds%86400, 0, first.Location())
		x := low + float64(at.Sub(first))/unit
		if x > high || len(ticks) > most {
			return ticks
		}
		if x >= low {
			ticks = append(ticks, plot.Tick{Value: x, Label: k.tickLabel(at, step)})
		}
	}
}

// roundDuration returns the next length that is easy to think in, or 0 if a clock has none.
func roundDuration(nanoseconds float64) time.Duration {
	for _, scale := range []struct {
		unit    time.Duration
		factors []time.Duration
	}{
		{time.Second, []time.Duration{1, 2, 5, 10, 15, 30}},
		{time.Minute, []time.Duration{1, 2, 5, 10, 15, 30}},
		{time.Hour, []time.Duration{1, 2, 3, 6, 12}},
		{day, []time.Duration{1, 2, 7, 14, 28, 91, 182, 364, 728, 1826, 3652}},
	} {
		for _, factor := range scale.factors {
			if d := factor * scale.unit; float64(d) >= nanoseconds && nanoseconds >= float64(time.Second/5) {
				return d
			}
		}
	}
	return 0
}

func (k clock) tickLabel(at time.Time, step time.Duration) string {
	switch midnight := at.Hour() == 0 && at.Minute() == 0 && at.Second() == 0; {
	case !midnight && step < time.Minute:
		return at.Format("15:04:05")
	case !midnight && step < day:
		return at.Format("15:04")
	case !k.dated():
		return "day " + strconv.Itoa(1+int(math.Ceil(float64(at.Sub(k.calendar(0)))/float64(day))))
	case step > 28*day:
		return at.Format("Jan 2006")
	}
	return at.Format("Mon 2 Jan")
}

// calendarJSON is in milliseconds, as the scripts count.
type calendarJSON struct {
	Start float64      `json:"start"`
	Unit  float64      `json:"unit"`
	Dated bool         `json:"dated"`
	Zones [][2]float64 `json:"zones"` // from which simulated time on the wall's clock is how far ahead
}

func (k clock) json(from, to float64) *calendarJSON {
	if k.calendar == nil {
		return nil
	}
	start, unit := k.calendar(0), k.unitLength()
	c := &calendarJSON{Start: float64(start.UnixMilli()), Unit: float64(unit) / float64(time.Millisecond), Dated: k.dated()}
	for at, last := k.calendar(from), k.calendar(to); ; {
		_, offset := at.Zone()
		c.Zones = append(c.Zones, [2]float64{float64(at.Sub(start)) / float64(unit), 1000 * float64(offset)})
		if _, at = at.ZoneBounds(); at.IsZero() || at.After(last) || len(c.Zones) == maxZones {
			return c
		}
	}
}
