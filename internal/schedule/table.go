package schedule

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Table is a resource.Schedule, for the packages that follow one.
type Table struct {
	Times, Values []float64
	Period        float64
}

// Check leaves it to the caller which values are allowed.
func (t Table) Check(checkValue func(float64) error) error {
	if len(t.Times) == 0 || len(t.Times) != len(t.Values) {
		return fmt.Errorf("it has %d times and %d values, and needs as many of each and at least one", len(t.Times), len(t.Values))
	}
	for i, at := range t.Times {
		if !(at >= 0 && at <= math.MaxFloat64) || i > 0 && at <= t.Times[i-1] {
			return fmt.Errorf("time %d is %v: the times must be finite, 0 or more, and rising", i, at)
		}
		if err := checkValue(t.Values[i]); err != nil {
			return err
		}
	}
	span := t.Times[len(t.Times)-1] - t.Times[0]
	if t.Period != 0 && !(t.Period > span && t.Period <= math.MaxFloat64) {
		return fmt.Errorf("a period of %v: it must be finite and longer than the %v from the first time to the last", t.Period, span)
	}
	return nil
}

// Cursor goes through the changes of a table.
type Cursor struct {
	Table
	round float64
	step  int
}

// CursorAt returns a cursor on a copy of t, at most two periods before now.
func (t Table) CursorAt(now float64) Cursor {
	c := Cursor{Table: Table{slices.Clone(t.Times), slices.Clone(t.Values), t.Period}}
	if t.Period > 0 {
		c.round = max(0, math.Floor((now-t.Times[0])/t.Period)-1)
	}
	return c
}

// Next returns the time of the next change, or +Inf.
func (c *Cursor) Next() float64 {
	if c.step == len(c.Times) {
		return math.Inf(1)
	}
	return float64(c.round*c.Period) + c.Times[c.step]
}

// NextValue returns the value of the next change, of which there must be one.
func (c *Cursor) NextValue() float64 { return c.Values[c.step] }

// Advance passes the changes up to and at now, and returns the value of the last, if any.
func (c *Cursor) Advance(now float64) (value float64, changed bool, err error) {
	for passed := 0; c.Next() <= now; passed++ {
		if passed > 4*len(c.Times) {
			return 0, false, errors.New("the period is too short to move the clock at this time")
		}
		value, changed = c.NextValue(), true
		if c.step++; c.step == len(c.Times) && c.Period > 0 {
			c.step, c.round = 0, c.round+1
		}
	}
	return value, changed, nil
}
