package simtest

import (
	"errors"
	"fmt"
	"math"
	"testing/synctest"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
)

const (
	// lastYear ends the simulation's clock. Go's timers end in 2262, which leaves spareTime.
	lastYear  = 2200
	spareTime = 40 * 365 * 24 * time.Hour
)

// clock is the bubble's time, in nanoseconds. It should move only in Sleep.
type clock struct {
	start time.Time     // time 0 of the simulation
	now   time.Duration // since start, when Sleep last returned; changed under the bridge's mu
	last  time.Duration
	alarm *time.Timer
	// watchdog is always due a nanosecond from now, except in Sleep. It fires
	// if the model blocks on anything but a call of Baton's.
	watchdog *time.Timer
}

// attach sets the bubble's clock to the start of sim's calendar, and ties the two together.
func (b *bridge) attach(sim *env.Env) error {
	start, end := sim.ToTime(0), time.Date(lastYear, 1, 1, 0, 0, 0, 0, time.UTC)
	if start.Equal(time.Unix(0, 0)) { // none was chosen
		start = time.Now().UTC()
	}
	if start.Before(time.Now()) || !start.Before(end) {
		return fmt.Errorf("simtest: the calendar starts at %v, and the clock of a test runs only from 2000 to %d", start, lastYear)
	}
	time.Sleep(time.Until(start))
	b.sim, b.start, b.last = sim, start, end.Sub(start)
	b.alarm = time.NewTimer(b.last)
	b.alarm.Stop()
	b.watchdog = time.AfterFunc(time.Nanosecond, func() { b.halt(b.blockedError()) })
	env.Kernel(sim, seal.Key{}).SetOutside(b, start)
	return nil
}

// Sleep lets the bubble's time pass until t, or until there is something to do.
func (b *bridge) Sleep(t float64, wake <-chan struct{}) (reached float64, slept bool) {
	target := b.sim.ToDuration(t)
	switch {
	case target <= b.now:
		return t, false
	case b.now >= b.last:
		b.fail(&env.Error{Time: b.sim.Now(), Err: fmt.Errorf("%w: the clock of a test ends in the year %d", env.ErrLimit, lastYear)})
		return b.sim.Now(), true
	}
	b.watchdog.Stop()
	b.alarm.Reset(min(target, b.last) - b.now)
	select {
	case <-b.alarm.C:
	case <-b.news:
	case <-wake:
	}
	synctest.Wait() // for the others whose timers are due now
	b.watchdog.Reset(time.Nanosecond)
	b.mu.Lock()
	defer b.mu.Unlock()
	b.now = time.Since(b.start)
	return b.sim.FromDuration(b.now), true
}

// endOfTime is the last time that the simulation can reach.
func (b *bridge) endOfTime() float64 {
	t := b.sim.FromDuration(b.last)
	for b.sim.ToDuration(t) > b.last {
		t = math.Nextafter(t, 0)
	}
	return t
}

// Running notes who is to blame if the clock moves.
func (b *bridge) Running(owner fmt.Stringer) {
	if owner == nil {
		b.checkClock()
	}
	b.Stirred()
	b.mu.Lock()
	defer b.mu.Unlock()
	b.running = owner
}

// checkClock fails the run if the bubble's clock has left the simulation's behind.
func (b *bridge) checkClock() (ok bool) {
	if ok = time.Since(b.start) == b.now; !ok {
		b.fail(b.blockedError())
	}
	return ok
}

// blockedError may be called by the watchdog, and so must not look at the simulation.
func (b *bridge) blockedError() *env.Error {
	b.mu.Lock()
	defer b.mu.Unlock()
	err := &env.Error{Time: b.sim.FromDuration(b.now)}
	if b.running == nil {
		err.Err = errors.New("the test waited while the simulation was not running; only a run may move the clock, or serve simtest.Do")
		return err
	}
	err.Process = b.running.String()
	err.Err = errors.New("it blocked outside simtest.Call, on the clock, a channel or simtest.Do, which stops the whole simulation; " +
		"use Hold, or put that code in simtest.Call")
	return err
}
