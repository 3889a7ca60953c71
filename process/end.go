package process

import (
	"errors"
	"fmt"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/seal"
)

// End returns the event that is triggered when the process ends, with the
// error that [Join] returns. Each activation from data has its own.
func (p *Process) End() *event.Event[struct{}] {
	r := p.extras()
	if r.end == nil {
		r.end = event.New[struct{}](p.Env(), "end of "+p.Name())
		core := event.Kernel(r.end, seal.Key{})
		core.Automate()
		if p.Done() {
			core.Backdate(p.forJoiners(r.outcome))
		}
	}
	return r.end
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
	w := worldOf(sim)
	w.onEnd = append(w.onEnd, fn)
}

// Totals counts processes, generators apart, by how they have ended since
// statistics were last reset.
type Totals struct {
	Live       int   // not ended yet
	Finished   int64 // returned nil
	Unfinished int64 // returned a timeout or a rejection
	Failed     int64 // returned another error
	Canceled   int64
}

// TotalsOf returns the totals of sim.
func TotalsOf(sim *env.Env) Totals {
	w := worldOf(sim)
	return Totals{
		Live:     len(w.live) - w.generators + w.liveAtClose,
		Finished: w.ended[finished], Unfinished: w.ended[unfinished], Failed: w.ended[broken], Canceled: w.ended[canceled],
	}
}

// errWasCanceled is the result of a canceled process. It is not ErrCanceled
// itself, which a process may well return after joining one.
var errWasCanceled = fmt.Errorf("%w", ErrCanceled)

type ending uint8

const (
	finished ending = iota
	unfinished
	broken
	canceled

	endings = 4
)

func classify(result error) ending {
	switch {
	case result == nil:
		return finished
	case result == errWasCanceled: //nolint:errorlint // identity is the point
		return canceled
	case errors.Is(result, ErrTimeout), errors.Is(result, ErrRejected):
		return unfinished
	}
	return broken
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
	w := p.world
	p.flags |= unwinding
	if p.flags&(evicted|inLine) != 0 {
		p.withdraw()
	}
	if t := p.ties; t != nil {
		for len(t.holdings) != 0 {
			h := t.holdings[0]
			t.holdings = slices.Delete(t.holdings, 0, 1)
			h.Relinquish()
		}
		t.trying, p.ties = false, nil
		w.spareTies.Put(t)
	}
	if p.runner == nil {
		p.started = p.Now()
	}
	p.activityOffset = p.Activity()
	p.expel()
	if result == nil && p.rare == nil && p.flags&observed == 0 && len(w.onEnd) == 0 {
		w.count(p, finished)
	} else {
		p.announceEnd(result)
	}
}

// expel is the part of ending that runs none of the model's code.
func (p *Process) expel() {
	w := p.world
	if p.entry.Queued() {
		w.queue.Remove(&p.entry)
	}
	if p.runner != nil {
		p.runner.process, p.runner = nil, nil
	}
	if w.current == p {
		w.current = nil
	}
	p.activity = idle
	p.flags &= observed | failed
	p.setStatus(Data)
	w.delist(p)
}

func (p *Process) announceEnd(result error) {
	w, how := p.world, classify(result)
	var successor func()
	if result != nil || p.rare != nil {
		r := p.extras()
		successor = r.successor
		*r = rare{outcome: result, end: r.end, mode: r.mode}
	}
	if w.closing {
		return
	}
	w.count(p, how)
	p.reportEnd(how, result)
	p.triggerEnd(how, result)
	if p.family.generator == nil {
		for _, fn := range w.onEnd {
			fn(Life{p, p.started, p.Now(), p.activityOffset, result})
		}
	}
	if successor != nil && p.status == Data {
		successor()
	}
}

func (p *Process) reportEnd(how ending, result error) {
	switch {
	case p.flags&observed == 0:
	case how == canceled:
		p.emit(env.ActionCancel, "")
	case how == finished:
		p.emit(env.ActionEnd, "")
	default:
		p.emit(env.ActionEnd, result.Error())
	}
}

// triggerEnd makes the event only if it matters, so that the end of an
// ordinary process costs no entry.
func (p *Process) triggerEnd(how ending, result error) {
	var unheard *env.Error
	if how == broken {
		unheard = &env.Error{Time: p.Now(), Process: p.Name(), Err: fmt.Errorf("ended with an error that nobody was waiting for: %w", result)}
		p.End()
	}
	if p.rare != nil && p.rare.end != nil {
		event.Kernel(p.rare.end, seal.Key{}).Trigger(p.forJoiners(result), unheard)
	}
}

func (w *world) count(p *Process, how ending) {
	if p.family.generator == nil {
		w.ended[how]++
	}
}
