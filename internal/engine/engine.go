// Package engine passes one baton among goroutines, so that exactly one of
// them runs at a time. It does so with channels or with coroutines; callers
// cannot tell which.
package engine

import (
	"iter"
	"sync"

	"github.com/batonsim/baton/internal/cache"
)

// Engine owns a set of workers and the root, the goroutine inside Drive.
type Engine struct {
	coroutines bool
	holder     *Worker
	detour     []*Worker // see coroutines.go
	standIn    *Worker
	root       Worker
	alive      sync.WaitGroup
	pull       pullFunc
}

// Worker is a goroutine that can hold the baton.
type Worker struct {
	parkedIn *slot
	turn     chan struct{}
	home     slot
}

// Warm reads what a switch to w will, as far as that is not the runtime's own.
func (w *Worker) Warm() uint64 {
	if w.turn != nil {
		return uint64(len(w.turn))
	}
	s := w.parkedIn
	return cache.WarmFunc(s.enter[s.way&1^1])
}

// Init prepares the engine. It falls back to channels where coroutines are
// unsafe, or iter.Pull does not behave as they need.
func (e *Engine) Init(coroutines bool) {
	e.coroutines, e.holder = coroutines && locksStayWithGoroutines && slotsCanBeShared(), &e.root
	e.pull = iter.Pull[struct{}]
	if !e.coroutines {
		e.root.turn = make(chan struct{}, 1)
	}
}

// Root returns the worker that stands for the goroutine inside Drive.
func (e *Engine) Root() *Worker { return &e.root }

// Holder returns the worker that has the baton.
func (e *Engine) Holder() *Worker { return e.holder }

// Drive runs fn as the root and waits for it. The root gets a goroutine of
// its own because the caller's may be locked to a thread, which coroutines do
// not survive, and so that a Goexit in fn cannot take the caller along.
func Drive(fn func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		fn()
	}()
	<-done
}

// Spawn gives w a goroutine that calls body when it first gets the baton.
// The last thing that body does must be Exit.
func (e *Engine) Spawn(w *Worker, body func()) {
	if e.coroutines {
		e.spawnCoroutine(w, body)
		return
	}
	// With room for the baton, the sender never waits for the receiver.
	w.turn = make(chan struct{}, 1)
	e.alive.Add(1)
	go func() {
		defer e.alive.Done()
		<-w.turn
		body()
	}()
}

// Switch hands the baton from the calling worker to another, and returns
// when the caller has it again.
func (e *Engine) Switch(from, to *Worker) {
	e.Depart(from, to).Wait()
	e.Arrive(from)
}

// Depart is the first third of Switch; Wait and Arrive follow. After a switch the
// processor mispredicts the return from every frame that was on the stack, so
// a hot caller has Wait inlined into the outermost frame that it can. Between
// Depart and Wait it must touch no shared state.
func (e *Engine) Depart(from, to *Worker) Handoff {
	e.holder = to
	if e.coroutines {
		return from.displace(to)
	}
	to.turn <- struct{}{}
	return Handoff{turn: from.turn}
}

// Arrive must follow Wait.
func (e *Engine) Arrive(w *Worker) {
	if e.Detoured() {
		e.followDetour(w)
	}
}

// Detoured reports whether Arrive has anything to do.
func (e *Engine) Detoured() bool { return len(e.detour) != 0 }

// Handoff is the wait that follows giving the baton away. The zero Handoff kept it.
type Handoff struct {
	enter func() bool
	turn  chan struct{}
}

// Wait returns when the caller has the baton.
func (h Handoff) Wait() { wait(h.enter, h.turn) }

// wait is apart because the compiler inlines calls of parameters, not of fields.
func wait(enter func() bool, turn chan struct{}) {
	if enter != nil {
		enter()
	} else if turn != nil {
		<-turn
	}
}

// Exit hands the baton on for good. The caller must touch no shared state
// afterwards. Abrupt says that the goroutine may be ending by runtime.Goexit.
func (e *Engine) Exit(from, to *Worker, abrupt bool) {
	if e.coroutines {
		e.exitCoroutine(from, to, abrupt)
	} else {
		e.holder = to
		to.turn <- struct{}{}
	}
}

// Strand is Exit for a goroutine that cannot be made to end. It never
// returns, and Drain does not wait for the caller.
func (e *Engine) Strand(from, to *Worker) {
	if !e.coroutines {
		e.alive.Done()
	}
	e.Switch(from, to)
}

// Drain is called by the root once every worker has called Exit. It returns
// when their goroutines are gone. The engine stays usable.
func (e *Engine) Drain() {
	if standIn := e.standIn; standIn != nil {
		e.standIn = nil
		e.Switch(&e.root, standIn)
	}
	e.alive.Wait()
}
