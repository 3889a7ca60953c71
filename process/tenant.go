package process

import (
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/seal"
)

// What the environment asks of its processes.

func (w *world) CurrentName() string {
	if w.current == nil {
		return ""
	}
	return w.current.Name()
}

// Halt stops the running process at its next blocking call, or right here if
// it keeps making mistakes without ever getting to one.
func (w *world) Halt() {
	p := w.current
	if p == nil {
		return
	}
	if p.flags |= halted; !p.hasBaton() {
		return // the mistake is a hook's, on another goroutine
	}
	if p.flags&unwinding != 0 {
		p.runner.noteRefusal()
	} else if w.mistakes++; w.mistakes > maxRefusals {
		p.parkForGood()
	}
}

func (w *world) Rest(failOnDeadlock bool) {
	w.dismissIdleRunners()
	if w.runners == 0 {
		w.engine.Drain()
	}
	if failOnDeadlock && len(w.cycles()) != 0 {
		err := &env.Error{Time: w.queue.Now(), Err: fmt.Errorf("%w\n%v", env.ErrDeadlock, Stalled(w.sim))}
		env.Kernel(w.sim, seal.Key{}).Record(err)
	}
}

func (w *world) Unwind() {
	w.closing, w.liveAtClose = true, len(w.live)-w.generators
	for rest := w.inOrder(); len(rest) != 0; {
		// After a panic in a Case or Holding of the model's, go on with the same process.
		env.Kernel(w.sim, seal.Key{}).Guard(func() {
			for ; len(rest) != 0; rest = rest[1:] {
				rest[0].dismiss()
			}
		})
	}
	w.dismissIdleRunners()
}

func (w *world) ResetStats() {
	w.resets++
	w.ended = [endings]int64{}
	for _, p := range w.live {
		p.catchUpOnResets()
	}
}

// What they ask of it.

func (w *world) failure() error            { return env.Kernel(w.sim, seal.Key{}).Failure() }
func (w *world) standby(e *queue.Entry)    { env.Kernel(w.sim, seal.Key{}).Standby(e) }
func (w *world) runNext(e *queue.Entry)    { env.Kernel(w.sim, seal.Key{}).RunNext(e) }
func (w *world) fired(e *queue.Entry)      { env.Kernel(w.sim, seal.Key{}).Fired(e) }
func (w *world) drive(fn func())           { env.Kernel(w.sim, seal.Key{}).Drive(fn) }
func (w *world) crash(recovered any) error { return env.Kernel(w.sim, seal.Key{}).Crash(recovered) }

// record fails the run, or Close, without halting the caller.
func (w *world) record(cause error) {
	k := env.Kernel(w.sim, seal.Key{})
	k.Record(k.Locate(cause))
}

func (w *world) call(e *queue.Entry, s slot) {
	env.Kernel(w.sim, seal.Key{}).Call(e, s.time, s.priority, s.urgent)
}

func (w *world) timeAfter(what string, d float64, capNow bool) (float64, error) {
	return env.Kernel(w.sim, seal.Key{}).TimeAfter(what, d, capNow)
}

func (w *world) notPast(what string, t float64, capNow bool) (float64, error) {
	return env.Kernel(w.sim, seal.Key{}).NotPast(what, t, capNow)
}
