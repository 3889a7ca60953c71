package queue

// timeouts holds entries that came in order of time, as timeouts of one length
// do. Most are removed before they are due, so they stay out of the heap, where
// one marker stands for them all: a stale item that is not later than the first.
type timeouts struct {
	items  []item
	first  int // those before it are gone
	marker Entry
}

func (t *timeouts) len() int { return len(t.items) - t.first }

func (t *timeouts) append(it item) {
	if len(t.items) == cap(t.items) && t.first >= t.len() {
		t.items, t.first = t.items[:copy(t.items, t.items[t.first:])], 0
	}
	t.items = append(t.items, it)
}

// moveTo empties t into items. The marker must be swept up.
func (t *timeouts) moveTo(items []item) []item {
	items = append(items, t.items[t.first:]...)
	clear(t.items)
	t.items, t.first = t.items[:0], 0
	return items
}

// pushTimeout is push for an entry that is likely to be removed.
func (f *future) pushTimeout(e *Entry) {
	switch t, it := &f.timeouts, itemFor(e); {
	case t.len() != 0 && it.time >= t.items[len(t.items)-1].time:
		t.append(it)
	case t.len() == 0 && it.time > f.earliestBits():
		t.append(it)
		f.mark(it.time)
	default:
		f.push(it)
	}
}

func (f *future) mark(time uint64) {
	f.stale++
	f.push(item{time, &f.timeouts.marker})
}

// admitTimeouts follows the marker's leaving the top of the heap, at time.
func (f *future) admitTimeouts(time uint64) {
	for t := &f.timeouts; t.len() != 0; {
		switch it := t.items[t.first]; {
		case !it.valid():
			t.first++
			f.stale--
		case it.time == time:
			t.first++
			f.push(it)
		default:
			f.mark(it.time)
			return
		}
	}
}
