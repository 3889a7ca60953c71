package report

import (
	"math"
	"slices"
)

const (
	maxSpans = 600 // about twice what a chart can resolve
	maxSlots = 200 // more would draw noise, not a trend
)

// history is a level over time in bounded memory. It is exact while it has few
// changes. Then it becomes a row of equal slots, which double as needed, each
// with its mean and its extremes.
type history struct {
	spans        []span
	slot         float64 // the width of a span, or 0 while exact
	since, value float64
	started      bool
}

type span struct{ from, to, mean, low, high float64 }

// set is short enough to be inlined, since most records change nothing.
func (h *history) set(time, value float64) {
	if value != h.value || !h.started {
		h.change(time, value)
	}
}

func (h *history) change(time, value float64) {
	if !finite(value) {
		value = math.NaN() // all alike, and none can be drawn
	}
	if h.started && math.IsNaN(value) && math.IsNaN(h.value) {
		return
	}
	if h.started {
		h.extend(time)
	}
	h.since, h.value, h.started = time, value, true
}

// used reports whether the level has ever been other than 0 for some time.
func (h history) used() bool {
	return h.value != 0 || slices.ContainsFunc(h.spans, func(s span) bool { return s.high != 0 })
}

// until returns the spans up to end, and leaves h as it is.
func (h history) until(end float64) []span {
	h.spans = slices.Clone(h.spans)
	if h.started {
		h.extend(end)
	}
	return h.spans
}

func (h *history) extend(to float64) {
	if to <= h.since {
		return
	}
	s := span{h.since, to, h.value, h.value, h.value}
	if h.slot == 0 && len(h.spans) < maxSpans {
		h.spans = append(h.spans, s)
		return
	}
	length := to - h.spans[0].from
	if h.slot == 0 || length/h.slot > maxSlots {
		h.coarsen(length)
	}
	h.pour(s)
}

func (h *history) coarsen(length float64) {
	if h.slot == 0 {
		h.slot = max(length/(maxSlots/2), math.SmallestNonzeroFloat64)
	}
	for length/h.slot > maxSlots {
		h.slot *= 2
	}
	fine := h.spans
	h.spans = make([]span, 0, maxSlots+1)
	for _, s := range fine {
		h.pour(s)
	}
}

// pour spreads s over the slots that it covers.
func (h *history) pour(s span) {
	if len(h.spans) == 0 {
		h.spans = append(h.spans, span{s.from, s.from, s.mean, s.low, s.high})
	}
	for {
		last := &h.spans[len(h.spans)-1]
		edge := h.spans[0].from + float64(len(h.spans))*h.slot
		if to := min(s.to, edge); to > last.to {
			last.mean += (s.mean - last.mean) * ((to - last.to) / (to - last.from))
			last.to, last.low, last.high = to, min(last.low, s.low), max(last.high, s.high)
		}
		if s.to <= edge {
			return
		}
		h.spans = append(h.spans, span{edge, edge, s.mean, s.low, s.high})
	}
}
