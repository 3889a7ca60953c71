package replay

import (
	"strconv"
	"strings"
)

// A valueColumn gathers one column of numbers.
type valueColumn struct {
	Column
	marks
	numbers []float64
}

// A value is a cell that was read but is not yet part of its column, since another cell may spoil the row.
type value struct {
	witness
	number
	float float64
}

func (j *job) parseValue(c Column, at place, cell string) (v value, f *fault) {
	v.witness = witness{at, cell}
	var ok bool
	if v.number, ok = parseNumber(cell, j.decimalMark()); ok {
		var err error
		if v.float, err = strconv.ParseFloat(v.number.text, 64); err != nil {
			return v, j.fail(at, "%s is too large", quote(cell))
		}
	} else if v.float, f = j.parseDuration(at, cell); f != nil {
		return v, f
	}
	if v.float < 0 && !c.Signed {
		return v, j.fail(at, "%s is negative, which %s cannot be", quote(cell), c.Name)
	}
	return v, nil
}

func (c *valueColumn) add(v value) {
	c.marks.add(v.number, len(c.numbers), v.place, v.witness.text)
	c.numbers = append(c.numbers, v.float)
}

// parseDuration reads h:mm:ss, h:mm or m:ss as seconds.
func (j *job) parseDuration(at place, cell string) (float64, *fault) {
	sign, digits := cutSign(cell)
	c, rest, ok := cutClock(digits, ':')
	if !ok || rest != "" || !strings.Contains(cell, ":") {
		return 0, j.badCell(at, cell, "a number")
	}
	length := c.sinceMidnight()
	if !c.hasSeconds {
		switch {
		case j.Durations == "m:ss" || c.hasFraction:
			length.whole /= 60
		case j.Durations == "":
			return 0, j.fail(at, "%s can be hours and minutes, or minutes and seconds", quote(cell)).use("durations", "h:mm", "m:ss")
		}
	}
	if sign == "-" {
		return -length.float(0), nil
	}
	return length.float(0), nil
}
