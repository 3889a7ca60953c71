package replay

import "strings"

const (
	hour = 60 * 60
	day  = 24 * hour
)

// A clock is a time of day or a duration, as written.
type clock struct {
	hours, minutes, seconds int
	parts                   int64
	hasSeconds, hasFraction bool
}

func (c clock) sinceMidnight() exact {
	return exact{int64(c.hours)*hour + int64(c.minutes*60+c.seconds), c.parts}
}

// clockAt is the clock that shows t, which is from 0 to maxDuration.
func clockAt(t exact) clock {
	return clock{hours: int(t.whole / hour), minutes: int(t.whole % hour / 60), seconds: int(t.whole % 60), parts: t.parts, hasSeconds: true}
}

// cutClock reads h:mm or h:mm:ss, with or without a fraction, from the start of text.
func cutClock(text string, mark byte) (c clock, rest string, ok bool) {
	n := countDigits(text)
	if n == 0 || n > 6 {
		return c, text, false
	}
	c.hours = atoi(text[:n])
	if c.minutes, rest, ok = cutPair(text[n:], mark); !ok {
		return c, text, false
	}
	c.seconds, rest, c.hasSeconds = cutPair(rest, mark)
	return c, c.cutFraction(rest), c.valid()
}

// valid allows a leap second.
func (c clock) valid() bool { return c.minutes < 60 && c.seconds <= 60 }

// cutPair reads a mark and two digits.
func cutPair(text string, mark byte) (value int, rest string, ok bool) {
	if text == "" || text[0] != mark || countDigits(text[1:]) != 2 {
		return 0, text, false
	}
	return atoi(text[1:3]), text[3:], true
}

func (c *clock) cutFraction(text string) (rest string) {
	if !strings.HasPrefix(text, ".") && !strings.HasPrefix(text, ",") {
		return text
	}
	n := countDigits(text[1:])
	c.parts, c.hasFraction = parseParts(text[1:1+n]), n > 0
	return text[1+n:]
}

// atoi reads a few digits that are known to be digits.
func atoi(digits string) (n int) {
	for _, d := range digits {
		n = n*10 + int(d-'0')
	}
	return n
}
