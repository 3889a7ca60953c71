package process

import "github.com/batonsim/baton/env"

// ties is what a process waits for and holds. It is recycled when the process
// ends, so that its slices are allocated once for many.
type ties struct {
	holdings []Holding
	entered  []enteredCase
	priority int
	timeout  int32 // the case that the timeout stands for, or noCase
	trying   bool
	onBehalf bool
}

type enteredCase struct {
	Case
	waiter Waiter
}

const noCase = -1

func (p *Process) tied() *ties {
	if p.ties == nil {
		p.ties = p.world.spareTies.Get()
	}
	return p.ties
}

// conclude ends p's wait with the case at index.
func (p *Process) conclude(index int32, err error) {
	if p.decide(index, err) {
		p.leaveLines()
	}
}

func (p *Process) decide(index int32, err error) (mustLeave bool) {
	t := p.ties
	if !p.settled {
		// A call made on p's behalf must not make the one that p is in look
		// as if it had taken effect.
		if !t.onBehalf {
			p.chosen, p.settled = index, true
		}
		if err != nil {
			p.setOutcome(err)
		}
	}
	if t.trying {
		t.trying = false
		p.waitSerial++
		return false
	}
	p.closeWait()
	if p.rare == nil && !p.entry.Queued() { // become, for the usual case
		p.activity = due
		p.setStatus(Scheduled)
		p.world.queue.AddNow(&p.entry)
	} else {
		p.become(due, p.rightNow())
	}
	if p.flags&observed != 0 {
		p.reportConclusion(err)
	}
	return true
}

func (p *Process) reportConclusion(err error) {
	if err != nil {
		p.emit(env.ActionAbort, err.Error())
	} else {
		p.emit(env.ActionHonor, "")
	}
}

// expire ends the wait of a process whose entry, the timeout, has come up.
func (p *Process) expire() {
	p.world.current = nil
	if index := p.ties.timeout; index == noCase {
		p.conclude(noCase, ErrTimeout)
	} else {
		p.conclude(index, nil)
	}
	if p.flags&evicted == 0 {
		p.world.queue.Remove(&p.entry) // this is its turn already
	}
}

// closeWait voids p's Waiters, and reports whether they stand in any line.
func (p *Process) closeWait() bool {
	was := p.flags&inLine != 0
	if was {
		p.flags &^= inLine
		p.waitSerial++
	}
	return was
}

func (p *Process) leaveLines() {
	t := p.ties
	entered := t.entered
	t.entered = entered[:0]
	for i, c := range entered {
		entered[i] = enteredCase{}
		c.Leave(c.waiter)
	}
}

// recheck has every line that p stands in look at it again.
func (p *Process) recheck() {
	for _, e := range p.evictions() {
		e.Recheck()
	}
	for i := 0; p.flags&inLine != 0 && i < len(p.ties.entered); i++ {
		c := p.ties.entered[i]
		c.Recheck(c.waiter)
	}
}
