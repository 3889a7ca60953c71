package process

import (
	"errors"
	"fmt"
	"iter"

	"github.com/batonsim/baton/internal/option"
)

// Block waits until c has taken effect. It takes the waiting options.
func Block(p *Process, c Case, opts ...Option) error {
	var o option.Set
	if err := p.table.parse(&o, "Block", option.Waiting, opts); err != nil {
		return err
	}
	if _, isAfter := c.(after); c == nil || isAfter {
		return p.table.sim.Fail(errors.New("process.Block needs a case that is neither nil nor After; to let time pass, call Hold"))
	}
	_, err := p.wait("Block", &o, c)
	return err
}

// Select waits until one of cases has taken effect, and returns its index. The
// others are withdrawn and leave no trace. If several are possible at once,
// the first listed wins. A nil case never does. The process stands in each
// line with its default priority, which [Process.SetPriority] changes.
//
// If a case fails, as by a rejection, Select returns its index and the error.
// If the whole call is aborted, the index is -1.
func Select(p *Process, cases ...Case) (int, error) {
	var o option.Set
	if len(cases) == 0 {
		return noCase, p.table.sim.Fail(errors.New("process.Select needs at least one case; to wait for good, call Passivate"))
	}
	return p.wait("Select", &o, cases...)
}

// After is the case of [Select] that takes effect when the duration d has passed.
func After(d float64) Case { return after(d) }

// after stands in no line: Select makes it the call's timeout.
type after float64

func (after) Try(Waiter)     {}
func (after) Enter(Waiter)   {}
func (after) Leave(Waiter)   {}
func (after) Recheck(Waiter) {}
func (after) Status() Status { return Waiting }

func (d after) Describe() (string, iter.Seq[*Process]) {
	return fmt.Sprintf("a timeout of %v", float64(d)), nil
}
