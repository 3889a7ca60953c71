package env

import (
	"errors"
	"fmt"
	"math"

	"github.com/batonsim/baton/internal/cache"
	"github.com/batonsim/baton/internal/nan"
	"github.com/batonsim/baton/internal/queue"
)

// Timer is a callback that is due at some time. It needs no goroutine, and so
// cannot block.
type Timer struct {
	entry queue.Entry
	sim   *Env
	fn    func()
}

// After has fn called after the duration d.
func (e *Env) After(d float64, fn func()) *Timer {
	t := e.newTimer(fn)
	_ = t.Reset(d) // reported by the run
	return t
}

// At has fn called at the time at.
func (e *Env) At(at float64, fn func()) *Timer {
	t := e.newTimer(fn)
	if at, err := e.notPast("callback", at, false); err == nil {
		e.call(&t.entry, at, 0, false)
	}
	return t
}

func (e *Env) newTimer(fn func()) *Timer {
	if fn == nil {
		_ = e.Fail(errors.New("a callback needs a function, not nil"))
	}
	t := &Timer{sim: e, fn: fn}
	t.entry.Owner = (*timerOwner)(t)
	return t
}

// Reset makes the callback due after d, whether it is pending, has run or was
// canceled.
func (t *Timer) Reset(d float64) error {
	at, err := t.sim.timeAfter("callback delay", d, false)
	if err != nil {
		return err
	}
	t.sim.revoke(&t.entry)
	t.sim.call(&t.entry, at, 0, false)
	return nil
}

// Cancel withdraws the callback, and reports whether it was pending.
func (t *Timer) Cancel() bool { return t.sim.revoke(&t.entry) }

// timerOwner keeps the scheduler's methods out of Timer's own.
type timerOwner Timer

func (t *timerOwner) Fire() { t.fn() }

func (t *timerOwner) Warm() uint64 { return cache.WarmFunc(t.fn) }

func (t *timerOwner) String() string { return "callback" }

// call queues the entry of a callback, unless its time never comes.
func (e *Env) call(entry *queue.Entry, at float64, priority int, urgent bool) {
	if at <= math.MaxFloat64 {
		entry.Callback = true
		e.queue.Add(entry, at, priority, urgent)
		e.noteCallback(ActionSchedule, entry)
	}
}

func (e *Env) revoke(entry *queue.Entry) bool {
	if !entry.Queued() {
		return false
	}
	e.noteCallback(ActionUnschedule, entry)
	e.queue.Remove(entry)
	return true
}

const capAdvice = "bound the distribution, or pass process.CapNow() to the call or env.CapNow() to env.New"

// timeAfter turns a duration into a time, or fails the run.
func (e *Env) timeAfter(what string, d float64, capNow bool) (float64, error) {
	switch {
	case e.closed:
		return 0, e.Fail(ErrClosed)
	case d >= 0:
		return e.Now() + d, nil
	case math.IsNaN(d):
		return 0, e.failNaN(what+" of", d)
	case capNow || e.capNow:
		return e.Now(), nil
	}
	return 0, e.Fail(fmt.Errorf("%s of %v: a duration cannot be negative; %s", what, d, capAdvice))
}

// notPast checks a time, or fails the run.
func (e *Env) notPast(what string, t float64, capNow bool) (float64, error) {
	switch {
	case e.closed:
		return 0, e.Fail(ErrClosed)
	case t > e.Now():
		return t, nil
	case math.IsNaN(t):
		return 0, e.failNaN(what+" at", t)
	case t == e.Now() || capNow || e.capNow:
		return e.Now(), nil
	}
	return 0, e.Fail(fmt.Errorf("%s at %v: that time is in the past; %s", what, t, capAdvice))
}

func (e *Env) failNaN(what string, x float64) error {
	reason := nan.Explain(x)
	if reason == "" {
		reason = "it must be a number"
	}
	return e.Fail(fmt.Errorf("%s NaN: %s", what, reason))
}
