package simtest

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/batonsim/baton/env"
)

const (
	// strayTime is how long the clock goes on after a test, for goroutines that sleep.
	strayTime = time.Hour
	// patience is the real time after which code that does not end is reported.
	patience = 5 * time.Second
)

// Run calls test with a new environment, in a bubble of [testing/synctest] whose clock is
// that environment's. test builds the model and runs it. One unit of time is a second and
// time 0 is the start of the year 2000, unless [env.Calendar] says otherwise.
//
// Afterwards Run closes the environment, which ends the context of every [Call]. The test
// fails if ordinary code panicked, or if goroutines are left.
func Run(t *testing.T, test func(t *testing.T, sim *env.Env), opts ...env.Option) {
	t.Helper()
	if test == nil {
		t.Fatal("simtest.Run needs a function, not nil")
	}
	err := inBubble(t, func(t *testing.T, b *bridge) {
		t.Helper()
		// Cleanups run in reverse, so those of the test can stop its goroutines first.
		t.Cleanup(func() {
			if err := b.awaitEnd(); err != nil {
				t.Error(err)
			}
		})
		sim := env.New(opts...)
		defer func() {
			if err := sim.Close(); err != nil {
				t.Error(err)
			}
			b.halt(env.ErrClosed)
		}()
		if err := b.attach(sim); err != nil {
			t.Fatal(err)
		}
		test(t, sim)
	})
	if err != nil {
		t.Fatal(err)
	}
}

// inBubble is [synctest.Test], with an error where that would end the whole program.
func inBubble(t *testing.T, body func(*testing.T, *bridge)) (err error) {
	t.Helper()
	var made atomic.Pointer[bridge]
	wait := startRealTimeout()
	defer wait.stop()
	defer func() {
		recovered := recover()
		if cause, ok := recovered.(error); ok && strings.HasPrefix(cause.Error(), "deadlock:") {
			err = made.Load().explainDeadlock()
		} else if recovered != nil {
			panic(recovered)
		}
	}()
	synctest.Test(t, func(t *testing.T) {
		t.Helper()
		b := newBridge(wait)
		made.Store(b)
		body(t, b)
	})
	return nil
}

// awaitEnd lets the clock run for code that does not heed its context, and returns
// the panics in calls.
func (b *bridge) awaitEnd() error {
	b.timeout.begin()
	close(b.idle)
	synctest.Wait()
	for slept := time.Duration(0); (slept < strayTime || b.unreturned.Load() > 0) && slept < spareTime && !b.timeout.passed.Load(); {
		step := max(slept/4, time.Second)
		time.Sleep(step)
		slept += step
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	return errors.Join(b.crashes...)
}

// realTimeout measures real time for a bubble, which cannot do that itself.
type realTimeout struct {
	begun, stopped, done chan struct{}
	passed               atomic.Bool
}

func startRealTimeout() *realTimeout {
	r := &realTimeout{begun: make(chan struct{}, 1), stopped: make(chan struct{}), done: make(chan struct{})}
	go func() {
		defer close(r.done)
		select {
		case <-r.begun:
		case <-r.stopped:
		}
		select {
		case <-time.After(patience):
			r.passed.Store(true)
		case <-r.stopped:
		}
	}()
	return r
}

func (r *realTimeout) begin() { r.begun <- struct{}{} }

func (r *realTimeout) stop() {
	close(r.stopped)
	<-r.done
}

func (b *bridge) explainDeadlock() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	cause := errors.New("simtest: goroutines are left that never end; have them heed their context, or stop them in t.Cleanup")
	if b.haltCause != nil && !errors.Is(b.haltCause, env.ErrClosed) {
		cause = b.haltCause
	}
	return fmt.Errorf("%w\n\n%s", cause, stacksIn(b.bubble))
}

var bubbleLabel = regexp.MustCompile(`synctest bubble \d+`)

// currentBubble returns what stands for the caller's bubble in stack traces.
func currentBubble() string {
	var header [128]byte
	return string(bubbleLabel.Find(header[:runtime.Stack(header[:], false)]))
}

func stacksIn(bubble string) string {
	all := make([]byte, 4<<20)
	var stacks []string
	for stack := range strings.SplitSeq(string(all[:runtime.Stack(all, true)]), "\n\n") {
		if bubbleLabel.FindString(stack) == bubble {
			stacks = append(stacks, stack)
		}
	}
	const most = 20
	if len(stacks) > most {
		stacks = append(stacks[:most], fmt.Sprintf("and %d more", len(stacks)-most))
	}
	return strings.Join(stacks, "\n\n")
}
