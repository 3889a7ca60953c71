package env

import (
	"context"

	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/schedule"
	"github.com/batonsim/baton/internal/seal"
)

// Kernel is the seam for Baton's other packages. It cannot be called from
// outside them, and is not part of the API.
func Kernel(e *Env, _ seal.Key) *kernel { return (*kernel)(e) } //nolint:revive // unexported, to stay out of the API

type kernel Env

// tenant is the processes of an Env, which package process looks after.
type tenant interface {
	CurrentName() string
	// Halt says that the running process has made a mistake. It may not return.
	Halt()
	// Rest says that nothing is left to run.
	Rest(failOnDeadlock bool)
	// Unwind ends every process and worker.
	Unwind()
	ResetStats()
}

func (k *kernel) env() *Env { return (*Env)(k) }

func (k *kernel) Queue() *queue.Queue      { return &k.queue }
func (k *kernel) Engine() *engine.Engine   { return &k.engine }
func (k *kernel) Schedules() *schedule.Set { return &k.schedules }
func (k *kernel) Tenant() tenant           { return k.tenant }
func (k *kernel) SetTenant(t tenant)       { k.tenant = t }
func (k *kernel) Closed() bool             { return k.closed }
func (k *kernel) Failure() error           { return k.failure }
func (k *kernel) KeepsStats() bool         { return !k.noStats }
func (k *kernel) MaxProcesses() int        { return int(k.maxProcesses) }

// TimeAfter turns a duration into a time. A bad one is a model error.
func (k *kernel) TimeAfter(what string, d float64, capNow bool) (float64, error) {
	return k.env().timeAfter(what, d, capNow)
}

// NotPast checks a time. A bad one is a model error.
func (k *kernel) NotPast(what string, t float64, capNow bool) (float64, error) {
	return k.env().notPast(what, t, capNow)
}

// Call queues the entry of a callback, whose Fire must begin with Fired.
func (k *kernel) Call(entry *queue.Entry, at float64, priority int, urgent bool) {
	k.env().call(entry, at, priority, urgent)
}

func (k *kernel) Fired(entry *queue.Entry) { k.env().noteCallback(ActionFire, entry) }

// Standby has entry run after the next one.
func (k *kernel) Standby(entry *queue.Entry) { k.standby.add(k.env(), entry) }

// RunAndPause is Run, except that it pauses at t, as RunUntil would, if it has
// not ended by then.
func (k *kernel) RunAndPause(ctx context.Context, t float64) (paused bool, err error) {
	r := run{ctx: ctx, until: t, openEnded: true}
	err = k.env().perform(&r)
	return r.paused, err
}

// RunNext gives the root an entry that is no longer in the queue.
func (k *kernel) RunNext(entry *queue.Entry) { k.next = entry }

// Drive makes sure that fn runs on a goroutine that may switch to a worker,
// which the host's may not.
func (k *kernel) Drive(fn func()) {
	if k.driving {
		fn()
		return
	}
	defer k.busy.Store(k.busy.Swap(true))
	k.env().drive(fn)
}

// Guard lets the root outlive a panic or Goexit in fn, which fails the run.
func (k *kernel) Guard(fn func()) { k.env().drive(fn) }

// Locate describes cause as of here and now, and Record fails the run with it.
func (k *kernel) Locate(cause error) *Error { return k.env().locate(cause) }
func (k *kernel) Record(err *Error)         { _ = k.env().record(err) }

// Crash fails the run with what recover returned, or with a Goexit if nil.
func (k *kernel) Crash(recovered any) error { return k.env().record(k.env().crash(recovered)) }
