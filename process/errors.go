package process

import "errors"

// The outcomes of blocking calls. Test for them with errors.Is.
var (
	// ErrTimeout says that the call's timeout came first.
	ErrTimeout = errors.New("timed out")
	// ErrRejected says that there was no place in the line.
	ErrRejected = errors.New("rejected")
	// ErrAborted says that another process activated, held or passivated the
	// caller, or made a call on its behalf.
	ErrAborted = errors.New("aborted by another process")
	// ErrCanceled says that the joined process was canceled, or, in a
	// deferred function, that the caller was.
	ErrCanceled = errors.New("canceled")
	// ErrUnfinished says that the joined process returned a timeout or a
	// rejection. The error wraps that one too.
	ErrUnfinished = errors.New("unfinished")
)
