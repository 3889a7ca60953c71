package process

import (
	"fmt"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/site"
)

// What the table and its environment ask of each other.

// environment is the part of env's seam that processes use.
type environment interface {
	TimeAfter(what string, d float64, capNow bool) (float64, error)
	NotPast(what string, t float64, capNow bool) (float64, error)
	Call(entry *queue.Entry, at float64, priority int, urgent bool)
	Standby(entry *queue.Entry)
	RunOnRoot(entry *queue.Entry)
	Drive(fn func())

	BeginCall(name string)
	EndCall() *site.Location
	StopSharingLines()

	Failure() error
	Locate(cause error) *env.Error
	Record(err *env.Error)
	Crash(recovered any) error
}

func (t *table) failure() error { return t.env.Failure() }

func (t *table) CurrentName() string {
	if t.current == nil {
		return ""
	}
	return t.current.Name()
}

// Halt stops the running process at its next blocking call, or right here if
// it keeps making mistakes without ever getting to one.
func (t *table) Halt() {
	p := t.current
	if p == nil {
		return
	}
	if p.careful = true; !p.hasBaton() {
		return // the mistake is a hook's, on another goroutine
	}
	if p.live.ending {
		p.live.goroutine.countRefusal()
	} else if t.mistakes++; t.mistakes > maxRefusals {
		p.sleepUntilClose()
	}
}

// sleepUntilClose stops the caller after the run has failed.
func (p *Process) sleepUntilClose() {
	for !p.live.ending {
		p.become(sleeping, never())
		_ = p.suspend()
	}
}

func (t *table) Rest(failOnDeadlock bool) {
	t.goroutines.rest()
	if failOnDeadlock && len(t.cycles()) != 0 {
		t.env.Record(&env.Error{Time: t.queue.Now(), Err: fmt.Errorf("%w\n%v", env.ErrDeadlock, Stalled(t.sim))})
	}
}

func (t *table) Close() {
	if !t.closing {
		t.closing, t.toClose = true, t.inOrder()
		t.totals.liveAtClose = t.totals.live
	}
	for ; len(t.toClose) != 0; t.toClose = t.toClose[1:] {
		t.toClose[0].cancelForClose()
	}
	t.goroutines.close()
}

func (t *table) CloseAtOnce() bool {
	if len(t.live) != 0 || !t.goroutines.closesAtOnce() {
		return false
	}
	t.Close()
	return true
}

func (t *table) ResetStats() {
	t.resets++
	t.totals.ended = [endKinds]int64{}
	for _, a := range t.live {
		a.process.catchUpOnResets()
	}
}
