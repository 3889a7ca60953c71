package env

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/batonsim/baton/internal/site"
)

// The reasons, besides mistakes in the model, for which a run fails. Test for
// them with errors.Is.
var (
	ErrPanic    = errors.New("panic")
	ErrGoexit   = errors.New("runtime.Goexit was called, perhaps by t.Fatal")
	ErrLimit    = errors.New("limit passed")
	ErrDeadlock = errors.New("deadlock")
	ErrClosed   = errors.New("baton: the environment is closed")
	ErrRunning  = errors.New("baton: the environment is already running; a process, a callback or a second goroutine cannot run or close it")
)

// Error is what ends a run for good: a mistake in the model, a panic, a
// failure that nobody waited for, or a limit.
type Error struct {
	Time    float64
	Process string // empty outside processes
	File    string // of the model, with its folder; empty if unknown
	Line    int
	Stack   string // of a panic or Goexit
	Err     error
}

// Error says what happened, when, to whom and where.
func (e *Error) Error() string {
	var b strings.Builder
	fmt.Fprintf(&b, "baton: t=%v", e.Time)
	if e.Process != "" {
		b.WriteString(" " + e.Process)
	}
	if e.File != "" {
		fmt.Fprintf(&b, " (%s:%d)", e.File, e.Line)
	}
	fmt.Fprintf(&b, ": %v", e.Err)
	if e.Stack != "" {
		b.WriteString("\n\n" + e.Stack)
	}
	return b.String()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Fail reports a mistake in the model. The run stops as soon as the caller
// yields, and this and all later runs return the first such error. Fail
// returns cause as an [*Error], for the caller to pass on.
func (e *Env) Fail(cause error) error {
	if cause == nil {
		cause = errors.New("a call of Fail with a nil error")
	}
	err := ErrClosed
	if !e.closed {
		err = e.record(e.locate(cause))
	}
	if e.processes != nil {
		e.processes.Halt()
	}
	return err
}

func (e *Env) locate(cause error) *Error {
	err := &Error{Time: e.Now(), Process: e.currentName(), Err: cause}
	err.File, err.Line = site.Find()
	return err
}

func (e *Env) currentName() string {
	if e.processes == nil {
		return ""
	}
	return e.processes.CurrentName()
}

func (e *Env) record(err *Error) error {
	if e.failure == nil {
		e.failure = err
		e.queue.StopDirect()
	}
	return err
}

// crash describes what recover returned, or a Goexit if that was nil. It must
// be called from the deferred function, while the original stack still stands.
func (e *Env) crash(recovered any) *Error {
	cause := ErrGoexit
	if inner, ok := recovered.(error); ok {
		cause = fmt.Errorf("%w: %w", ErrPanic, inner)
	} else if recovered != nil {
		cause = fmt.Errorf("%w: %v", ErrPanic, recovered)
	}
	err := e.locate(cause)
	err.Stack = string(debug.Stack())
	return err
}
