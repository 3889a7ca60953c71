package cli

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/batonsim/baton/internal/census"
)

// memoryPoll is short because a pile of processes can grow by a gigabyte a second.
const memoryPoll = 10 * time.Millisecond

// watchMemory calls stop shortly before the program would run out of memory,
// which in Go is a crash that names no cause. It returns when ctx ends, and at
// once where the system does not tell its limits.
func watchMemory(ctx context.Context, stop context.CancelCauseFunc) {
	system := os.DirFS("/")
	softLimits := make(chan int64)
	defer close(softLimits)
	go setSoftLimits(softLimits)
	ticker := time.NewTicker(memoryPoll)
	defer ticker.Stop()
	var w memoryWatch
	for {
		used, idle, garbage := memoryInUse()
		if w.grew(used) {
			room, known := memoryRoom(system, idle)
			if !known {
				return
			}
			if w.short(used, room.bytes) {
				stop(&census.Shortage{Used: used, Allowed: w.allowed, Limit: room.limit})
				return
			}
		}
		if limit := w.softLimit(used - garbage); limit != w.soft {
			select {
			case softLimits <- limit:
				w.soft = limit
			default:
			}
		}
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return
		}
	}
}

// setSoftLimits has its own goroutine because each call waits for the collection that is under way.
func setSoftLimits(limits <-chan int64) {
	usersLimit := debug.SetMemoryLimit(-1)
	for limit := range limits {
		debug.SetMemoryLimit(min(usersLimit, limit))
	}
}

// memoryInUse returns what Go has from the system, the addresses that it keeps without
// memory behind them, and how much of the first was not live at the last collection.
func memoryInUse() (used, idle, garbage int64) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/free:bytes"}, {Name: "/gc/heap/live:bytes"},
	}
	metrics.Read(samples)
	bytes := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return bytes(0) - bytes(1), bytes(1), bytes(2) + bytes(3) - bytes(4)
}

// memoryWatch decides from successive readings when memory is short.
type memoryWatch struct {
	allowed       int64
	last, checked int64 // the use at the last reading, and when the system was last asked
	largestStep   int64
	soft          int64 // the limit that Go was given
}

// grew reports whether it is worth asking the system again.
func (w *memoryWatch) grew(used int64) bool {
	w.largestStep, w.last = max(w.largestStep, used-w.last), used
	w.checked = min(w.checked, used)
	return used-w.checked > w.allowed/200
}

// softLimit keeps garbage from filling the memory. It stays clear of what is live, or Go would
// do nothing but collect, and it changes seldom, since that pauses the program.
func (w *memoryWatch) softLimit(live int64) int64 {
	limit := max(w.allowed/4*3, live+w.allowed/12)
	if max(limit-w.soft, w.soft-limit) < w.allowed/50 {
		return w.soft
	}
	return limit
}

// short leaves room to end the run in, and for a slice that grows in ever larger steps.
func (w *memoryWatch) short(used, room int64) bool {
	w.checked, w.allowed = used, used+max(room, 0)
	return room < min(max(w.allowed/8, 2*w.largestStep), w.allowed/2)
}
