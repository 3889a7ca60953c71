package process

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
)

// Block waits until c has taken effect. It takes the waiting options.
func Block(p *Process, c Case, opts ...Option) error {
	var o option.Set
	if err := p.world.parse(&o, "Block", option.Waiting, opts); err != nil {
		return err
	}
	if _, isAfter := c.(after); c == nil || isAfter {
		return p.world.sim.Fail(errors.New("process.Block needs a case that is neither nil nor After; to let time pass, call Hold"))
	}
	return p.block("Block", c, &o)
}

// Select waits until one of cases has taken effect, and returns its index. The
// others are withdrawn and leave no trace. If several are possible at once,
// the first listed wins. A nil case never does. The process stands in each
// line with its default priority.
//
// If a case fails, as by a rejection, Select returns its index and the error.
// If the whole call is aborted, the index is -1.
func Select(p *Process, cases ...Case) (int, error) {
	var o option.Set
	if len(cases) == 0 {
		return noCase, p.world.sim.Fail(errors.New("process.Select needs at least one case; to wait for good, call Passivate"))
	}
	limit := timeLimit{math.Inf(1), noCase}
	for i, c := range cases {
		if d, ok := c.(after); ok {
			at, err := p.resolve("timeout", false, float64(d), &o)
			if err != nil {
				return noCase, err
			}
			if at < limit.at {
				limit = timeLimit{at, int32(i)}
			}
		}
	}
	p.chosen = noCase
	err := p.waitFor("Select", cases, limit, &o)
	return int(p.chosen), err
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

type timeLimit struct {
	at    float64
	index int32
}

func (p *Process) block(call string, c Case, o *option.Set) error {
	return p.blockAny(call, []Case{c}, o)
}

func (p *Process) blockAny(call string, cases []Case, o *option.Set) error {
	limit := timeLimit{math.Inf(1), noCase}
	if o.Has(option.Timeout | option.Deadline) {
		var err error
		if limit.at, err = p.resolve("timeout", o.Has(option.Deadline), o.Time, o); err != nil {
			return err
		}
	}
	return p.waitFor(call, cases, limit, o)
}

func (p *Process) waitFor(call string, cases []Case, limit timeLimit, o *option.Set) error {
	own, err := p.begin(call, o)
	if err != nil {
		return err
	}
	t := p.tied()
	t.priority, t.timeout, t.onBehalf = p.priority, limit.index, !own
	if o.Has(option.Priority) {
		t.priority = o.Priority
	}

	tookEffect := p.try(cases)
	if err := p.world.failure(); err != nil {
		p.flags &^= hasOutcome
		return err
	}
	if tookEffect {
		p.become(due, p.rightNow())
		p.report(env.ActionHonor, "")
	} else {
		p.enter(cases, limit.at)
	}
	if !own {
		return nil
	}
	return p.yield()
}

func (p *Process) try(cases []Case) (tookEffect bool) {
	t := p.ties
	t.trying = true
	for i, c := range cases {
		if c != nil {
			if c.Try(Waiter{p, p.waitSerial, int32(i)}); !t.trying {
				return true
			}
		}
	}
	t.trying = false
	return false
}

func (p *Process) enter(cases []Case, timeout float64) {
	activity := waiting
	for _, c := range cases {
		if c != nil && c.Status() == Requesting {
			activity = requesting
		}
	}
	p.flags |= inLine
	p.become(activity, slot{time: timeout})
	if p.flags&observed != 0 {
		p.emit(env.ActionWait, describe(cases))
	}
	t := p.ties
	for i := 0; i < len(cases) && p.flags&inLine != 0; i++ {
		if c := cases[i]; c != nil {
			w := Waiter{p, p.waitSerial, int32(i)}
			t.entered = append(t.entered, enteredCase{c, w})
			c.Enter(w)
		}
	}
}

func describe(cases []Case) string {
	var parts []string
	for _, c := range cases {
		if c != nil {
			what, _ := c.Describe()
			parts = append(parts, what)
		}
	}
	return strings.Join(parts, " or ")
}
