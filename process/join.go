package process

import (
	"errors"
	"fmt"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/seal"
)

// Join waits until other has ended, and returns what its function returned.
// That is an [ErrUnfinished] if it gave up, and an [ErrCanceled] if it was
// canceled. It takes the options of [Await].
func Join(p, other *Process, opts ...Option) error {
	if err := checkJoin(p, other); err != nil {
		return err
	}
	return p.await("Join", other.End(), []*Process{other}, false, opts)
}

// JoinAll waits until all of others have ended, or one ends with an error.
// It takes the options of [Await].
func JoinAll(p *Process, others []*Process, opts ...Option) error {
	_, err := JoinFirst(p, len(others), others, opts...)
	return err
}

// JoinFirst waits until n of others have ended, or one ends with an error, and
// returns them in order of ending. The rest go on. It takes the options of [Await].
func JoinFirst(p *Process, n int, others []*Process, opts ...Option) ([]*Process, error) {
	ends := make([]event.Member, len(others))
	owners := make(map[event.Member]*Process, len(others))
	for i, other := range others {
		if err := checkJoin(p, other); err != nil {
			return nil, err
		}
		ends[i] = other.End()
		owners[ends[i]] = other
	}
	// Those that have ended already are heard in the order listed.
	slices.SortStableFunc(ends, func(a, b event.Member) int { return owners[a].endedBefore(owners[b]) })
	enough := event.AtLeast(p.Env(), n, ends...)
	event.Kernel(enough, seal.Key{}).Nest() // it may outlast this call
	if err := p.await("Join", enough, others, true, opts); err != nil {
		event.Kernel(enough, seal.Key{}).Discard() // in case the call never began
		return nil, err
	}
	fired, _ := enough.Result()
	var first []*Process
	for _, end := range fired[:min(n, len(fired))] {
		first = append(first, owners[end])
	}
	return first, nil
}

// endedBefore compares by time of ending, with live processes last.
func (p *Process) endedBefore(other *Process) int {
	switch {
	case p.Done() && (!other.Done() || p.times.since < other.times.since):
		return -1
	case other.Done() && (!p.Done() || other.times.since < p.times.since):
		return 1
	}
	return 0
}

func checkJoin(p, other *Process) error {
	switch other {
	case nil:
		return p.Env().Fail(errors.New("the process to join is nil"))
	case p:
		return p.Env().Fail(fmt.Errorf("%s cannot join itself", p))
	}
	return nil
}

// Fork starts a process for each of fns, with the default priority of parent.
// The children do not depend on it: join them, or cancel them.
func Fork(parent *Process, name string, fns ...Func) []*Process {
	children := make([]*Process, len(fns))
	for i, fn := range fns {
		children[i] = Start(parent.Env(), name, fn, DefaultPriority(parent.priority))
	}
	return children
}

// Task is a process whose function returns a value.
type Task[T any] struct {
	*Process
	value T
}

// StartTask is [Start] for a function that returns a value.
func StartTask[T any](sim *env.Env, name string, fn func(*Process) (T, error), opts ...Option) *Task[T] {
	t := new(Task[T])
	var body Func
	if fn != nil {
		body = func(p *Process) (err error) {
			t.value, err = fn(p)
			return err
		}
	}
	t.Process = Start(sim, name, body, opts...)
	return t
}

// Join has p wait for the task, as the function [Join] does, and returns its value.
func (t *Task[T]) Join(p *Process, opts ...Option) (value T, err error) {
	if err := Join(p, t.Process, opts...); err != nil {
		return value, err
	}
	return t.value, nil
}

// Value returns what the task's function last returned.
func (t *Task[T]) Value() T { return t.value }
