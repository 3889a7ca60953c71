package queue

// present holds the entries that are due now. Most have priority 0 and arrive
// in order, so a ring serves them; the others go to a heap.
type present struct {
	size       int // of both, counting the slots of removed entries
	head, tail uint
	ring       []turn // its length is a power of two
	ranked     []rankedTurn
}

type turn struct {
	entry *Entry
	order int64
}

func (t turn) valid() bool { return t.entry.order == t.order }

type rankedTurn struct {
	turn
	priority int
}

func (t rankedTurn) before(other rankedTurn) bool {
	return t.priority < other.priority || t.priority == other.priority && t.order < other.order
}

func (p *present) vacant() bool { return p.size == 0 }

func (p *present) append(e *Entry) {
	if p.tail-p.head == uint(len(p.ring)) {
		p.grow()
	}
	e.place = dueNow
	p.ring[p.tail&uint(len(p.ring)-1)] = turn{e, e.order}
	p.tail++
	p.size++
}

func (p *present) grow() {
	ring := make([]turn, max(16, 2*len(p.ring)))
	for i := range p.ring {
		ring[i] = p.ring[(p.head+uint(i))&uint(len(p.ring)-1)]
	}
	p.head, p.tail, p.ring = 0, uint(len(p.ring)), ring
}

func (p *present) insert(e *Entry) {
	e.place = dueNow
	t, i := rankedTurn{turn{e, e.order}, e.Priority}, len(p.ranked)
	p.ranked = append(p.ranked, t)
	for ; i > 0 && t.before(p.ranked[(i-1)/2]); i = (i - 1) / 2 {
		p.ranked[i] = p.ranked[(i-1)/2]
	}
	p.ranked[i] = t
	p.size++
}

// rankedLeads reports whether the heap has the next turn. Its entries of
// priority 0 are urgent or were added earlier, so they precede the ring's.
func (p *present) rankedLeads() bool {
	return len(p.ranked) != 0 && (p.ranked[0].priority <= 0 || p.head == p.tail)
}

// any sweeps removed entries off the front, and reports whether one is left.
func (p *present) any() bool {
	for ; p.size != 0; p.shift() {
		if p.rankedLeads() {
			if p.ranked[0].valid() {
				return true
			}
		} else if p.ring[p.head&uint(len(p.ring)-1)].valid() {
			return true
		}
	}
	return false
}

// takeFromRing is take if the ring is all there is and its front is valid, and else nil.
func (p *present) takeFromRing() *Entry {
	if len(p.ranked) == 0 {
		if t := p.ring[p.head&uint(len(p.ring)-1)]; t.entry.order == t.order {
			p.head++
			p.size--
			t.entry.place = nowhere
			return t.entry
		}
	}
	return nil
}

func (p *present) take() *Entry {
	for p.size != 0 {
		if t := p.shift(); t.valid() {
			t.entry.place = nowhere
			return t.entry
		}
	}
	return nil
}

func (p *present) shift() turn {
	p.size--
	if p.rankedLeads() {
		return p.popRanked()
	}
	p.head++
	return p.ring[(p.head-1)&uint(len(p.ring)-1)]
}

func (p *present) popRanked() turn {
	h, n := p.ranked, len(p.ranked)-1
	top, moved, i := h[0], h[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h[child+1].before(h[child]) {
			child++
		}
		if !h[child].before(moved) {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = moved
	h[n] = rankedTurn{}
	p.ranked = h[:n]
	return top.turn
}
