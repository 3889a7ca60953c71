package process

import (
	"errors"
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
)

type enteredCase struct {
	Case
	waiter Waiter
}

// wait is a blocking call that ends when one of cases takes effect.
func (p *Process) wait(name string, o *option.Set, cases ...Case) (chosen int, err error) {
	timeout, timeoutCase, err := p.timeoutOf(cases, o)
	if err != nil {
		return noCase, err
	}
	own, err := p.begin(name, o)
	if err != nil {
		return noCase, err
	}
	if p.table.observed {
		p.checkCasesForTrace(cases)
		p.table.env.BeginCall(name)
		defer p.table.env.EndCall()
	}
	c := &p.live.call
	c.priority, c.timeoutCase, c.onBehalf = o.PriorityOr(p.priority), timeoutCase, !own
	if own {
		c.result.chosen = noCase
	}

	tookEffect := p.try(cases)
	if err := p.table.failure(); err != nil {
		c.result.err = nil
		return int(c.result.chosen), err
	}
	if tookEffect {
		p.become(due, p.rightNow())
		p.trace(env.ActionHonor, "")
	} else {
		p.enter(cases, timeout)
	}
	if !own {
		return noCase, nil
	}

	err = p.suspend()
	chosen = int(c.result.chosen)
	if err == nil && chosen != noCase && p.hasDeferredErr() {
		if grant, ok := cases[chosen].(revocable); ok {
			grant.Revoke(p)
			err = p.takeDeferredErr()
		}
	}
	return chosen, err
}

// timeoutOf returns the entry that ends the wait, and the After that it stands for.
func (p *Process) timeoutOf(cases []Case, o *option.Set) (timeout slot, index int32, err error) {
	timeout, index = slot{math.Inf(1), modelPriority(o.TimeoutPriority), o.Has(option.UrgentTimeout)}, noCase
	if o.Has(option.Timeout | option.Deadline) {
		timeout.time, err = p.resolve("timeout", o.Has(option.Deadline), o.Time, o)
		return timeout, index, err
	}
	if o.Has(option.TimeoutOrder | option.UrgentTimeout) {
		return timeout, index, p.table.sim.Fail(errors.New("process.TimeoutOrder needs a process.Timeout or process.Deadline to order"))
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
	c := &p.live.call
	c.phase = trying
	for i, one := range cases {
		if one != nil {
			if one.Try(Waiter{p, p.waitSerial, int32(i)}); c.phase != trying {
				return true
			}
		}
	}
	c.phase = outOfLine
	return false
}

func (p *Process) enter(cases []Case, timeout slot) {
	c, activity := &p.live.call, waiting
	for _, one := range cases {
		if one != nil && one.Status() == Requesting {
			activity = requesting
		}
	}
	c.phase = inLine
	p.become(activity, timeout)
	p.traceWait(cases)
	for i := 0; i < len(cases) && c.phase == inLine; i++ { // entering can end it, as by a rejection
		if one := cases[i]; one != nil && (i == 0 || !isListed(one)) {
			w := Waiter{p, p.waitSerial, int32(i)}
			c.entered = append(c.entered, enteredCase{one, w})
			one.Enter(w)
		}
	}
}

func isListed(c Case) bool {
	l, ok := c.(listed)
	return ok && l.Listed(seal.Key{})
}

// closeWait takes the power from the call's Waiters, so that no second case can take effect.
func (p *Process) closeWait() {
	p.live.call.phase = outOfLine
	p.waitSerial++
}

func (c *call) leaveLines() {
	entered := c.entered
	c.entered = entered[:0]
	for i, one := range entered {
		entered[i] = enteredCase{}
		one.Leave(one.waiter)
	}
}

// cases yields those in whose lines the call stands.
func (c *call) cases(yield func(enteredCase) bool) {
	for i := 0; c.phase == inLine && i < len(c.entered); i++ {
		if !yield(c.entered[i]) {
			return
		}
	}
}

// inAnyLine counts the lines of victims too.
func (a *activation) inAnyLine() bool { return a.call.phase == inLine || a.evicted() }

// recheckLines has every line that the process stands in look at it again.
func (a *activation) recheckLines() {
	for _, e := range a.evictions() {
		e.Recheck()
	}
	for c := range a.call.cases {
		c.Recheck(c.waiter)
	}
}
