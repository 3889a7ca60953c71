package process

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/queue"
)

// runner is a goroutine that runs one process's function after another.
type runner struct {
	engine.Worker
	world     *world
	process   *Process       // nil while it is idle
	returnTo  *engine.Worker // who gets the baton if it exits, in place of the next that is due
	graceful  bool           // whether serve returned, rather than being unwound
	canceled  bool           // whether the Goexit that unwinds it is the library's
	panicking bool           // whether it was canceled in a deferred function of a panic
	buried    bool           // whether bury got to its end
	refusals  int            // calls that failed while it was being unwound
}

// maxIdleRunners bounds the goroutines that are kept after a burst of processes.
const maxIdleRunners = 1024

// entryOwner keeps the scheduler's methods out of Process's own.
type entryOwner Process

func (o *entryOwner) String() string { return (*Process)(o).Name() }

// Fire is how the root goroutine hands the baton to a process.
func (o *entryOwner) Fire() {
	w := o.world
	w.engine.Switch(w.engine.Root(), w.workerFor(&o.entry))
}

func (o *entryOwner) Warm() uint64 {
	if o.runner == nil {
		return 0
	}
	return uint64(o.flags) + math.Float64bits(o.spent[Scheduled]) + o.runner.Warm()
}

// workerFor returns who must get the baton for next to run: a process's
// runner, or the root for a callback or for no entry at all.
func (w *world) workerFor(next *queue.Entry) *engine.Worker {
	if worker := runnerOf(next); worker != nil {
		return worker
	}
	if p := unstarted(next); p != nil {
		r := w.idleRunner()
		r.adopt(p)
		return &r.Worker
	}
	w.current = nil
	w.runNext(next)
	return w.engine.Root()
}

func runnerOf(next *queue.Entry) *engine.Worker {
	if next != nil {
		if o, ok := next.Owner.(*entryOwner); ok && o.runner != nil {
			return &o.runner.Worker
		}
	}
	return nil
}

func unstarted(next *queue.Entry) *Process {
	if next != nil {
		if o, ok := next.Owner.(*entryOwner); ok && o.runner == nil {
			return (*Process)(o)
		}
	}
	return nil
}

func (w *world) idleRunner() *runner {
	if last := len(w.idle) - 1; last >= 0 {
		r := w.idle[last]
		w.idle = w.idle[:last]
		return r
	}
	r := &runner{world: w}
	w.runners++
	w.engine.Spawn(&r.Worker, r.serve)
	return r
}

func (r *runner) adopt(p *Process) {
	p.started, p.activityOffset = p.Now(), -p.timeIn(Scheduled)
	r.process, p.runner = p, r
}

func (r *runner) serve() {
	defer r.leave()
	defer r.bury()
	for p := r.process; p != nil; p = r.process {
		_ = p.wake() // no call of its own is waiting for the result
		result := p.body(p)
		if r.panicking { // it has recovered, but stays canceled
			p.unwind()
		}
		p.finish(result)
		r.seekWork().Wait()
		r.world.engine.Arrive(&r.Worker)
	}
	r.graceful = true
}

// seekWork returns the door behind which the runner has another process, or
// none if it is to exit.
func (r *runner) seekWork() engine.Door {
	w := r.world
	next := w.admitArrivals(w.queue.Next())
	if p := unstarted(next); p != nil {
		r.adopt(p)
		return engine.Door{}
	}
	successor := w.workerFor(next)
	if len(w.idle) >= maxIdleRunners {
		r.returnTo = successor
		return engine.Door{}
	}
	w.idle = append(w.idle, r)
	return w.engine.Depart(&r.Worker, successor)
}

// bury ends the process of a runner that is being unwound: by a cancellation,
// a panic or the model's own Goexit.
func (r *runner) bury() {
	if r.graceful {
		return
	}
	p, result := r.process, errWasCanceled
	if recovered := recover(); recovered != nil || !r.canceled || modelCalledGoexit() {
		result = r.world.crash(recovered)
	}
	if p != nil {
		p.finish(result)
	}
	r.buried = true
}

// modelCalledGoexit tells a t.Fatal in a deferred function from the Goexit
// that set those functions off, which iter.Pull may have passed on.
func modelCalledGoexit() bool {
	var pcs [4]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(3, pcs[:])]) // from bury's caller
	for exiting, more := false, true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); exiting {
			return !strings.HasPrefix(frame.Function, "github.com/batonsim/baton/process.") && !strings.HasPrefix(frame.Function, "iter.")
		}
		exiting = frame.Function == "runtime.Goexit"
	}
	return false
}

// panicking reports whether the caller is in a deferred function that a panic has set off.
func (w *world) panicking() bool {
	if w.frames == nil {
		w.frames = make([]uintptr, 128) // not on the caller's stack, which would have to grow
	}
	return slices.Contains(w.frames[:runtime.Callers(2, w.frames)], deferredByPanic())
}

// deferredByPanic is the place in the runtime from which a panic calls deferred functions.
var deferredByPanic = sync.OnceValue(func() (pc uintptr) {
	defer func() {
		var pcs [1]uintptr
		runtime.Callers(2, pcs[:])
		pc = pcs[0]
		_ = recover()
	}()
	panic("a trial")
})

// leave hands the baton on for the last time. Ending a process calls hooks of
// the model's, so bury may have failed in turn.
func (r *runner) leave() {
	w := r.world
	if recovered := recover(); recovered != nil || !r.graceful && !r.buried {
		_ = w.crash(recovered)
	}
	w.engine.Exit(&r.Worker, r.retire(), !r.graceful)
}

// retire strikes the runner off, and returns who gets the baton.
func (r *runner) retire() *engine.Worker {
	w := r.world
	if r.process != nil {
		r.process.expel()
	}
	if r.returnTo == nil {
		r.returnTo = w.workerFor(w.queue.Next())
	}
	w.runners--
	return r.returnTo
}

// maxAbandoned is how many deferred functions of one process may be abandoned
// before it is taken for one that defers itself again and again.
const maxAbandoned = 1000

// noteRefusal counts a call that failed in a deferred function of a canceled
// process, and breaks a loop that ignores such errors.
func (r *runner) noteRefusal() {
	switch r.refusals++; {
	case r.refusals > maxRefusals*maxAbandoned:
		// Going on would overflow the stack, and end the host.
		r.world.record(errors.New("its deferred functions keep deferring more, so it cannot be ended and its goroutine is lost; " +
			"restart a process in a loop, not from a deferred function"))
		r.world.engine.Strand(&r.Worker, r.retire())
	case r.refusals%maxRefusals == 0:
		if r.world.panicking() {
			r.world.record(fmt.Errorf("%w, whose value is lost because a deferred function ignores the errors of its calls", env.ErrPanic))
		}
		r.canceled = true
		runtime.Goexit() // abandons this deferred function; the others still run
	}
}

// dismissIdleRunners must be called by the root.
func (w *world) dismissIdleRunners() {
	root := w.engine.Root()
	for _, r := range w.idle {
		r.returnTo = root
		w.engine.Switch(root, &r.Worker)
	}
	w.idle = nil
}
