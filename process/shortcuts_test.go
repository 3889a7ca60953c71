package process_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/store"
)

// An observer turns the shortcuts off, and a second process picks another one.
func TestEveryPlainCallResetsTheScheduledPriority(t *testing.T) {
	for name, call := range map[string]func(p *P, s *store.Store[int]) error{
		"Hold":      func(p *P, _ *store.Store[int]) error { return p.Hold(1) },
		"HoldUntil": func(p *P, _ *store.Store[int]) error { return p.HoldUntil(2) },
		"Request":   func(p *P, _ *store.Store[int]) error { return resource.New(p.Env(), "r", 1).Request(p) },
		"Put":       func(p *P, s *store.Store[int]) error { return s.Put(p, 1) },
		"Get":       func(p *P, s *store.Store[int]) error { _, err := s.Get(p); return err },
	} {
		t.Run(name, func(t *testing.T) {
			for _, observer := range [][]env.Option{nil, {env.Observe(func(env.Record) {})}} {
				for _, otherEnds := range []float64{0, 1, 1.5} {
					simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
						s := store.New[int](sim, "s")
						s.TryPut(0)
						p := start(sim, "p", func(p *P) {
							_ = p.Hold(1, process.Priority(5))
							if err := call(p, s); err != nil || p.ScheduledPriority() != 0 {
								t.Errorf("%v, and priority %d, with %d observers", err, p.ScheduledPriority(), len(observer))
							}
						})
						start(sim, "other", func(p *P) { _ = p.Hold(otherEnds, process.Priority(6)) })
						if err := sim.Run(t.Context()); err != nil || !p.Done() {
							t.Errorf("Run = %v, and p is %v", err, p.Status())
						}
					}, observer...)
				}
			}
		})
	}
}
