package process

import "iter"

// Case is one thing that a process can wait for. It is the extension point
// under every blocking primitive: implement it, and [Block] and [Select] give
// it timeouts, priorities, interrupts, cancellation and a place in stall
// reports. A Case serves one call at a time, and its methods must not block. If
// a Select lists one of yours twice, it is entered twice.
type Case interface {
	// Try takes effect and calls w.Honor (or w.Fail) if that is possible at
	// once. Otherwise it changes nothing.
	Try(w Waiter)
	// Enter puts w in line, after every case of the call has been tried. From
	// then on, whoever makes the case possible checks w.Ready, has it take
	// effect and calls w.Honor. To turn w away, call w.Fail.
	Enter(w Waiter)
	// Leave takes w out of the line. It is called once for each Enter, however
	// the wait ends, and so also from within w.Honor and w.Fail.
	Leave(w Waiter)
	// Recheck says that w.Ready or w.Priority may have changed.
	Recheck(w Waiter)
	// Status is the status of a process in this line: Requesting or Waiting.
	Status() Status
	// Describe names what is waited for, and who holds it (nil for nobody).
	Describe() (what string, holders iter.Seq[*Process])
}

// Waiter is a process's call as one of its cases sees it. It is comparable,
// and loses its power when the call ends.
type Waiter struct {
	p      *Process
	serial uint32
	index  int32
}

// victim is the index of a Waiter that stands for an eviction, not for a call.
const victim = -2

// Process returns the process that waits.
func (w Waiter) Process() *Process { return w.p }

// Priority returns its place in line; lower goes first.
func (w Waiter) Priority() int {
	if w.p.live == nil {
		return w.p.priority
	}
	return w.p.live.call.priority
}

// Ready reports whether the call can be honored. One that is not, because it
// is interrupted or has just ended, must be passed over and hold nobody up.
func (w Waiter) Ready() bool {
	return (w.open() || w.index == victim) && w.p.status != Interrupted && !w.p.table.closing
}

func (w Waiter) open() bool { return w.p.waitSerial == w.serial }

// Honor ends the call with success: it leaves all its lines, and the process
// is scheduled for now. It does nothing unless w is ready.
func (w Waiter) Honor() {
	if w.Ready() && !w.p.honorQuickly(w.index) {
		w.p.endByCase(w.index, nil, false)
	}
}

// HonorAll honors several waiters, in order, as one step. Honoring them one by
// one is not the same: when the first leaves its other lines, that can honor
// another case of the second.
func HonorAll(waiters ...Waiter) {
	var buffer [4]*call
	leaving := buffer[:0]
	for _, w := range waiters {
		if w.Ready() {
			if c := &w.p.live.call; c.phase == inLine {
				leaving = append(leaving, c)
			}
			w.p.endByCase(w.index, nil, true)
		}
	}
	for _, c := range leaving {
		c.leaveLines()
	}
}

// Fail ends the call with err as its outcome, even if it is interrupted.
func (w Waiter) Fail(err error) {
	if w.open() {
		w.p.endByCase(w.index, err, false)
	}
}
