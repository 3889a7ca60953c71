package cli

import (
	"context"
	"errors"
	"time"

	"github.com/batonsim/baton/internal/census"
)

const (
	// grace is how long an interrupted model has to stop before it is left behind.
	grace       = 500 * time.Millisecond
	censusGrace = 10 * time.Second
)

// promptly calls fn. Go cannot stop code that ignores its context, so a program
// that is about to exit does not wait for it; nothing that fn sets may be read after an error.
func (c *command) promptly(ctx context.Context, fn func() error) error {
	if !c.exits {
		return fn()
	}
	done := make(chan error, 1)
	go func() { done <- fn() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	// Those that are stopped for lack of memory first have to say what has filled it.
	shortage, short := errors.AsType[*census.Shortage](context.Cause(ctx))
	for waited := grace; ; waited += grace {
		last := !short || shortage.Reported() || waited >= censusGrace
		select {
		case err := <-done:
			return err
		case <-time.After(grace):
			if last {
				return ctx.Err()
			}
		}
	}
}
