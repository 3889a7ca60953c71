package replay

import (
	"slices"
	"time"
)

// zoneClass is equal for stamps that can be compared without the zone option.
// Abbreviations are not looked up, because CST and IST each name several zones.
func (s stamp) zoneClass() string {
	if s.hasOffset {
		return "+"
	}
	return s.zone
}

// toUTC converts a reading of the wall clock, given the times above it.
func (j *job) toUTC(wall exact, s stamp, above []exact, w witness) (exact, *fault) {
	if s.hasOffset || j.location == nil {
		return exact{wall.whole - int64(s.offset), wall.parts}, nil
	}
	// time.Date would pick silently where clocks change, so try the offsets on both sides.
	fits := make([]exact, 0, 2)
	for _, side := range []int64{-day, day} {
		_, offset := time.Unix(wall.whole+side, 0).In(j.location).Zone()
		t := exact{wall.whole - int64(offset), wall.parts}
		name, actual := time.Unix(t.whole, 0).In(j.location).Zone()
		if actual == offset && (s.zone == "" || s.zone == name) && !slices.Contains(fits, t) {
			fits = append(fits, t)
		}
	}
	switch {
	case len(fits) == 0:
		return wall, j.fail(w.place, "clocks in %s never showed %s", j.Zone, quote(w.text))
	case len(fits) == 1:
		return fits[0], nil
	case j.Clock == "":
		return wall, j.fail(w.place, "clocks in %s showed %s twice, as daylight saving ended", j.Zone, quote(w.text)).
			use("clock", "forward", "nearest", "once")
	case len(above) == 0:
		return fits[0], nil
	}
	last := above[len(above)-1]
	if j.Clock == "forward" && fits[0].compare(last) < 0 || j.Clock == "nearest" && last.whole-fits[0].whole > fits[1].whole-last.whole {
		return fits[1], nil
	}
	return fits[0], nil
}

func (j *job) noteNoZone(at place) {
	j.note(at, "the times have no zone, so a change of daylight saving is not allowed for; to settle it, use %s", j.spell("zone", "AREA/CITY", "UTC"))
}

// mayChangeClocks reports whether the span includes the small hours of a Sunday
// in a month when Europe, North America, Australia or New Zealand change their clocks.
func mayChangeClocks(from, to int64) bool {
	for midnight := wholeDays(from); midnight+hour <= to; midnight += day {
		t := time.Unix(midnight, 0).UTC()
		if from < midnight+4*hour && t.Weekday() == time.Sunday &&
			slices.Contains([]time.Month{time.March, time.April, time.September, time.October, time.November}, t.Month()) {
			return true
		}
	}
	return false
}
