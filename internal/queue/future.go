package queue

import "math"

// future holds the entries that are due later, by time alone. The earliest are
// in a heap. When there are many, the rest wait unsorted in a calendar, so that
// the heap stays small whatever the population.
//
// Removing an entry leaves a stale item behind, so that moving an item need
// not touch its entry. The top of the heap is never stale, and the heap is
// empty only if the calendar is.
type future struct {
	near     near
	stale    int
	timeouts timeouts
	far      calendar
	crowd    int // the size of near at which to deal everything out anew

	warmth uint64 // keeps the compiler from dropping the loads that warm the cache
}

const (
	// fewItems is how many a heap alone handles as quickly.
	fewItems = 2048
	// manyItems is from how many on the entries are unlikely to be in the cache.
	manyItems = 4096
)

type item struct {
	time  uint64 // positive floats order like their bits
	entry *Entry
}

func itemFor(e *Entry) item { return item{math.Float64bits(e.Time), e} }

func (it item) valid() bool {
	return it.entry.place == dueLater && math.Float64bits(it.entry.Time) == it.time
}

func (f *future) earliest() float64 { return math.Float64frombits(f.earliestBits()) }

func (f *future) earliestBits() uint64 {
	const never = 0x7FF << 52 // +Inf
	if len(f.near.items) == 0 {
		return never
	}
	return f.near.items[0].time
}

func (f *future) push(it item) {
	if f.far.size != 0 && f.far.file(it) {
		return
	}
	if f.near.hasRoomInRow() {
		f.near.pushInRow(it)
	} else if f.near.pushOnHeap(it); len(f.near.items) > fewItems && len(f.near.items) > f.crowd {
		f.redeal()
	}
}

func (f *future) pop() *Entry {
	e := f.near.items[0].entry
	e.place = nowhere
	if f.near.dropTop(); f.stale != 0 && !f.sound() || len(f.near.items) == 0 {
		f.mendTop()
	}
	return e
}

// replace is push and pop in one pass, for an entry that is not the earliest.
func (f *future) replace(with *Entry) *Entry {
	it := itemFor(with)
	if f.far.size != 0 && f.far.file(it) {
		return f.pop()
	}
	e := f.near.items[0].entry
	e.place = nowhere
	if f.near.heaped {
		f.near.items.fillTop(it)
	} else {
		fillFirst(f.near.items, it)
	}
	if f.stale != 0 && !f.sound() {
		f.mendTop()
	}
	return e
}

func (f *future) noteRemoval() {
	f.stale++
	if f.stale > 32 && 2*f.stale > len(f.near.items)+f.far.size+f.timeouts.len() {
		f.redeal()
	} else if !f.sound() {
		f.mendTop()
	}
}

// sound reports that there is a top, and that it is not stale.
func (f *future) sound() bool { return len(f.near.items) != 0 && f.near.items[0].valid() }

func (f *future) mendTop() {
	for {
		switch {
		case f.sound():
			return
		case len(f.near.items) != 0:
			top := f.near.items[0]
			f.near.dropTop()
			if f.stale--; top.entry == &f.timeouts.marker {
				f.admitTimeouts(top.time)
			}
		case f.far.size == 0:
			return
		case f.far.exhausted():
			f.redeal()
		default:
			f.loadDay()
		}
	}
}

// loadDay moves the calendar's next day into the heap. Looking at its entries
// in one tight loop lets their cache misses overlap.
func (f *future) loadDay() {
	day := f.far.nextDay()
	if f.far.size > manyItems {
		for _, it := range day {
			f.warmth += uint64(it.entry.place)
		}
		for _, it := range day {
			if w, ok := it.entry.Owner.(Warmer); ok {
				f.warmth += w.Warm()
			}
		}
	}
	for _, it := range day {
		f.near.push(it)
	}
	clear(day)
	f.crowd = max(2*len(f.near.items), f.far.size/4)
}

// redeal lays out all items afresh, without the stale ones if they are many.
func (f *future) redeal() {
	items := f.far.gather(f.near.items)
	f.near.items = f.near.items[:0]
	if 4*f.stale > len(items)+f.timeouts.len() {
		items, f.stale = withoutStale(f.timeouts.moveTo(items)), 0
		f.far.beyond = items[:0] // they share their room, which may have grown
	}
	if len(items) > fewItems/2 {
		f.far.deal(items)
		f.loadDay()
	} else {
		for _, it := range items {
			f.near.push(it)
		}
		f.crowd = 0
	}
	f.mendTop()
}

func withoutStale(items []item) []item {
	kept := items[:0]
	for _, it := range items {
		if it.valid() {
			// An entry that was removed and added for the same time has two
			// items. Unmarking it keeps only the first.
			it.entry.place = nowhere
			kept = append(kept, it)
		}
	}
	clear(items[len(kept):])
	for _, it := range kept {
		it.entry.place = dueLater
	}
	return kept
}
