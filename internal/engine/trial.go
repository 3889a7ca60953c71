package engine

import (
	"iter"
	"runtime"
	"sync"
	"time"
)

// trialDeadline is long for a trial that takes microseconds. A machine so busy
// that it passes anyway gets channels, which give the same results.
const trialDeadline = 5 * time.Second

var slotsCanBeShared = sync.OnceValue(func() bool { return passesTrial(iter.Pull[struct{}], trialDeadline) })

// passesTrial checks what iter.Pull does but does not document. A pull that
// fails can leave the trial's few goroutines parked for good.
func passesTrial(pull pullFunc, deadline time.Duration) bool {
	verdict := make(chan bool, 1)
	go func() {
		passed := false
		defer func() { verdict <- recover() == nil && passed }() // also after a Goexit
		e := &Engine{coroutines: true, pull: pull}
		passed = e.anyGoroutineMayYield() && e.goexitSparesYielder()
	}()
	timer := time.NewTimer(deadline)
	defer timer.Stop()
	select {
	case passed := <-verdict:
		return passed
	case <-timer.C:
		return false
	}
}

// anyGoroutineMayYield also checks that a coroutine's end wakes the occupant.
func (e *Engine) anyGoroutineMayYield() bool {
	var a, b Worker
	var order string
	e.Spawn(&a, func() { order += "a"; e.Switch(&a, &b); order += "A"; e.Exit(&a, &b, false) })
	e.Spawn(&b, func() { order += "b"; e.Switch(&b, &e.root); order += "B"; e.Exit(&b, &e.root, false) })
	e.Switch(&e.root, &a)
	order += "r"
	e.Switch(&e.root, &a)
	return order == "abrAB"
}

// goexitSparesYielder checks that a coroutine's Goexit wakes an occupant that
// called yield, and does not end it too.
func (e *Engine) goexitSparesYielder() bool {
	var quitter Worker
	e.Spawn(&quitter, func() {
		// The root got into this slot by next, so Exit has another worker
		// take its place by yield.
		defer e.Exit(&quitter, &e.root, true)
		runtime.Goexit()
	})
	e.Switch(&e.root, &quitter)
	spared := e.Holder() == &e.root && !e.Detoured()
	e.Drain()
	return spared
}
