package engine

import (
	"iter"
	"runtime"
	"unsafe"
)

// Under wasm a thread lock, such as that of package initialization, applies to
// every goroutine, so Drive could not keep the host's from the coroutines.
const locksStayWithGoroutines = runtime.GOARCH != "wasm"

// A slot is one iter.Pull coroutine, seen as a place where exactly one
// goroutine is parked: whoever calls next or yield takes that place, and the
// occupant runs. A worker that parks in its successor's slot therefore hands
// over in one switch, where going through a scheduler would take two.
type slot struct {
	enter    [2]func() bool // yield and next
	occupant *Worker
	way      uint8 // by which of them the occupant got in; iter.Pull insists that the two alternate
}

const (
	byYield = iota
	byNext
)

// asEntrance gives yield and next one type. Their signatures differ only by
// values of size zero, so they are called alike, and the trial runs on them. With
// one call for both, a switch returns to the place that the processor predicts.
func asEntrance[F func(struct{}) bool | func() (struct{}, bool)](f F) func() bool {
	return *(*func() bool)(unsafe.Pointer(&f)) //nolint:gosec // see above
}

// pullFunc is iter.Pull, or in tests one that behaves differently.
type pullFunc func(iter.Seq[struct{}]) (next func() (struct{}, bool), stop func())

func (e *Engine) spawnCoroutine(w *Worker, body func()) {
	w.parkedIn, w.home.occupant = &w.home, w
	next, _ := e.pull(func(yield func(struct{}) bool) {
		w.home.enter[byYield] = asEntrance(yield)
		body()
	})
	w.home.enter[byNext] = asEntrance(next)
}

// displace books w into the slot where successor is parked.
func (w *Worker) displace(successor *Worker) Handoff {
	s := successor.parkedIn
	w.parkedIn, s.occupant, s.way = s, w, s.way^1
	return Handoff{enter: s.enter[s.way&1]}
}

// followDetour passes the baton along the planned route, last element first.
func (e *Engine) followDetour(w *Worker) {
	for len(e.detour) != 0 {
		last := len(e.detour) - 1
		to := e.detour[last]
		e.detour = e.detour[:last]
		if to != w {
			// Not Switch, whose recursion would grow the stack of a worker
			// that many detours wake in a row.
			w.displace(to).Wait()
		}
	}
}

// exitCoroutine prepares for the end of w's goroutine, which wakes whoever is
// parked in its home slot. A detour has that worker pass the baton on.
func (e *Engine) exitCoroutine(w, successor *Worker, abrupt bool) {
	if abrupt && w.home.way == byNext {
		// A Goexit spreads to an occupant that called next, but not to one
		// that called yield. So a third worker takes the slot first.
		occupant := w.home.occupant
		e.detour = append(e.detour, w, occupant)
		e.Switch(w, e.otherThan(occupant))
	}
	e.detour, e.holder = append(e.detour, successor), successor
}

// otherThan returns a parked worker that is not w: the root, or else the
// stand-in, which exists for this alone.
func (e *Engine) otherThan(w *Worker) *Worker {
	if w != &e.root {
		return &e.root
	}
	if e.standIn == nil {
		standIn := new(Worker)
		e.standIn = standIn
		e.spawnCoroutine(standIn, func() {
			e.followDetour(standIn)
			e.exitCoroutine(standIn, &e.root, false)
		})
	}
	return e.standIn
}
