package engine

import (
	"iter"
	"runtime"
	"sync"
	"testing"
	"time"
)

// imitation is an iter.Pull made of channels, whose rules a test can change.
type imitation struct {
	onYield       func() // called in yield, before it parks
	endWakesNone  bool
	goexitSpreads bool // to an occupant that called yield, too

	over chan struct{} // closed to end the goroutines that a trial has left parked
}

func (m *imitation) pull(seq iter.Seq[struct{}]) (func() (struct{}, bool), func()) {
	var mutex sync.Mutex
	occupant := make(chan bool, 1) // is told whether a Goexit woke it
	replace := func(place chan bool, goexit bool) {
		mutex.Lock()
		defer mutex.Unlock()
		occupant <- goexit
		occupant = place
	}
	park := func(place chan bool, mortal bool) {
		select {
		case goexit := <-place:
			if goexit && mortal {
				runtime.Goexit()
			}
		case <-m.over:
			runtime.Goexit()
		}
	}
	swap := func(mortal bool) {
		place := make(chan bool, 1)
		replace(place, false)
		park(place, mortal)
	}
	go func(first chan bool) {
		park(first, false)
		goexit := true
		defer func() {
			if !m.endWakesNone {
				replace(make(chan bool, 1), goexit)
			}
		}()
		seq(func(struct{}) bool {
			if m.onYield != nil {
				m.onYield()
			}
			swap(m.goexitSpreads)
			return true
		})
		goexit = false
	}(occupant)
	return func() (struct{}, bool) { swap(true); return struct{}{}, true }, nil
}

func TestTheTrialPassesAFaithfulImitation(t *testing.T) {
	if m := new(imitation); !passesTrial(m.pull, time.Hour) {
		t.Error("it failed")
	}
}

func TestTheTrialFailsAChangedPull(t *testing.T) {
	for name, m := range map[string]*imitation{
		"the end wakes nobody":        {endWakesNone: true},
		"a Goexit spreads to a yield": {goexitSpreads: true},
		"yield ends its caller":       {onYield: runtime.Goexit},
	} {
		m.over = make(chan struct{})
		if passesTrial(m.pull, 50*time.Millisecond) {
			t.Errorf("it passed, though %s", name)
		}
		close(m.over)
	}
	panics := func(iter.Seq[struct{}]) (func() (struct{}, bool), func()) { panic("refused") }
	if passesTrial(panics, time.Hour) {
		t.Error("it passed, though Pull panics")
	}
}
