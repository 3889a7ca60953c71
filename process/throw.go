package process

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/queue"
)

// throw is the entry that aborts a call on behalf of interrupt.Throw.
type throw struct {
	entry   queue.Entry
	target  *Process
	rank    uint64 // of the activation that it is meant for
	outcome func(remaining float64) error
}

func (t *throw) send(urgent bool) {
	table := t.target.table
	table.env.Call(&t.entry, table.queue.Now(), queue.First, urgent)
}

func (t *throw) String() string { return "throw at " + t.target.Name() }

func (t *throw) Fire() {
	p, a := t.target, t.target.live
	if a == nil || a.rank != t.rank {
		return
	}
	if a.goroutine != nil && !a.call.result.settled && (a.pending == nil || len(a.pending.throws) == 0) {
		p.endByError(t.outcome(p.Remaining()), slot{p.Now(), queue.First, true})
		return
	}
	n := p.addPending()
	n.throws = append(n.throws, t)
	if a.goroutine != nil && p.Remaining() > 0 {
		// Its call has a result, but it was told to sleep on. Wake it, so that it
		// gets to a call that can be aborted. A victim still waits for its claims.
		p.endCall(&ending{result: a.call.result, wakes: true, at: p.rightNow(), action: env.ActionActivate})
	}
}
