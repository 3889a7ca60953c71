package process

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/seal"
)

// End returns the event that is triggered when the process ends, with the
// error that [Join] returns. Each activation from data has its own.
func (p *Process) End() *event.Event[struct{}] {
	d := p.ensureDetails()
	if d.end == nil {
		d.end = event.New[struct{}](p.Env(), "end of "+p.Name())
		event.Kernel(d.end, seal.Key{}).Automate(p.Done(), p.forJoiners(d.result))
	}
	return d.end
}

// Life is the record of a process that has ended.
type Life struct {
	Process    *Process
	Start, End float64
	Activity   float64 // time spent in holds
	Err        error   // nil if it finished; else what it returned, or ErrCanceled
}

// OnEnd has fn called whenever a process ends, generators apart.
func OnEnd(sim *env.Env, fn func(Life)) {
	if fn == nil {
		_ = sim.Fail(errors.New("OnEnd needs a function, not nil"))
		return
	}
	t := tableOf(sim)
	t.onEnd = append(t.onEnd, fn)
}

// errWasCanceled is the result of a canceled process. It is not ErrCanceled
// itself, which a process may well return after joining one.
var errWasCanceled = fmt.Errorf("%w", ErrCanceled)

type endKind uint8

const (
	finished endKind = iota
	unfinished
	failed
	canceled

	endKinds = 4
)

func classify(result error) endKind {
	switch {
	case result == nil:
		return finished
	case result == errWasCanceled: //nolint:errorlint // identity is the point
		return canceled
	case errors.Is(result, ErrTimeout), errors.Is(result, ErrRejected):
		return unfinished
	}
	return failed
}

func (p *Process) forJoiners(result error) error {
	switch classify(result) {
	case unfinished:
		return fmt.Errorf("%s ended %w: %w", p, ErrUnfinished, result)
	case canceled:
		return fmt.Errorf("%s was %w", p, result)
	}
	return result
}

// finish makes p data, once nothing is left of its function.
func (p *Process) finish(result error) {
	t, a := p.table, p.live
	a.ending, p.careful = true, true
	p.endForGood()
	for len(a.holdings) != 0 {
		h := a.holdings[0]
		a.detach(0)
		h.Relinquish()
	}
	if log := env.Kernel(t.sim, seal.Key{}).History(); log != nil {
		p.logEnd(log, result)
	}
	started := a.started
	if a.goroutine == nil {
		started = p.Now()
	}
	var restart func()
	if a.pending != nil {
		restart = a.pending.restart
	}
	p.times.activityOffset = p.Activity()
	t.remove(p)
	if result != nil {
		p.ensureDetails().result = result
	}
	if t.closing {
		return
	}

	how := classify(result)
	if p.family.generator == nil {
		t.totals.ended[how]++
	}
	if t.observed || p.details != nil {
		p.announceEnd(how, result)
	}
	if p.family.generator == nil {
		for _, fn := range t.onEnd {
			fn(Life{p, started, p.Now(), p.times.activityOffset, result})
		}
	}
	if restart != nil && p.status == Data {
		restart()
	}
}

// announceEnd makes the event only if it matters, so that the end of an
// ordinary process costs no entry.
func (p *Process) announceEnd(how endKind, result error) {
	if how == canceled {
		p.trace(env.ActionCancel, "")
	} else {
		p.traceEnd(result)
	}
	var unheard *env.Error
	if how == failed {
		unheard = &env.Error{Time: p.Now(), Process: p.Name(), Err: fmt.Errorf("ended with an error that nobody was waiting for: %w", result)}
		p.End()
	}
	if p.details != nil && p.details.end != nil {
		event.Kernel(p.details.end, seal.Key{}).Trigger(p.forJoiners(result), unheard)
	}
}
