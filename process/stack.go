package process

import (
	"runtime"
	"slices"
	"strings"
	"sync"
)

// Go has no call that tells why deferred functions are running, so these read it off the stack.

// modelCalledGoexit tells a t.Fatal in a deferred function from the Goexit
// that set those functions off, which iter.Pull may have passed on.
func modelCalledGoexit() bool {
	var pcs [4]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(3, pcs[:])]) // from the caller of endUnwoundProcess
	for exiting, more := false, true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); exiting {
			return !strings.HasPrefix(frame.Function, "github.com/batonsim/baton/process.") && !strings.HasPrefix(frame.Function, "iter.")
		}
		exiting = frame.Function == "runtime.Goexit"
	}
	return false
}

// callers returns the caller's stack, which is good until the next call. It may
// end at a Goexit, since that has wiped out any panic beyond it.
func (pool *goroutinePool) callers() []uintptr {
	for size := 128; ; size *= 2 {
		if len(pool.frames) < size {
			pool.frames = make([]uintptr, size) // not on the caller's stack, which would have to grow
		}
		stack := pool.frames[:runtime.Callers(2, pool.frames[:size])]
		if len(stack) < size || slices.Contains(stack, deferredByGoexit()) {
			return stack
		}
	}
}

// The places in the runtime from which a panic and a Goexit call deferred functions.
var (
	deferredByPanic  = sync.OnceValue(func() uintptr { return deferredBy(func() { panic("a trial") }) })
	deferredByGoexit = sync.OnceValue(func() uintptr { return deferredBy(runtime.Goexit) })
)

func deferredBy(end func()) uintptr {
	found := make(chan uintptr)
	go func() {
		defer func() {
			var pcs [1]uintptr
			runtime.Callers(2, pcs[:])
			_ = recover()
			found <- pcs[0]
		}()
		end()
	}()
	return <-found
}
