package env

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/batonsim/baton/internal/engine"
)

// Run runs until nothing is left, [Env.Stop] is called, the model fails or ctx
// ends. In the last case a few more entries may run; it returns an error that
// wraps ctx's, and a later call goes on where this one stopped. Go cannot stop
// a process that never makes a blocking call, so Run waits for such a one
// whatever ctx does.
func (e *Env) Run(ctx context.Context) error { return e.RunUntil(ctx, math.Inf(1)) }

// RunUntil is like [Env.Run], but runs only what is due before t, and then
// leaves the clock at t.
func (e *Env) RunUntil(ctx context.Context, t float64) error {
	return e.perform(&run{ctx: ctx, until: t})
}

// Step runs the next entry, and the standby processes that follow it. It
// reports false if there was none. It neither paces nor waits for input.
func (e *Env) Step(ctx context.Context) (bool, error) {
	r := run{ctx: ctx, until: math.Inf(1), single: true}
	err := e.perform(&r)
	return r.progressed, err
}

// Stop makes the run return nil as soon as the running process yields, or the
// next run if there is none. The clock stays where it is, and the run can be
// continued. Any goroutine may call it.
func (e *Env) Stop() {
	e.stopping.Store(true)
	e.alert()
}

// Stopped reports whether the last run ended because of [Env.Stop].
func (e *Env) Stopped() bool { return e.stopped }

// Close unwinds the live processes in the order in which they were activated,
// runs their deferred functions, and returns when their goroutines are gone.
// Statistics can still be read. It returns what no run has reported: a panic
// in a deferred function, a model error, or posted work that never ran.
// Closing again does nothing; closing during a run returns [ErrRunning].
func (e *Env) Close() error {
	if err := e.enter(); err != nil {
		return err
	}
	defer e.leave()
	if e.closed {
		return nil
	}
	var earlier error
	if !e.reported {
		earlier = e.failure
	}
	e.closed, e.failure, e.observers = true, nil, nil
	unserved := e.inbox.close()
	if e.processes != nil && !e.processes.CloseAtOnce() {
		e.drive(func() {
			for done := false; !done; { // a panic in a hook of the model's ends only one attempt
				e.drive(func() {
					e.processes.Close()
					done = true
				})
			}
		})
	}
	return errors.Join(earlier, e.failure, unserved)
}

// run is the state of one call of Run, RunUntil or Step.
type run struct {
	ctx        context.Context
	until      float64
	openEnded  bool // until is only a pause in a run that ends when nothing is left
	single     bool
	progressed bool
	paused     bool // it got to until with something left to do
}

func (e *Env) perform(r *run) error {
	if r.ctx == nil {
		return errors.New("baton: a run needs a context, not nil")
	}
	if err := e.enter(); err != nil {
		return err
	}
	defer e.leave()
	if e.closed {
		return ErrClosed
	}
	if math.IsNaN(r.until) || r.until < e.Now() {
		return e.locate(fmt.Errorf("run until %v: the time must be a number and not in the past", r.until))
	}
	defer context.AfterFunc(r.ctx, e.alert)()

	var err error
	e.stopped = false
	e.pacer.restart()
	e.drive(func() { err = e.schedule(r) })
	e.queue.StopDirect()
	if e.failure != nil {
		e.reported = true
		return e.failure
	}
	return err
}

// enter claims the Env for a run or Close. It waits only for a Read.
func (e *Env) enter() error {
	if e.turn == nil {
		return errors.New("baton: an environment must be made with env.New")
	}
	if e.busy.Swap(true) {
		return ErrRunning
	}
	e.turn <- struct{}{}
	return nil
}

func (e *Env) leave() {
	<-e.turn
	e.busy.Store(false)
}

// drive runs fn on the root goroutine, where a panic or Goexit fails the run.
func (e *Env) drive(fn func()) {
	e.guard(fn, func(err *Error) { _ = e.record(err) })
}

func (e *Env) guard(fn func(), crashed func(*Error)) {
	was := e.driving
	e.driving = true
	engine.Drive(func() {
		returned := false
		defer func() {
			if !returned {
				crashed(e.crash(recover()))
			}
		}()
		fn()
		returned = true
	})
	e.driving = was
}

// alert has the scheduler look up from its work. Any goroutine may call it.
func (e *Env) alert() {
	e.alerted.Store(true)
	e.queue.StopDirect()
	select {
	case e.wake <- struct{}{}:
	default:
	}
}
