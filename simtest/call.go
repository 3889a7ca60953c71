package simtest

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime/debug"
	"testing/synctest"
	"time"

	"github.com/batonsim/baton/env"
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
	c := &call{bridge: b, number: b.calls, fn: fn}
	aborted := process.ErrCanceled // unless Block returns
	defer func() { c.leave(aborted) }()
	if aborted = process.Block(p, c); aborted != nil {
		return aborted
	}
	return c.result
}

// call is one use of Call, and the [process.Case] that its process waits for.
type call struct {
	*bridge
	number   uint64
	fn       func(context.Context) error
	waiter   process.Waiter
	ctx      context.Context
	cancel   context.CancelCauseFunc // nil until it has begun
	left     bool                    // the process no longer waits
	returned bool
	result   error
}

// callKey leads from a context to the number of its call.
type callKey struct{}

func (*call) Try(process.Waiter)     {}
func (*call) Leave(process.Waiter)   {}
func (*call) Status() process.Status { return process.Waiting }

func (*call) Describe() (string, iter.Seq[*process.Process]) { return "simtest.Call", nil }

func (c *call) Enter(w process.Waiter) {
	c.waiter = w
	c.wakes = append(c.wakes, c.begin)
}

func (c *call) Recheck(w process.Waiter) {
	if c.returned {
		w.Honor()
	}
}

func (c *call) begin() {
	if c.left {
		return
	}
	// The run must not end for lack of entries while fn may still wake up.
	if c.waiting++; c.waiting == 1 {
		c.keepAlive = c.sim.At(c.endOfTime(), c.failStuck)
	}
	c.ctx, c.cancel = context.WithCancelCause(context.WithValue(context.Background(), callKey{}, &c.number))
	c.unreturned.Add(1)
	select {
	case c.idle <- c:
	default:
		go c.serveCalls(c)
	}
}

// serveCalls keeps its goroutine for further calls, since growing a stack costs more than a short call.
func (b *bridge) serveCalls(c *call) {
	for more := true; more; c, more = <-b.idle {
		c.run()
	}
}

func (c *call) run() {
	defer c.unreturned.Add(-1)
	defer c.cancel(nil)
	returned := false
	defer func() {
		if !returned {
			c.crash(recover())
		}
	}()
	result := c.fn(c.ctx)
	returned = true
	c.ask(request{c.number, func() {
		c.returned, c.result = true, result
		c.Recheck(c.waiter)
	}})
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
	err := &env.Error{Time: c.sim.FromDuration(time.Since(c.start)), Process: c.waiter.Process().Name(), Stack: string(debug.Stack()), Err: cause}
	c.submit(func() {
		c.crashes = append(c.crashes, err)
		c.requests = append(c.requests, request{c.number, func() { c.fail(err) }})
	})
}

func (b *bridge) failStuck() {
	b.fail(&env.Error{Time: b.sim.Now(), Err: fmt.Errorf(
		"%w: code in simtest.Call waits for ever; if it is meant to, give the run an end with RunUntil\n%v", env.ErrDeadlock, process.Stalled(b.sim))})
}
