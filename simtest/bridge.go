package simtest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"testing/synctest"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

var errNoBubble = errors.New("the environment must be one that simtest.Run or simtest.Experiment made")

// bridge joins one simulation to the ordinary code in its bubble. The scheduler calls
// Settle, Sleep and Running between entries.
//
// The model wakes ordinary code only in Settle, one goroutine at a time. Ordinary code
// only leaves requests, which Settle serves in an order that no race decides.
type bridge struct {
	sim     *env.Env
	bubble  string
	timeout *realTimeout
	clock

	// The model's own.
	wakes     []func() // each sets ordinary code going
	canceling []*job
	calls     uint64 // numbers them
	jobs      uint64
	live      map[*process.Process]*job
	rested    bool       // no code has run since the last synctest.Wait
	waiting   int        // calls that processes are waiting for
	keepAlive *env.Timer // pending while there are any

	// Any goroutine's.
	unreturned atomic.Int64  // calls
	idle       chan *call    // where goroutines wait for their next call
	hasNews    atomic.Bool   // of requests or abandoned jobs
	news       chan struct{} // wakes Sleep for them
	halted     chan struct{} // closed when no request will be served any more
	mu         sync.Mutex
	requests   []request
	abandoned  []*job
	running    fmt.Stringer
	haltCause  error
	crashes    []error
}

// request is something that ordinary code wants done in the model.
type request struct {
	call  uint64 // the number of the Call that it comes from, if any
	serve func()
}

func newBridge(timeout *realTimeout) *bridge {
	return &bridge{bubble: currentBubble(), timeout: timeout, idle: make(chan *call), news: make(chan struct{}, 1), halted: make(chan struct{})}
}

func bridgeOf(sim *env.Env) (b *bridge, ok bool) {
	if sim != nil {
		b, ok = env.Kernel(sim, seal.Key{}).Outside().(*bridge)
	}
	return b, ok
}

// submit changes what is under mu, and has the scheduler look at it.
func (b *bridge) submit(change func()) {
	b.mu.Lock()
	change()
	b.mu.Unlock()
	b.hasNews.Store(true)
	select {
	case b.news <- struct{}{}:
	default:
	}
}

func (b *bridge) ask(r request) { b.submit(func() { b.requests = append(b.requests, r) }) }

// Settle lets ordinary code come to rest, and reports whether the model may have changed.
func (b *bridge) Settle() bool {
	if !b.rested {
		if !b.checkClock() {
			return true
		}
		synctest.Wait()
	}
	changed := len(b.wakes) > 0
	for i, wake := range b.wakes {
		wake()
		b.wakes[i] = nil
		synctest.Wait()
	}
	b.wakes, b.rested = b.wakes[:0], true
	if !b.hasNews.Load() && len(b.canceling) == 0 {
		return changed
	}
	b.hasNews.Store(false)
	changed = b.cancelAbandoned() || changed

	select {
	case <-b.news:
	default:
	}
	b.mu.Lock()
	requests := b.requests
	b.requests = nil
	b.mu.Unlock()
	slices.SortStableFunc(requests, func(x, y request) int { return cmp.Compare(x.call, y.call) })
	for _, r := range requests {
		r.serve()
	}
	return changed || len(requests) > 0
}

// Stirred says that code of the model's may run, and wake ordinary code.
func (b *bridge) Stirred() { b.rested = false }

// fail ends the run.
func (b *bridge) fail(err *env.Error) { env.Kernel(b.sim, seal.Key{}).Record(err) }

// halt makes every Do return cause, now and from now on.
func (b *bridge) halt(cause error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.haltCause == nil {
		b.haltCause = cause
		close(b.halted)
	}
}
