package replay

import "strings"

const kindLength = "a duration"

// addGap takes the time since the arrival before. The gaps are summed at the end, when their decimal mark is known.
func (c *timeColumn) addGap(r *row) *fault {
	j, w := c.job, witness{place{r.first, c.name}, r.cell(c.columns[0])}
	if len(c.columns) > 1 {
		return j.fail(w.place, "gaps are in one column, not in several that are joined").use("time", "NAME")
	}
	times := &c.readings[0].times
	if len(*times) == 0 && isMissing(w.text) { // Nobody came before the first.
		*times = append(*times, exact{})
		return nil
	}
	a, f := j.parseAmount(w, c.unit, c.unitOption)
	if f != nil {
		return f
	}
	kind := kindLength
	if a.plain {
		kind = kindNumber
		var ok bool
		if a.length, ok = parseExact(a.number.text); !ok {
			return j.fail(w.place, "%s is too large for a time", quote(w.text))
		}
	}
	switch zero := (a.length == exact{}); {
	case a.length.whole < 0:
		return j.fail(w.place, "%s is negative, which a gap cannot be", quote(w.text))
	case zero: // It is the same in any unit.
	case c.kind == "":
		c.kind, c.first = kind, w
	case kind != c.kind:
		return j.checkAlike(moment{witness: w, kind: kind}, c.kind, "", c.first)
	}
	c.first.keepFirst(w.place, w.text)
	c.usedUnit = isClockForm(c.unit)
	c.marks.add(a.number, len(*times), w.place, w.text)
	*times = append(*times, a.length)
	return nil
}

func isMissing(cell string) bool {
	return strings.Trim(cell, "-–—") == "" || strings.Contains(" na n/a nan nat null none ", " "+strings.ToLower(cell)+" ")
}

func (c *timeColumn) sumGaps(times []exact) *fault {
	if c.kind == "" {
		c.kind = kindNumber
	}
	for i := 1; i < len(times); i++ {
		if times[i] = times[i].plus(times[i-1]); times[i].whole >= maxWhole {
			return c.job.fail(place{}, "the gaps add up to more than a time can hold")
		}
	}
	return nil
}

// suspectGaps notes times that are named like gaps, or that go up and down near zero as gaps do.
func (c *timeColumn) suspectGaps(times []exact) {
	j := c.job
	if j.Gaps || c.kind == kindDate || len(times) < 2 {
		return
	}
	stepsBack := 0
	for i := 1; i < len(times); i++ {
		if times[i].compare(times[i-1]) < 0 {
			stepsBack++
		}
	}
	named := hasWord(c.name, "gap", "iat", "between", "delta", "headway", "zwischenankunft") || strings.Contains(key(c.name), "interarr")
	earliest, latest := c.span(times)
	erratic := stepsBack > 0 && 4*stepsBack >= len(times)-1 && stepsBack < len(times)-1 && earliest.whole >= 0 && 2*earliest.whole <= latest.whole
	if named || erratic && (c.kind == kindNumber || c.anyLength || earliest.whole < hour) {
		j.note(c.first.place, "the column was read as times; if it holds the gaps between arrivals, use %s", j.spell("gaps", "true"))
	}
}
