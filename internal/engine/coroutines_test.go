package engine

import (
	"runtime"
	"testing"
)

// The fallback to channels is silent, so this is what tells of a release of Go
// that has changed iter.Pull.
func TestCoroutinesDoNotFallBack(t *testing.T) {
	var e Engine
	if e.Init(true); e.coroutines != locksStayWithGoroutines {
		t.Errorf("iter.Pull of %s does not let its slots be shared", runtime.Version())
	}
}

func TestDetoursDoNotGrowTheStack(t *testing.T) {
	var e Engine
	e.Init(true)
	Drive(func() {
		var depths []int
		for range 1000 {
			w := new(Worker)
			e.Spawn(w, func() {
				defer e.Exit(w, e.Root(), true)
				runtime.Goexit()
			})
			e.Switch(e.Root(), w)
			depths = append(depths, stackBytes())
		}
		if first, last := depths[10], depths[len(depths)-1]; last > 2*first {
			t.Errorf("the stacks' traces grew from %d to %d bytes", first, last)
		}
		e.Drain()
	})
}

func stackBytes() int { return runtime.Stack(make([]byte, 1<<14), true) }
