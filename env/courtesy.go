package env

import (
	"runtime"
	"time"
)

// courtesy lets other goroutines run now and then, such as the one that is to
// cancel the context. Left alone, Go is slow to preempt a run that has the
// only processor, and under js/wasm it never does.
type courtesy struct {
	rounds   uint64 // counts too, since posts are not entries
	lastWork uint64
	lastTime time.Time
}

func (c *courtesy) extend(entries uint64) {
	const timeSlice = 2 * time.Millisecond
	c.rounds++
	work := entries + c.rounds
	if work-c.lastWork < pollInterval {
		return
	}
	c.lastWork = work
	if time.Since(c.lastTime) >= timeSlice {
		runtime.Gosched()
		c.lastTime = time.Now()
	}
}
