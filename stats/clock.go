package stats

import "github.com/batonsim/baton/internal/seal"

// Window is the span of simulated time that statistics cover.
type Window struct {
	Start  float64 // the time of the last reset, or of the simulation's start
	Now    float64 // the present time, which never goes back
	Resets int     // how often statistics have been reset
}

// Clock tells collectors the time and when to start over. An environment is a
// Clock.
type Clock interface {
	Window() Window
}

// epoch ties a collector to the reset that its data follows. Collectors ask,
// instead of being told, so that no registry keeps them alive.
type epoch struct {
	clock  Clock
	resets int

	// Where the clock keeps its time and its count of resets, if it tells.
	clockNow    *float64
	clockResets *int
}

// openClock is the clock of the built-in statistics, which can be read without a call.
type openClock interface {
	Fields(seal.Key) (now *float64, resets *int)
}

func newEpoch(c Clock) (epoch, Window) {
	e := epoch{clock: c}
	if open, ok := c.(openClock); ok {
		e.clockNow, e.clockResets = open.Fields(seal.Key{})
	}
	w := e.window()
	e.resets = w.Resets
	return e, w
}

// surelyGoesOn reports that the clock is open, and that the epoch is not over.
func (e *epoch) surelyGoesOn() bool { return e.clockResets != nil && *e.clockResets == e.resets }

// window returns the clock's window. Without a clock, time stands at 0.
func (e *epoch) window() Window {
	if e.clock == nil {
		return Window{}
	}
	return e.clock.Window()
}

// over reports whether statistics were reset since the epoch began.
func (e *epoch) over() bool {
	return e.window().Resets != e.resets
}

// renew joins the present epoch, and reports whether that is a new one.
func (e *epoch) renew(w Window) bool {
	if w.Resets == e.resets {
		return false
	}
	e.resets = w.Resets
	return true
}
