package state

import (
	"errors"
	"slices"
	"strings"

	"github.com/batonsim/baton/internal/show"
	"github.com/batonsim/baton/process"
)

// Condition is something that is true or false of one or more states. Make one
// with [State.Is], [State.Where], [Any] or [All]. Processes can share it.
type Condition interface {
	// Holds reports whether it is true now.
	Holds() bool
	String() string
	// appendLines adds the lines of its states that are not there yet, and
	// nil if a part of it is nil.
	appendLines([]*waiters) []*waiters
	hasPredicate() bool
}

// Wait waits until c holds. It takes the waiting options.
func Wait(p *process.Process, c Condition, opts ...process.Option) error {
	return process.Block(p, Waiting(c), opts...)
}

// Waiting is the case of process.Select that takes effect when c holds.
func Waiting(c Condition) process.Case { return &watch{condition: c} }

// Any is true if one of conditions is, and so never if there are none.
func Any(conditions ...Condition) Condition { return &combination{slices.Clone(conditions), false} }

// All is true if each of conditions is, and so always if there are none.
func All(conditions ...Condition) Condition { return &combination{slices.Clone(conditions), true} }

var errNilCondition = errors.New("a condition to wait for is nil")

type test[T comparable] struct {
	state     *State[T]
	value     T
	predicate func(T) bool
}

func (t *test[T]) Holds() bool {
	if t.predicate != nil {
		return t.predicate(t.state.value)
	}
	return t.state.value == t.value
}

func (t *test[T]) String() string {
	if t.predicate != nil {
		return "a condition on " + t.state.Name()
	}
	return t.state.Name() + " = " + show.Value(t.value)
}

func (t *test[T]) appendLines(lines []*waiters) []*waiters {
	l := &t.state.waiters
	if l.position < len(lines) && lines[l.position] == l {
		return lines
	}
	l.position = len(lines)
	return append(lines, l)
}

func (t *test[T]) hasPredicate() bool { return t.predicate != nil }

type combination struct {
	parts []Condition
	all   bool
}

func (c *combination) Holds() bool {
	for _, part := range c.parts {
		if (part != nil && part.Holds()) != c.all {
			return !c.all
		}
	}
	return c.all
}

func (c *combination) String() string {
	parts := make([]string, len(c.parts))
	for i, part := range c.parts {
		if parts[i] = "nil"; part != nil {
			parts[i] = part.String()
		}
	}
	if c.all {
		return "(" + strings.Join(parts, " and ") + ")"
	}
	return "(" + strings.Join(parts, " or ") + ")"
}

func (c *combination) appendLines(lines []*waiters) []*waiters {
	for _, part := range c.parts {
		lines = appendLinesOf(part, lines)
	}
	return lines
}

func (c *combination) hasPredicate() bool {
	return slices.ContainsFunc(c.parts, Condition.hasPredicate)
}

func appendLinesOf(c Condition, lines []*waiters) []*waiters {
	if c == nil {
		return append(lines, nil)
	}
	return c.appendLines(lines)
}
