package interrupt

import (
	"errors"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/internal/show"
	"github.com/batonsim/baton/process"
)

// Error is the outcome of a call that [Throw] aborted.
type Error struct {
	Cause     any
	From      *process.Process // nil if a callback or the host threw it
	Remaining float64          // of the hold or timeout; +Inf if there was none
}

// Error names the sender and the cause.
func (e *Error) Error() string {
	s := "thrown"
	if e.From != nil {
		s += " by " + e.From.Name()
	}
	if e.Cause != nil {
		s += ": " + show.Value(e.Cause)
	}
	return s
}

// Unwrap returns the cause, if that is an error.
func (e *Error) Unwrap() error {
	cause, _ := e.Cause.(error)
	return cause
}

// Throw aborts the call that target is blocked in, ahead of all else that is
// due now. It does not block. Several throws arrive in order.
//
// A call that has already taken effect keeps its result, and the next one is
// aborted. A target that has not started starts first, a frozen one learns of
// it when it is resumed, and one that has ended never does.
func Throw(target *process.Process, cause any) error {
	if target == nil {
		return errors.New("baton: the target of a throw is nil")
	}
	sim := target.Env()
	if env.Kernel(sim, seal.Key{}).Closed() {
		return env.ErrClosed
	}
	if target.Status() != process.Data {
		thrown := &Error{Cause: cause, From: process.Running(sim)}
		process.Kernel(target, seal.Key{}).Throw(func(remaining float64) error {
			thrown.Remaining = remaining
			return thrown
		})
	}
	return nil
}
