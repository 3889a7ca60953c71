// Package option is the representation behind process.Option. Several
// packages make such options and read them, and none of that may allocate.
package option

import (
	"fmt"
	"math"
	"math/bits"
	"unique"
)

// Kind names an option. Kinds are bits, so that a set of them is a Kind too.
type Kind uint32

// The kinds, in the order of their names in String.
const (
	At Kind = 1 << iota
	Delay
	Priority
	Urgent
	Keep
	CapNow
	OnBehalf
	Timeout
	Deadline
	TimeoutOrder
	UrgentTimeout // TimeoutOrder, and urgent
	DefaultPriority
	Unnumbered
	Count
	Until
	SkipMissed
	Amount
	Preemptible
	Restart
	Forfeit
	EvictNobody
	Weight
	ItemPriority
	Prefer
)

// Waiting is what every call that stands in a line accepts.
const Waiting = Timeout | Deadline | TimeoutOrder | UrgentTimeout | Priority | OnBehalf | CapNow

// String names the lowest kind in k as the user writes it.
func (k Kind) String() string {
	return [...]string{
		"process.At", "process.Delay", "process.Priority", "process.Urgent", "process.Keep",
		"process.CapNow", "process.OnBehalf", "process.Timeout", "process.Deadline",
		"process.TimeoutOrder", "process.TimeoutOrder",
		"process.DefaultPriority", "process.Unnumbered", "process.Count", "process.Until", "process.SkipMissed",
		"resource.Amount", "resource.Preemptible", "resource.Restart", "resource.Forfeit",
		"resource.EvictNobody", "resource.Weight",
		"store.ItemPriority", "staff.Prefer",
	}[bits.TrailingZeros32(uint32(k))]
}

// Value is one option. The zero Value is no option at all.
type Value struct {
	kind    Kind
	number  float64
	integer int
	text    unique.Handle[string] // half the size of a string
}

// Flag makes an option without an argument.
func Flag(kind Kind) Value { return Value{kind: kind} }

// Number makes an option with a float argument.
func Number(kind Kind, x float64) Value { return Value{kind: kind, number: x} }

// Integer makes an option with an int argument.
func Integer(kind Kind, n int) Value { return Value{kind: kind, integer: n} }

// Text makes an option with a string argument.
func Text(kind Kind, s string) Value { return Value{kind: kind, text: unique.Make(s)} }

// LastText returns the argument of the last option of that kind, or "". It is
// not in Set, which every call has to clear.
func LastText[O optionType](opts []O, kind Kind) (text string) {
	for _, o := range opts {
		if v := Value(o); v.kind == kind {
			text = v.text.Value()
		}
	}
	return text
}

// Set is the options of one call.
type Set struct {
	given Kind

	Time            float64 // of At, Delay, Timeout or Deadline: no call takes two
	Until           float64
	Amount          float64 // or Weight: no call takes both
	Priority        int
	DefaultPriority int
	TimeoutPriority int
	Count           int
	Preemptible     int
	ItemPriority    int
}

// Has reports whether any of the kinds was given.
func (s *Set) Has(kinds Kind) bool { return s.given&kinds != 0 }

// PriorityOr returns the priority, or fallback if none was given.
func (s *Set) PriorityOr(fallback int) int {
	if s.Has(Priority) {
		return s.Priority
	}
	return fallback
}

type optionType interface {
	~struct {
		kind    Kind
		number  float64
		integer int
		text    unique.Handle[string]
	}
}

// Parse adds opts to s. It fails if one is not allowed or if two contradict
// each other. Of two of one kind the later wins.
func Parse[O optionType](s *Set, call string, allowed Kind, opts []O) error {
	for _, o := range opts {
		v := Value(o)
		if v.kind&^allowed != 0 {
			return fmt.Errorf("%s cannot use the option %v; leave it out", call, v.kind)
		}
		s.add(v)
	}
	for _, rivals := range [...]Kind{At | Delay, Timeout | Deadline, Restart | Forfeit} {
		if s.given&rivals == rivals {
			return fmt.Errorf("%s got both %v and %v; pass one of them", call, rivals, rivals&(rivals-1))
		}
	}
	return nil
}

// Usual reads the options of a call that has none but a priority and a timeout
// of 0 or more. Otherwise it reports false, and the call must Parse them.
func Usual[O optionType](opts []O, defaultPriority int) (priority int, timeout float64, usual bool) {
	priority, timeout = defaultPriority, math.Inf(1)
	for _, o := range opts {
		switch v := Value(o); {
		case v.kind == Priority:
			priority = v.integer
		case v.kind == Timeout && v.number >= 0:
			timeout = v.number
		default:
			return 0, 0, false
		}
	}
	return priority, timeout, true
}

func (s *Set) add(v Value) {
	s.given |= v.kind
	switch v.kind {
	case At, Delay, Timeout, Deadline:
		s.Time = v.number
	case Until:
		s.Until = v.number
	case Amount, Weight:
		s.Amount = v.number
	case Priority:
		s.Priority = v.integer
	case DefaultPriority:
		s.DefaultPriority = v.integer
	case TimeoutOrder, UrgentTimeout:
		s.TimeoutPriority = v.integer
	case Count:
		s.Count = v.integer
	case Preemptible:
		s.Preemptible = v.integer
	case ItemPriority:
		s.ItemPriority = v.integer
	}
}
