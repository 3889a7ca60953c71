package state

import (
	"errors"
	"iter"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/pool"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/stats"
)

// waiters is the part of a state that does not depend on the type of its value.
type waiters struct {
	sim        *env.Env
	name       string
	watches    line.Line[*watch]
	position   int          // where appendLines last put it
	predicates int          // how many of the watches have one
	length     *stats.Level // nil without statistics
	wait       *stats.Tally
	spare      pool.Pool[watch]
}

// block waits for c. pending says that the wait, made on another's behalf, goes on.
func (l *waiters) block(p *process.Process, c Condition, opts []process.Option) (pending bool, err error) {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(l.sim, l.name, &o, "Wait", option.Waiting, opts); err != nil {
		return false, err
	}
	w := l.spare.Get()
	w.condition = c
	_, err = k.Block("Wait", &o, w)
	if !w.inLine {
		l.spare.Put(w)
	}
	return w.inLine, err
}

func (l *waiters) examine(limit int) {
	for w := range l.watches.Ready {
		if limit == 0 {
			return
		}
		if w.attempt() {
			limit--
		}
	}
}

func (l *waiters) record(action env.Action) env.Record {
	return env.Record{Kind: env.KindState, Action: action, Object: l.name, Queued: float64(l.watches.Len())}
}

// counting is false during Close too, whose doings are none of the model's.
func (l *waiters) counting() bool { return l.length != nil && !env.Kernel(l.sim, seal.Key{}).Closed() }

func (l *waiters) note(action env.Action, w *watch) {
	if l.counting() {
		l.length.Set(float64(l.watches.Len()))
	}
	if l.sim.Observed() {
		r := l.record(action)
		r.Process, r.Priority, r.Amount, r.Detail = w.waiter.Process().Name(), w.waiter.Priority(), 1, w.condition.String()
		l.sim.Emit(r)
	}
}

// watch is the process.Case of waiting for a condition. It stands in the line
// of every state that the condition looks at.
type watch struct {
	condition  Condition
	lines      []*waiters
	places     []line.Place[*watch] // one for each line
	waiter     process.Waiter
	since      float64
	inLine     bool
	predicates int // 1 if the condition has any, else 0
}

func (w *watch) attempt() bool {
	if !w.waiter.Ready() || !w.condition.Holds() {
		return false
	}
	for _, l := range w.lines {
		if l.wait != nil {
			l.wait.Add(l.sim.Now() - w.since)
		}
	}
	w.waiter.Honor()
	return true
}

func (w *watch) Try(waiter process.Waiter) {
	p := waiter.Process()
	if w.inLine {
		waiter.Fail(p.Env().Fail(errors.New("a state case is in use by another call; make one for each")))
		return
	}
	w.lines = appendLinesOf(w.condition, w.lines[:0])
	for _, l := range w.lines {
		if l == nil {
			waiter.Fail(p.Env().Fail(errNilCondition))
			return
		}
		if err := process.Kernel(p, seal.Key{}).Check(l.sim, l.name); err != nil {
			waiter.Fail(err)
			return
		}
	}
	w.waiter, w.since = waiter, p.Now()
	w.attempt()
}

func (w *watch) Listed(seal.Key) bool { return w.inLine }

func (w *watch) Enter(waiter process.Waiter) {
	w.waiter, w.inLine, w.predicates = waiter, true, 0
	if w.condition.hasPredicate() {
		w.predicates = 1
	}
	w.places = slices.Grow(w.places[:0], len(w.lines))[:len(w.lines)]
	for i, l := range w.lines {
		l.predicates += w.predicates
		w.places[i] = line.Place[*watch]{}
		w.places[i].Init(&l.watches, w)
		w.places[i].Enter(waiter)
	}
}

func (w *watch) Leave(waiter process.Waiter) {
	w.inLine = false
	for i, l := range w.lines {
		l.predicates -= w.predicates
		w.places[i].Leave(waiter)
	}
}

func (w *watch) Recheck(waiter process.Waiter) {
	for i := range w.places {
		w.places[i].Recheck(waiter)
	}
	w.attempt()
}

func (w *watch) Status() process.Status { return process.Waiting }

func (w *watch) Describe() (string, iter.Seq[*process.Process]) {
	if w.condition == nil {
		return "a nil condition", nil
	}
	return w.condition.String(), nil
}
