package line

import "math"

// Rule says who can be served, in a line that has amounts.
type Rule[T any] interface {
	// Serve serves value if that is possible.
	Serve(value T) bool
	// Hopeless reports that nothing can be served that is as large as amount
	// and no more urgent than priority. It only ends a search early.
	Hopeless(amount float64, priority int) bool
}

// Offer serves whoever the rule allows, in order. Without overtaking it stops at
// the first that cannot be served. It also stops if another round is asked for.
func (l *Line[T]) Offer(rule Rule[T], overtaking bool, rounds *Rounds) {
	known := l.least
	l.least = math.Inf(1) // a search that gets to the end measures it anew
	for pl := l.readyFrom(l.searched().Front()); pl != nil; {
		key := pl.node.Key()
		l.least = min(l.least, pl.Amount)
		if rounds.again || rule.Hopeless(min(l.least, known), key.Rank) || !rule.Serve(pl.value) && !overtaking {
			l.least = min(l.least, known)
			return
		}
		pl = l.readyBehind(pl, key)
	}
}

// Least returns an amount that no waiter that is ready asks less than.
func (l *Line[T]) Least() float64 { return l.least }

// Rounds keeps offers from nesting. Serving one process withdraws its other
// cases, which can lead back to the same offer; that only asks for another round.
type Rounds struct{ running, again bool }

// Defer asks for another round if one is under way, and reports whether it is.
func (r *Rounds) Defer() bool {
	r.again = r.again || r.running
	return r.running
}

// Running reports whether a round is under way.
func (r *Rounds) Running() bool { return r.running }

// Again reports whether another round has been asked for.
func (r *Rounds) Again() bool { return r.again }

// Run calls round until none asks for another.
func (r *Rounds) Run(round func()) {
	for r.running, r.again = true, true; r.again; {
		r.again = false
		round()
	}
	r.running = false
}

// Postpone makes a change of several steps with no offer in between, and
// reports whether one is wanted afterwards.
func (r *Rounds) Postpone(change func()) bool {
	was := r.running
	r.running = true
	change()
	r.running = was
	return r.again
}
