package resource

// Who is served. Who may wait, and who is turned away, is in queue.go.

// head returns the waiting claim that nobody may pass, or nil.
func (r *Resource) head() *claim {
	if r.victims.Len() != 0 {
		if c := r.victims.First(); c != nil && !r.line.First().passes(c) {
			return c
		}
	}
	return r.line.First()
}

func (r *Resource) nobodyWaits() bool { return r.line.Len()|r.victims.Len()|r.upstream.Len() == 0 }

// mayGoFirst reports whether a newcomer may pass everyone who waits.
func (r *Resource) mayGoFirst(priority int) bool {
	if r.overtaking {
		return true
	}
	victim, first := r.victims.First(), r.line.First()
	return (victim == nil || priority < victim.priority) && (first == nil || priority < first.priority)
}

// hasTurn reports whether a claim that waits is next.
func (r *Resource) hasTurn(c *claim) bool {
	if r.overtaking || !r.isQueued(c) {
		return r.mayGoFirst(c.priority)
	}
	return r.head() == c
}

func (r *Resource) fits(d *demand) bool {
	return r.inUse.Fits(d.amount, r.capacity) || r.preemptive && r.fitsByEvicting(d)
}

// exhausted reports that nothing can fit.
func (r *Resource) exhausted() bool { return r.inUse.Value() >= r.capacity && !r.preemptive }

// offer serves whoever can be served.
func (r *Resource) offer() {
	if !r.rounds.Defer() && !r.nobodyWaits() && !r.closed() {
		r.rounds.Run(r.offerOnce)
	}
}

// offerAfterChange is offer after something that the model did, not a schedule.
func (r *Resource) offerAfterChange() {
	if !r.nobodyWaits() {
		r.noteProgress()
	}
	r.offer()
}

func (r *Resource) offerOnce() {
	rule := (*servingRule)(r)
	if r.overtaking {
		if r.victims.Len() != 0 {
			r.serveAheadOfVictims()
		}
		r.victims.Offer(rule, true, &r.rounds)
		r.line.Offer(rule, true, &r.rounds)
	} else {
		// Serving one can make a new victim, and so change which line has the head.
		for !r.exhausted() {
			if c := r.head(); c == nil || !rule.Serve(c) {
				break
			}
		}
	}
	if r.upstream.Len() != 0 && !r.rounds.Again() {
		r.admitUpstream()
	}
}

// withoutOffers makes a change of several steps, and puts off the offers that
// they ask for until it is complete.
func (r *Resource) withoutOffers(change func()) {
	if r.rounds.Postpone(change) {
		r.offer()
	}
}

// servingRule is the line.Rule of a resource.
type servingRule Resource

// Serve serves a claim that has its turn, if it fits and its request lacks nothing else.
func (rule *servingRule) Serve(c *claim) bool {
	switch r, q := (*Resource)(rule), c.request; {
	case !r.fits(&c.demand):
		return false
	case c.state == evicted:
		r.reinstate(c)
	case len(q.wants) == 1:
		q.take(q.wants, r)
	default:
		return q.attempt(r)
	}
	return true
}

func (rule *servingRule) Hopeless(amount float64, priority int) bool {
	r := (*Resource)(rule)
	if next := r.holders.Front(); r.preemptive && next != nil && next.Value.level > priority {
		return false
	}
	return r.exhausted() || !r.inUse.Fits(amount, r.capacity)
}
