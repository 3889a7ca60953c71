package experiment

import (
	"fmt"
	"runtime/debug"

	"github.com/batonsim/baton/env"
)

// guard calls the model's code and turns a panic into an error. The code gets
// a goroutine of its own, because nothing else can stop runtime.Goexit.
func guard(what string, fn func() error) error {
	done := make(chan error, 1)
	go func() {
		var err error
		returned := false
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("%w in %s: %v\n%s", env.ErrPanic, what, cause, debug.Stack())
			} else if !returned {
				err = fmt.Errorf("in %s: %w", what, env.ErrGoexit)
			}
			done <- err
		}()
		err = fn()
		returned = true
	}()
	return <-done
}
