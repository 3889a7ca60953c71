package env

import (
	"context"

	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/schedule"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/stats"
)

// Kernel is the seam for Baton's other packages. It cannot be called from
// outside them, and is not part of the API.
func Kernel(e *Env, _ seal.Key) *kernel { return (*kernel)(e) } //nolint:revive // unexported, to stay out of the API

type kernel Env

// processTable is the processes of an Env, which package process looks after.
type processTable interface {
	CurrentName() string
	// Halt says that the running process has made a mistake. It may not return.
	Halt()
	// Rest says that nothing is left to run.
	Rest(failOnDeadlock bool)
	// Close ends every process and goroutine. After a panic it goes on where it was.
	Close()
	// CloseAtOnce is Close if nothing has to be ended, which needs no root.
	CloseAtOnce() bool
	ResetStats()
}

func (k *kernel) env() *Env { return (*Env)(k) }

func (k *kernel) Processes() processTable { return k.processes }

// SetProcesses returns what the table needs to run its processes.
func (k *kernel) SetProcesses(t processTable) (q *queue.Queue, coroutines bool, maxLive int) {
	k.processes = t
	return &k.queue, k.engineKind == Coroutines, int(k.maxProcesses)
}

// UseSpares has a new Env take its goroutines from s, and leave them there when it is closed.
func (k *kernel) UseSpares(s *engine.Spares) { k.spares = s }

func (k *kernel) Spares() *engine.Spares   { return k.spares }
func (k *kernel) Schedules() *schedule.Set { return &k.schedules }
func (k *kernel) Closed() bool             { return k.closed }
func (k *kernel) Failure() error           { return k.failure }
func (k *kernel) KeepsStats() bool         { return !k.noStats }

// History is nil unless it was set, which must come before the model is built.
func (k *kernel) History() *history.Log       { return k.history }
func (k *kernel) SetHistory(log *history.Log) { k.history = log }

// Window and Fields make the kernel a stats.Clock that is quicker to read than the Env.
func (k *kernel) Window() stats.Window { return k.env().Window() }

func (k *kernel) Fields(seal.Key) (now *float64, resets *int) {
	return k.queue.NowField(), &k.statsEpoch
}

// TimeAfter turns a duration into a time. A bad one is a model error.
func (k *kernel) TimeAfter(what string, d float64, capNow bool) (float64, error) {
	return k.env().timeAfter(what, d, capNow)
}

// NotPast checks a time. A bad one is a model error.
func (k *kernel) NotPast(what string, t float64, capNow bool) (float64, error) {
	return k.env().notPast(what, t, capNow)
}

// Call queues the entry of a callback.
func (k *kernel) Call(entry *queue.Entry, at float64, priority int, urgent bool) {
	k.env().call(entry, at, priority, urgent)
}

// Revoke withdraws the entry of a callback, if it is queued.
func (k *kernel) Revoke(entry *queue.Entry) { k.env().revoke(entry) }

// Standby has entry run after the next one.
func (k *kernel) Standby(entry *queue.Entry) { k.standby.add(k.env(), entry) }

// RunAndPause is Run, except that it pauses at t, as RunUntil would, if it has
// not ended by then.
func (k *kernel) RunAndPause(ctx context.Context, t float64) (paused bool, err error) {
	r := run{ctx: ctx, until: t, openEnded: true}
	err = k.env().perform(&r)
	return r.paused, err
}

// RunOnRoot gives the root an entry that is no longer in the queue.
func (k *kernel) RunOnRoot(entry *queue.Entry) { k.next = entry }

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

// Locate describes cause as of here and now, and Record fails the run with it.
func (k *kernel) Locate(cause error) *Error { return k.env().locate(cause) }
func (k *kernel) Record(err *Error)         { _ = k.env().record(err) }

// Crash fails the run with what recover returned, or with a Goexit if nil.
func (k *kernel) Crash(recovered any) error { return k.env().record(k.env().crash(recovered)) }
