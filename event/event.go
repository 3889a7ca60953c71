package event

import (
	"context"
	"errors"
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/seal"
)

// ErrNotDelivered is what [RunUntil] returns if the run ends without the event.
var ErrNotDelivered = errors.New("the run ended before the event was delivered")

// Event is something that happens once, with a value of type T or an error.
type Event[T any] struct {
	core  core
	value T
}

// New makes a pending event. The name is for traces and errors.
func New[T any](sim *env.Env, name string) *Event[T] {
	e := &Event[T]{core: core{sim: sim, name: name}}
	e.core.entry.Owner = &e.core
	return e
}

// Timeout makes an event that succeeds with value after the duration d.
func Timeout[T any](sim *env.Env, d float64, value T) *Event[T] {
	e := New[T](sim, "timeout")
	e.value, e.core.automatic = value, true
	kernel := env.Kernel(sim, seal.Key{})
	if at, err := kernel.TimeAfter("timeout", d, false); err == nil {
		kernel.Call(&e.core.entry, at, 0, false)
	}
	return e
}

// Name returns the name that the event was made with.
func (e *Event[T]) Name() string { return e.core.name }

// String returns the name.
func (e *Event[T]) String() string { return e.core.name }

// Triggered reports whether the event has its value or error.
func (e *Event[T]) Triggered() bool { return e.core.stage >= triggered }

// Delivered reports whether the event has reached those who waited for it.
func (e *Event[T]) Delivered() bool { return e.core.Delivered() }

// Result returns the value or error of a triggered event, and zeros before.
func (e *Event[T]) Result() (value T, err error) {
	if e.Triggered() {
		value = e.value
	}
	return value, e.core.err
}

// Succeed triggers the event with a value. Settling it twice is a model error.
func (e *Event[T]) Succeed(value T) error {
	if err := e.core.checkOpen(); err != nil {
		return err
	}
	e.value = value
	e.core.Trigger(nil, nil)
	return nil
}

// Fail triggers the event with an error, which its waiters get.
func (e *Event[T]) Fail(cause error) error {
	if cause == nil {
		return e.core.sim.Fail(fmt.Errorf("event %s cannot fail with a nil error; call Succeed", e.core.name))
	}
	if err := e.core.checkOpen(); err != nil {
		return err
	}
	unheard := fmt.Errorf("event %s failed and nobody was waiting for it: %w", e.core.name, cause)
	e.core.Trigger(cause, env.Kernel(e.core.sim, seal.Key{}).Locate(unheard))
	return nil
}

// OnDelivery has fn called with the result when the event is delivered, or by
// an entry for now if it has been. That counts as waiting for it. The function
// returned withdraws fn.
func (e *Event[T]) OnDelivery(fn func(T, error)) (cancel func()) {
	if fn == nil {
		_ = e.core.sim.Fail(fmt.Errorf("a callback on event %s needs a function, not nil", e.core.name))
		return func() {}
	}
	call := func() { fn(e.Result()) }
	if e.Delivered() {
		timer := e.core.sim.After(0, call)
		return func() { timer.Cancel() }
	}
	node := &list.Node[func()]{Value: call}
	e.core.Listen(node)
	return func() { e.core.Unlisten(node) }
}

func (e *Event[T]) base() *core {
	if e == nil {
		return nil
	}
	return &e.core
}

// RunUntil runs the simulation until ev is delivered, and returns its result.
func RunUntil[T any](ctx context.Context, ev *Event[T]) (value T, err error) {
	if ev == nil {
		return value, errors.New("baton: RunUntil needs an event, not nil")
	}
	if sim := ev.core.sim; !ev.Delivered() {
		defer ev.OnDelivery(func(T, error) { sim.Stop() })()
		if err := sim.Run(ctx); err != nil {
			return value, err
		}
		if !ev.Delivered() {
			return value, fmt.Errorf("baton: t=%v: event %s: %w", sim.Now(), ev.Name(), ErrNotDelivered)
		}
	}
	return ev.Result()
}
