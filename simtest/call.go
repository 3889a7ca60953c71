package simtest

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"testing/synctest"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/process"
)

// Call has p wait while fn runs, and returns fn's error. fn is ordinary Go code on a
// goroutine of its own: it may sleep, use timers, deadlines and channels, and start
// goroutines, all in simulated time. It may touch the model only through [Do].
//
// fn's context ends when fn returns, or earlier if p is canceled, its wait is aborted, or
// the environment is closed. An aborted Call returns the reason, such as an
// *interrupt.Error, as soon as fn has returned or is blocked again.
// A panic in fn fails the run and the test.
func Call(p *process.Process, fn func(ctx context.Context) error) error {
	if p == nil {
		return errors.New("simtest.Call needs a process, not nil")
	}
	b, ok := bridgeOf(p.Env())
	switch {
	case !ok:
		return p.Env().Fail(fmt.Errorf("simtest.Call: %w", errNoBubble))
	case fn == nil:
		return p.Env().Fail(errors.New("simtest.Call needs a function, not nil"))
	}
	b.calls++
	c := &call{bridge: b, number: b.calls, process: p, returned: event.New[error](b.sim, "simtest.Call")}
	b.wakes = append(b.wakes, func() { c.begin(fn) })
	aborted := process.ErrCanceled // unless Await returns
	defer func() { c.leave(aborted) }()
	result, aborted := process.Await(p, c.returned)
	if aborted != nil {
		return aborted
	}
	return result
}

// call is one use of Call.
type call struct {
	*bridge
	number   uint64
	process  *process.Process
	returned *event.Event[error]
	cancel   context.CancelCauseFunc // nil until it has started
	left     bool                    // the process no longer waits
}

// callKey leads from a context to the number of its call.
type callKey struct{}

func (c *call) begin(fn func(context.Context) error) {
	if c.left {
		return
	}
	// The run must not end for lack of entries while fn may still wake up.
	if c.waiting++; c.waiting == 1 {
		c.keepAlive = c.sim.At(c.endOfTime(), c.failStuck)
	}
	ctx, cancel := context.WithCancelCause(context.WithValue(context.Background(), callKey{}, c.number))
	c.cancel = cancel
	c.goroutines.Add(1)
	go func() {
		defer c.goroutines.Add(-1)
		defer cancel(nil)
		returned := false
		defer func() {
			if !returned {
				c.crash(recover())
			}
		}()
		result := fn(ctx)
		returned = true
		c.ask(request{c.number, func() {
			if !c.left {
				_ = c.returned.Succeed(result) // it is pending
			}
		}})
	}()
}

// leave ends the wait. If it was aborted, fn gets to react before the process goes on.
func (c *call) leave(aborted error) {
	c.left = true
	if c.cancel == nil {
		return
	}
	if c.waiting--; c.waiting == 0 {
		c.keepAlive.Cancel()
	}
	if aborted != nil {
		c.cancel(aborted)
		synctest.Wait()
		c.cancelAbandoned()
	}
}

// crash reports what recover returned, or a Goexit if that was nil.
func (c *call) crash(recovered any) {
	cause := env.ErrGoexit
	if inner, ok := recovered.(error); ok {
		cause = fmt.Errorf("%w: %w", env.ErrPanic, inner)
	} else if recovered != nil {
		cause = fmt.Errorf("%w: %v", env.ErrPanic, recovered)
	}
	err := &env.Error{Time: c.sim.FromDuration(time.Since(c.start)), Process: c.process.Name(), Stack: string(debug.Stack()), Err: cause}
	c.submit(func() {
		c.crashes = append(c.crashes, err)
		c.requests = append(c.requests, request{c.number, func() { c.fail(err) }})
	})
}

func (b *bridge) failStuck() {
	b.fail(&env.Error{Time: b.sim.Now(), Err: fmt.Errorf(
		"%w: code in simtest.Call waits for ever; if it is meant to, give the run an end with RunUntil\n%v", env.ErrDeadlock, process.Stalled(b.sim))})
}
