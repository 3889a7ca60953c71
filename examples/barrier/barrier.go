package main

import (
	"iter"
	"slices"

	"github.com/batonsim/baton/process"
)

// A barrier holds processes back until enough of them have come, and lets those
// go together. Then it can be used again.
type barrier struct {
	name    string
	parties int
	line    []process.Waiter // in order of arrival
}

// wait blocks p until its party is complete. It takes the waiting options.
func (b *barrier) wait(p *process.Process, opts ...process.Option) error {
	return process.Block(p, b.waiting(), opts...)
}

// waiting is the case of process.Select that is a wait.
func (b *barrier) waiting() process.Case { return arrival{b} }

// party returns the first n in line who can go, or false if there are fewer.
func (b *barrier) party(n int) ([]process.Waiter, bool) {
	var party []process.Waiter
	for _, w := range b.line {
		if w.Ready() && len(party) < n { // a frozen process does not count
			party = append(party, w)
		}
	}
	return party, len(party) == n
}

// arrival is the process.Case. It keeps only the line: the library calls Leave
// after a timeout, an interrupt, a cancellation or the success of another case.
type arrival struct{ *barrier }

func (a arrival) Try(w process.Waiter) {
	if others, ok := a.party(a.parties - 1); ok {
		process.HonorAll(append(others, w)...)
	}
}

func (a arrival) Enter(w process.Waiter) {
	// A Select that names the barrier twice still brings only one process.
	if last := len(a.line) - 1; last < 0 || a.line[last].Process() != w.Process() {
		a.line = append(a.line, w)
	}
}

func (a arrival) Leave(w process.Waiter) {
	a.line = slices.DeleteFunc(a.line, func(other process.Waiter) bool { return other == w })
}

// Recheck matters when a frozen process is resumed, which may complete a party.
func (a arrival) Recheck(process.Waiter) {
	if party, ok := a.party(a.parties); ok {
		process.HonorAll(party...)
	}
}

func (a arrival) Status() process.Status { return process.Waiting }

func (a arrival) Describe() (string, iter.Seq[*process.Process]) { return a.name, nil }
