package queue

import (
	"math"
	"slices"
)

// calendar holds items unsorted, in days of equal length. The days span about
// the earliest three quarters of what was dealt, and the rest lies beyond
// until they are used up. A day that is too full only makes the heap larger.
type calendar struct {
	size   int
	start  float64
	scale  float64 // days per unit of time
	today  int     // the days before this have gone to the heap
	days   [][]item
	beyond []item
}

// itemsPerDay is small enough for a quick heap, and large enough for a day's
// cache misses to overlap.
const itemsPerDay = 16

func (c *calendar) exhausted() bool { return c.today == len(c.days) }

// file takes an item, unless its day has gone to the heap. Inlined, it would
// triple the frames of its callers, and every process's stack would take more of the cache.
//
//go:noinline
func (c *calendar) file(it item) bool {
	switch day := (math.Float64frombits(it.time) - c.start) * c.scale; {
	case day < float64(c.today):
		return false
	case day < float64(len(c.days)):
		c.days[int(day)] = append(c.days[int(day)], it)
	default:
		c.beyond = append(c.beyond, it)
	}
	c.size++
	return true
}

// nextDay hands over a day's items, which are good until the next deal.
func (c *calendar) nextDay() []item {
	day := c.days[c.today]
	if c.days[c.today] = day[:0]; cap(day) > 64*itemsPerDay {
		c.days[c.today] = nil // or a wandering crowd would leave every day large
	}
	c.today++
	c.size -= len(day)
	return day
}

// gather empties the calendar, and returns its items together with more.
func (c *calendar) gather(more []item) []item {
	items := append(c.beyond, more...)
	for !c.exhausted() {
		day := c.nextDay()
		items = append(items, day...)
		clear(day)
	}
	c.size, c.beyond = 0, items[:0]
	return items
}

// deal fills an empty calendar with what gather returned. The first day gets
// the earliest item.
func (c *calendar) deal(items []item) {
	var sample [32]uint64
	for i := range sample {
		sample[i] = items[i*(len(items)/len(sample))].time
	}
	slices.Sort(sample[:])
	first := sample[0]
	for _, it := range items {
		first = min(first, it.time)
	}
	c.setDays(len(items) / itemsPerDay)
	c.start, c.today = math.Float64frombits(first), 0
	span := math.Float64frombits(sample[len(sample)*3/4]) - c.start
	c.scale = min(float64(len(c.days)-1)/span, math.MaxFloat64)

	for _, it := range items {
		c.file(it) // beyond overwrites only items that have been read
	}
	clear(items[len(c.beyond):])
}

// setDays gives new days their first room from one allocation.
func (c *calendar) setDays(n int) {
	const room = 3 * itemsPerDay
	c.days = c.days[:cap(c.days)]
	if missing := n - len(c.days); missing > 0 {
		c.days = slices.Grow(c.days, missing)
		for block := make([]item, room*(cap(c.days)-len(c.days))); len(block) != 0; block = block[room:] {
			c.days = append(c.days, block[:0:room])
		}
	}
	c.days = c.days[:n]
}
