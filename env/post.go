package env

import (
	"context"
	"errors"
	"fmt"
	"sync"
)

// maxPosted bounds the inbox, so that a simulation that nobody runs cannot
// take all of its host's memory.
const maxPosted = 1 << 20

// Post has fn called inside the simulation, like a callback, as soon as the
// running process yields, or at the start of the next run. Any goroutine may
// call it, and it does not wait. Posts run in order. With 1,048,576 of them
// waiting it fails with [ErrLimit].
func (e *Env) Post(fn func()) error {
	if fn == nil {
		return errors.New("baton: Post needs a function, not nil")
	}
	if err := e.inbox.add(&e.inbox.posts, fn); err != nil {
		return err
	}
	e.alert()
	return nil
}

// Read calls fn while nothing else touches the simulation, and returns its
// result. Any goroutine may call it, during a run, between runs or after
// Close, but not a process or callback of sim: that would wait for itself.
// Between runs it cannot keep out the host, which should then make its changes
// with [Env.Post]. fn must only look, and return copies; it may still be
// running if ctx ends first. If it panics, Read fails and the run goes on.
func Read[T any](ctx context.Context, sim *Env, fn func() T) (T, error) {
	var (
		value, zero T
		err         error
		done        = make(chan struct{})
	)
	if ctx == nil || sim == nil || fn == nil {
		return zero, errors.New("baton: Read needs a context, an environment and a function, not nil")
	}
	read := func() {
		if ctx.Err() == nil {
			sim.guard(func() { value = fn() }, func(crash *Error) { err = crash })
			close(done)
		}
	}
	if err := sim.inbox.add(&sim.inbox.reads, read); err != nil {
		return zero, err
	}
	sim.alert()
	for {
		select {
		case <-done:
			return value, err
		case <-ctx.Done():
			return zero, fmt.Errorf("baton: read: %w", ctx.Err())
		case sim.turn <- struct{}{}:
			_, reads := sim.inbox.waiting()
			sim.serveReads(reads)
			<-sim.turn
		}
	}
}

func (e *Env) serveInbox() {
	// What arrives meanwhile has to wait, so that a flood of input cannot
	// starve the model, and no read overtakes a post.
	posts, reads := e.inbox.waiting()
	for ; posts > 0 && e.failure == nil; posts-- {
		e.inbox.take(&e.inbox.posts)()
	}
	e.serveReads(reads)
}

func (e *Env) serveReads(count int) {
	for range count {
		e.inbox.take(&e.inbox.reads)()
	}
}

// inbox is the work that other goroutines have handed in.
type inbox struct {
	mu           sync.Mutex
	posts, reads []func()
	closed       bool
}

func (in *inbox) add(tray *[]func(), fn func()) error {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.closed && tray == &in.posts {
		return ErrClosed
	}
	if len(*tray) >= maxPosted {
		return fmt.Errorf("baton: %w: %d calls are waiting for the simulation", ErrLimit, maxPosted)
	}
	*tray = append(*tray, fn)
	return nil
}

func (in *inbox) take(tray *[]func()) func() {
	in.mu.Lock()
	defer in.mu.Unlock()
	fn := (*tray)[0]
	(*tray)[0], *tray = nil, (*tray)[1:]
	return fn
}

func (in *inbox) waiting() (posts, reads int) {
	in.mu.Lock()
	defer in.mu.Unlock()
	return len(in.posts), len(in.reads)
}

func (in *inbox) hasPosts() bool {
	posts, _ := in.waiting()
	return posts != 0
}

func (in *inbox) close() error {
	in.mu.Lock()
	defer in.mu.Unlock()
	unserved := len(in.posts)
	in.closed, in.posts = true, nil
	if unserved > 0 {
		return fmt.Errorf("%w, and %d posted functions never ran", ErrClosed, unserved)
	}
	return nil
}
