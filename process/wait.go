package process

import (
	"errors"
	"math"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
)

// How a call tries its cases and gets in line. How it gets out is in ties.go.

// revocable is a case that gives back what it granted if its process has lost a
// claim for good before it could run. The call returns that loss instead, and
// a call that fails must leave its caller nothing.
type revocable interface {
	Revoke(p *Process)
}

// listed is a case that knows whether it stands in its line. One that a Select
// names twice must enter only once.
type listed interface {
	Listed(seal.Key) bool
}

func isListed(c Case) bool {
	l, ok := c.(listed)
	return ok && l.Listed(seal.Key{})
}

func (p *Process) waitFor(call string, cases []Case, o *option.Set) error {
	own, err := p.beginWait(call, cases, o)
	if err != nil || !own {
		return err
	}
	p.depart(p.world.queue.Next()).Wait()
	if err := p.wake(); err != nil || !p.overtaken() || p.chosen == noCase {
		return err
	}
	if c, ok := cases[p.chosen].(revocable); ok {
		c.Revoke(p)
		return p.takeOverdue()
	}
	return nil
}

func (p *Process) beginWait(call string, cases []Case, o *option.Set) (own bool, err error) {
	timeout, timeoutCase, err := p.timeoutOf(cases, o)
	if err != nil {
		return false, err
	}
	if own, err = p.begin(call, o); err != nil {
		return false, err
	}
	t := p.tied()
	t.priority, t.timeout, t.onBehalf = p.priority, timeoutCase, !own
	if o.Has(option.Priority) {
		t.priority = o.Priority
	}
	if own {
		p.chosen = noCase
	}

	tookEffect := p.try(cases)
	if err := p.world.failure(); err != nil {
		p.flags &^= hasOutcome
		return false, err
	}
	if tookEffect {
		p.become(due, p.rightNow())
		p.report(env.ActionHonor, "")
	} else {
		p.enter(cases, timeout)
	}
	return own, nil
}

// timeoutOf returns the entry that ends the wait, and the After that it stands for.
func (p *Process) timeoutOf(cases []Case, o *option.Set) (timeout slot, index int32, err error) {
	timeout, index = slot{math.Inf(1), modelPriority(o.TimeoutPriority), o.Has(option.UrgentTimeout)}, noCase
	if o.Has(option.Timeout | option.Deadline) {
		timeout.time, err = p.resolve("timeout", o.Has(option.Deadline), o.Time, o)
		return timeout, index, err
	}
	if o.Has(option.TimeoutOrder | option.UrgentTimeout) {
		return timeout, index, p.world.sim.Fail(errors.New("process.TimeoutOrder needs a process.Timeout or process.Deadline to order"))
	}
	for i, c := range cases {
		if d, ok := c.(after); ok {
			at, err := p.resolve("timeout", false, float64(d), o)
			if err != nil {
				return timeout, index, err
			}
			if at < timeout.time {
				timeout.time, index = at, int32(i)
			}
		}
	}
	return timeout, index, nil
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

func (p *Process) enter(cases []Case, timeout slot) {
	activity := waiting
	for _, c := range cases {
		if c != nil && c.Status() == Requesting {
			activity = requesting
		}
	}
	p.flags |= inLine
	p.become(activity, timeout)
	if p.flags&observed != 0 {
		p.emit(env.ActionWait, describe(cases))
	}
	for i := 0; i < len(cases) && p.flags&inLine != 0; i++ {
		if c := cases[i]; c != nil && (i == 0 || !isListed(c)) {
			p.enterCase(c, int32(i))
		}
	}
}

func (p *Process) enterCase(c Case, index int32) {
	w := Waiter{p, p.waitSerial, index}
	p.ties.entered = append(p.ties.entered, enteredCase{c, w})
	c.Enter(w)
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
