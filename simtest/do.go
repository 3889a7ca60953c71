package simtest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"testing/synctest"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
)

// Do starts a process named "do" that runs fn, waits until it has ended, and returns its
// error. It is for ordinary code, on any goroutine of the bubble, and not for a process.
//
// If ctx ends first, the process is canceled and gives back what it holds, and then Do
// returns ctx's error. If the environment is closed first, it returns [env.ErrClosed].
func Do(ctx context.Context, sim *env.Env, fn process.Func) error { return do(ctx, sim, "do", fn) }

// job is one use of Do. Apart from done, its fields are the model's until done is closed.
type job struct {
	ctx     context.Context
	number  uint64
	process *process.Process // nil until it is started
	ended   bool             // fn has returned, or the job was canceled
	result  error
	done    chan struct{}
	told    bool // done is closed
}

func do(ctx context.Context, sim *env.Env, name string, fn process.Func) error {
	b, ok := bridgeOf(sim)
	switch {
	case ctx == nil || fn == nil:
		return errors.New("simtest.Do needs a context and a function, not nil")
	case !ok:
		return fmt.Errorf("simtest.Do: %w", errNoBubble)
	case ctx.Err() != nil:
		return ctx.Err()
	}
	j := &job{ctx: ctx, done: make(chan struct{})}
	var origin uint64
	if number, ok := ctx.Value(callKey{}).(*uint64); ok {
		origin = *number
	}
	b.ask(request{origin, func() { b.startJob(j, name, fn) }})
	for ended := ctx.Done(); ; ended = nil {
		select {
		case <-j.done:
			return j.result
		case <-b.halted:
			return b.haltCause
		case <-ended:
			b.submit(func() { b.abandoned = append(b.abandoned, j) })
		}
	}
}

func (b *bridge) startJob(j *job, name string, fn process.Func) {
	if j.ended {
		return
	}
	if b.live == nil {
		b.live = map[*process.Process]*job{}
		process.OnEnd(b.sim, b.finishJob)
	}
	b.jobs++
	j.number = b.jobs
	j.process = process.Start(b.sim, name, func(p *process.Process) error {
		err := fn(p)
		if j.end(err); err != nil {
			p.End().OnDelivery(func(struct{}, error) {}) // or the run would fail with it
		}
		return err
	})
	b.live[j.process] = j
}

// finishJob is told of the end of every process, which costs less than an event for each job.
func (b *bridge) finishJob(life process.Life) {
	if j := b.live[life.Process]; j != nil {
		delete(b.live, life.Process)
		j.end(life.Err) // if the model canceled it
		b.wakes = append(b.wakes, j.tell)
	}
}

// end keeps the first result.
func (j *job) end(result error) {
	if !j.ended {
		j.ended, j.result = true, result
	}
}

func (j *job) tell() {
	if !j.told {
		j.told = true
		close(j.done)
	}
}

// cancelAbandoned cancels the processes whose contexts have ended, oldest first, and reports
// whether there were any. It can be entered again, through a process that is in a Call.
func (b *bridge) cancelAbandoned() (some bool) {
	for ; ; some = true {
		b.mu.Lock()
		abandoned := b.abandoned
		b.abandoned = nil
		b.mu.Unlock()
		slices.SortFunc(abandoned, func(x, y *job) int { return cmp.Compare(x.number, y.number) })
		if b.canceling = append(b.canceling, abandoned...); len(b.canceling) == 0 {
			return some
		}
		j := b.canceling[0]
		b.canceling = b.canceling[1:]
		j.end(j.ctx.Err())
		if j.process != nil {
			b.Stirred()
			_ = j.process.Cancel() // a failure is the run's
		}
		// A process that is itself canceling the caller ends later, and tells then.
		if j.process == nil || j.process.Done() {
			j.tell()
			synctest.Wait()
		}
	}
}
