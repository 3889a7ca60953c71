package env

import (
	"runtime"
	"time"
)

// fairness lets other goroutines run now and then, such as the one that is to
// cancel the context. Left alone, Go is slow to preempt a run that has the
// only processor, and under js/wasm it never does.
type fairness struct {
	rounds   uint64 // counts too, since posts are not entries
	lastWork uint64
	lastTime time.Time
}

func (f *fairness) yieldNowAndThen(entries uint64) {
	const timeSlice = 2 * time.Millisecond
	f.rounds++
	work := entries + f.rounds
	if work-f.lastWork < pollInterval {
		return
	}
	f.lastWork = work
	if time.Since(f.lastTime) >= timeSlice {
		runtime.Gosched()
		f.lastTime = time.Now()
	}
}
