package env

import (
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"time"
)

// SetSpeed ties runs to the wall clock: at 1 a unit of time lasts as long as
// [Calendar] says, at 60 a sixtieth of that. +Inf, the default, runs flat out.
// Any goroutine may call it.
func (e *Env) SetSpeed(speed float64) error {
	if math.IsNaN(speed) || speed <= 0 {
		return fmt.Errorf("baton: a speed of %v: it must be above 0; to stand still, call Pause", speed)
	}
	e.pacer.change(func(s *tempo) { s.slowness = 1 / speed })
	e.alert()
	return nil
}

// Pause holds the run until [Env.Resume]. Posts, reads, Stop and the context
// still work. Any goroutine may call it.
func (e *Env) Pause() {
	e.pacer.change(func(s *tempo) { s.paused = true })
	e.alert()
}

// Resume ends a pause. The time spent in it is not made up.
func (e *Env) Resume() {
	e.pacer.change(func(s *tempo) { s.paused = false })
	e.alert()
}

// Lag reports by how much a paced run was late for its last entry, and for
// the worst one. Any goroutine may call it.
func (e *Env) Lag() (last, worst time.Duration) {
	return time.Duration(e.pacer.lastLag.Load()), time.Duration(e.pacer.worstLag.Load())
}

type tempo struct {
	slowness float64 // wall time over simulated time; 0 is flat out
	paused   bool
}

type pacer struct {
	mu                sync.Mutex
	wanted            tempo
	engaged           atomic.Bool // whether wanted is other than flat out
	lastLag, worstLag atomic.Int64

	// The scheduler's own: the tempo in force, and where it began.
	tempo      tempo
	anchorWall time.Time
	anchorTime float64
}

func (p *pacer) change(edit func(*tempo)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	edit(&p.wanted)
	p.engaged.Store(p.wanted != tempo{})
}

// restart forgets the anchor, so that the time between runs is not made up.
func (p *pacer) restart() { p.tempo = tempo{} }

func (p *pacer) adopt(now float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.tempo != p.wanted {
		p.tempo, p.anchorWall, p.anchorTime = p.wanted, time.Now(), now
	}
}

// keepPace reports whether the run may go on to the time due. If not, it has
// waited for that or for news, and the scheduler must look again.
func (e *Env) keepPace(r *run, due float64) bool {
	p := &e.pacer
	p.adopt(e.Now())
	idle := math.IsInf(due, 1)
	switch {
	case due == r.until && e.inbox.hasPosts():
		return false
	case p.tempo.paused, idle && e.waitForInput && p.tempo.slowness == 0:
		e.sleep(r, nil)
		return false
	case p.tempo.slowness == 0, idle && !e.waitForInput:
		return true
	}

	early := e.ToDuration((due-p.anchorTime)*p.tempo.slowness) - time.Since(p.anchorWall)
	if early <= 0 {
		p.lastLag.Store(int64(-early))
		p.worstLag.Store(max(p.worstLag.Load(), int64(-early)))
		return true
	}
	alarm := time.NewTimer(early)
	defer alarm.Stop()
	e.sleep(r, alarm.C)
	// Input belongs at the time that the wall clock has reached.
	reached := p.anchorTime + e.FromDuration(time.Since(p.anchorWall))/p.tempo.slowness
	e.queue.AdvanceTo(min(reached, due, e.Peek()))
	return false
}

func (e *Env) sleep(r *run, alarm <-chan time.Time) {
	select {
	case <-alarm:
	case <-e.wake:
	case <-r.ctx.Done():
	}
}
