package replay

import (
	"math"
	"time"
)

// An offsetRun is the offset from UTC that rows state, from one row on.
type offsetRun struct{ row, offset int }

func (c *timeColumn) seeOffset(offset int) {
	if n := len(c.offsets); n == 0 || c.offsets[n-1].offset != offset {
		c.offsets = append(c.offsets, offsetRun{c.count() - 1, offset})
	}
}

// wall returns what the local clock showed at each time, if the file tells.
// The zone option wins over an offset, since servers log in UTC wherever they are.
func (c *timeColumn) wall(times []exact, unit string, earliest, latest exact) (wall []float64, dated bool) {
	if c.job.Gaps || c.anyLength {
		return nil, false
	}
	location, since1970 := c.job.location, 0.0
	switch {
	case c.kind == kindClock:
		location = nil
	case c.kind == kindDate, unixFrom <= inSeconds(earliest, unit) && inSeconds(latest, unit) < unixTo && unit != "day":
		dated = true
	case unit == "day" && serialFrom <= earliest.whole && latest.whole < serialTo:
		location, since1970, dated = nil, serialOf1970*day, true
	default:
		return nil, false
	}
	factor, exponent := unitScale(unit)
	divisor := math.Pow10(-exponent)
	wall = make([]float64, len(times))
	runs := c.offsets
	for i, t := range times {
		if len(runs) > 1 && runs[1].row == i {
			runs = runs[1:]
		}
		wall[i] = (float64(t.whole)+float64(t.parts)/wholeParts)*float64(factor)/divisor - since1970
		if unit == "day" { // Its last digit could put 09:00 in the hour before.
			wall[i] = math.Round(wall[i]*1000) / 1000
		}
		offset := runs[0].offset
		if location != nil {
			_, offset = time.Unix(int64(wall[i]), 0).In(location).Zone()
		}
		wall[i] += float64(offset)
	}
	return wall, dated
}
