// Package repeat lets the parts of a model say after how long they repeat, as a
// table of rates or a shift does, so that an experiment can measure whole cycles.
package repeat

import "slices"

// most keeps a model that makes a table for each customer from growing the list.
const most = 8

// List holds the lengths of cycles. An Env embeds one. It has no exported
// method, so the Env gains none, and package dist reaches it through its clock.
type List struct{ lengths []float64 }

func (l *List) list() *List { return l }

type keeper interface{ list() *List }

type clock interface{ Now() float64 }

// Note adds a cycle, if c keeps a List. A length of 0 is none.
func Note(c clock, length float64) {
	if k, ok := c.(keeper); ok && length > 0 {
		if l := k.list(); len(l.lengths) < most && !slices.Contains(l.lengths, length) {
			l.lengths = append(l.lengths, length)
		}
	}
}

// Lengths returns the first cycles that were noted.
func Lengths(k keeper) []float64 { return k.list().lengths }
