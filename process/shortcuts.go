package process

import (
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/seal"
)

// Quicker forms of the commonest steps. Each names the general path that it must
// equal, and applies only to a process that is not careful. An observer makes
// every process careful, so the tests, which run each model with and without
// one, compare the two.
//
// A shortcut that hands the baton on returns an engine.Handoff, on which the
// public method itself waits: after a switch the processor mispredicts the
// return from every frame that is on the stack.

// canShortcut reports that p is the caller, and that begin would have nothing to do.
func (p *Process) canShortcut() bool { return p.status == Current && !p.careful }

// canHoldQuickly reports that a hold without options ends at a finite time after now.
func (p *Process) canHoldQuickly(end float64) bool {
	return p.canShortcut() && end > p.Now() && end <= math.MaxFloat64
}

// beginHold is blockWithoutLine for such a hold, as far as queuing the entry.
func (p *Process) beginHold(end float64) {
	c := &p.live.call
	c.activity, c.length = holding, end-p.Now()
	p.setStatus(Scheduled)
}

// skipHold is all of such a hold, once the clock has leapt to its end.
func (p *Process) skipHold(end float64) {
	p.live.call.entry.Priority = 0
	p.times.book(Scheduled, end)
}

// wake is wakeCarefully, for a call that has ended well.
func (p *Process) wake() error {
	if !p.canWakeQuickly() {
		return p.wakeCarefully()
	}
	p.takeBaton()
	return nil
}

func (p *Process) canWakeQuickly() bool {
	return p.status == Scheduled && !p.careful && !p.table.engine.Detoured()
}

// begunOwner is successor, for the entry of a process that has its goroutine, and else nil.
func begunOwner(next *queue.Entry) *activation {
	if next != nil {
		if a, ok := next.Owner.(*activation); ok && a.generator == nil && a.goroutine != nil {
			return a
		}
	}
	return nil
}

// honorQuickly is endByCase, for a process that is in line by its own call.
func (p *Process) honorQuickly(index int32) bool {
	c := &p.live.call
	if p.careful || c.phase != inLine || c.onBehalf {
		return false
	}
	p.settleAndBecomeDue(index)
	c.leaveLines()
	return true
}

func (p *Process) settleAndBecomeDue(index int32) {
	c, q := &p.live.call, p.table.queue
	c.result.chosen, c.result.settled, c.activity = index, true, due
	p.closeWait()
	if c.entry.Queued() {
		q.Remove(&c.entry)
	}
	p.setStatus(Scheduled)
	q.AddNow(&c.entry)
}

// becomeDue is become(due, p.rightNow()), for a process without an entry.
func (p *Process) becomeDue() {
	c := &p.live.call
	c.activity = due
	p.setStatus(Scheduled)
	p.table.queue.AddNow(&c.entry)
}

// startQuickly is launch for now, for a process that was just made.
func (t *table) startQuickly(p *Process) {
	if p.careful || t.closing || t.full() {
		_ = p.launch(p.rightNow())
		return
	}
	t.add(p)
	p.becomeDue()
}

// finishQuickly is finish, for a function that has returned nil with nobody to hear of it.
func (p *Process) finishQuickly() bool {
	t, a := p.table, p.live
	heard := len(t.onEnd) != 0 || p.details != nil || env.Kernel(t.sim, seal.Key{}).History() != nil
	if heard || p.careful || len(a.holdings) != 0 || a.pending != nil || a.pause != nil ||
		a.call.entry.Priority != 0 || p.family.generator != nil {
		return false
	}
	p.careful = true
	p.times.activityOffset += p.times.spent[Scheduled]
	t.totals.ended[finished]++
	t.current, a.goroutine.process = nil, nil
	t.strikeOff(p)
	a.goroutine, a.process = nil, nil
	t.spareActivations.Put(a)
	return true
}

// arriveInPlace is a turn of generator.run, done by the goroutine that has come
// upon the generator's entry, which saves a switch for each arrival. It returns
// who runs next, if it knows: the generator after all, or the newcomer.
func (g *generator) arriveInPlace() *activation {
	p, t, q := g.process, g.table, g.table.queue
	c, now := &p.live.call, q.Now()
	if g.arrived || p.careful || c.activity != holding || c.result.settled || now != g.next || t.full() || t.draining {
		return p.live
	}
	g.emitted++
	newcomer := g.newcomer()
	t.add(newcomer)
	if g.draw(); !(g.gap >= 0) || g.tooLate(g.next) {
		g.arrived = true
		newcomer.becomeDue()
		return p.live
	}
	next := newcomer.live
	if q.Skip() {
		next.call.entry.Priority = 0
		newcomer.setStatus(Scheduled)
	} else {
		newcomer.becomeDue()
		next = nil
	}
	c.length = g.next - now
	p.setStatus(Scheduled)
	q.Add(&c.entry, g.next, 0, false)
	return next
}

// The shortcuts for the other packages equal Block. A call that can take effect
// at once does so without a Case, and ends with
//
//	if k.NothingElseDue() {
//		return nil
//	}
//	k.Yield().Wait()
//	return k.Wake(nil)
//
// One that cannot ends with Enqueue, the Enter of its case, Suspend and Wake.

// CanShortcut reports that the process is running in sim with nothing unusual about it.
func (k *kernel) CanShortcut(sim *env.Env) bool {
	return k != nil && k.process().canShortcut() && k.table.sim == sim
}

// NothingElseDue reports that yielding would change nothing, and counts the turn if so.
func (k *kernel) NothingElseDue() bool {
	k.live.call.entry.Priority = 0
	return !k.careful && k.table.queue.Skip()
}

// Yield lets whoever is due run first.
func (k *kernel) Yield() engine.Handoff {
	p := k.process()
	if p.live.call.result.settled = true; p.careful { // the call's own effect can have made it so
		p.become(due, p.rightNow())
	} else {
		p.becomeDue()
	}
	return p.handOver(p.table.queue.Next())
}

// Enqueue has the process request one, which cannot take effect now, for a
// duration of 0 or more, which may be +Inf. It returns the Waiter to enter.
func (k *kernel) Enqueue(one Case, priority int, timeout float64) Waiter {
	p, q := k.process(), k.table.queue
	c, w := &p.live.call, Waiter{p, p.waitSerial, 0}
	c.priority, c.timeoutCase, c.onBehalf = priority, noCase, false
	c.phase, c.activity, c.entry.Priority = inLine, requesting, 0
	c.entered = append(c.entered, enteredCase{one, w})
	p.setStatus(Requesting)
	if end := q.Now() + timeout; end <= math.MaxFloat64 {
		q.AddTimeout(&c.entry, end)
	}
	return w
}

// Suspend hands the baton on.
func (k *kernel) Suspend() engine.Handoff { return k.process().handOver(k.table.queue.Next()) }

// HonorAlone is w.Honor for a call from Enqueue, whose case must then leave its
// line by itself. It does nothing, and reports false, if the process is careful.
func (k *kernel) HonorAlone(w Waiter) bool {
	if k.careful || !w.open() {
		return false
	}
	c := &k.live.call
	c.entered[0].Case, c.entered = nil, c.entered[:0]
	k.process().settleAndBecomeDue(w.index)
	return true
}

// Attach is Process.Attach for a process that is live.
func (k *kernel) Attach(h Holding) { k.live.holdings = append(k.live.holdings, h) }

// HoldsNothing reports that nothing is attached to a live process.
func (k *kernel) HoldsNothing() bool { return len(k.live.holdings) == 0 }

// LastHolding returns what was attached last to a live process, or nil.
func (k *kernel) LastHolding() Holding {
	if n := len(k.live.holdings); n != 0 {
		return k.live.holdings[n-1]
	}
	return nil
}

// DetachLast is Detach of LastHolding.
func (k *kernel) DetachLast() { k.live.detach(len(k.live.holdings) - 1) }

// Wake returns the call's result. If the call was a grant, and the process has
// lost a claim for good since, it calls revoke and returns that loss.
func (k *kernel) Wake(revoke func()) error {
	p := k.process()
	if p.canWakeQuickly() {
		p.takeBaton()
		return nil
	}
	err := p.wakeCarefully()
	if err == nil && revoke != nil && p.hasDeferredErr() {
		revoke()
		return p.takeDeferredErr()
	}
	return err
}
