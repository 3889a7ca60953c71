package resource_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

type usable interface {
	Use(p *P, d float64, opts ...process.Option) error
}

// user uses r at a time, and logs how that ended.
func user(log *Log, r usable, name string, at, d float64, opts ...process.Option) *P {
	return start(log.Sim, name, at, func(p *P) { log.Add(name, r.Use(p, d, opts...)) })
}

func TestUseTimeoutLimitsOnlyTheWait(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 1)
		user(log, r, "a", 0, 5, process.Timeout(1))
		user(log, r, "b", 0, 5, process.Timeout(1))
		user(log, r, "c", 0, 2)
		user(log, r, "d", 1, -1, process.Priority(-1), process.CapNow())
	}, "1 b "+process.ErrTimeout.Error(), "5 a <nil>", "5 d <nil>", "7 c <nil>")
}

func TestUseGivesBackOnlyItsOwnHoweverItEnds(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 3)
		a := start(sim, "a", 0, func(p *P) {
			log.Add(r.Use(p, 5) != nil, r.Held(p))
			_ = r.Request(p)
			log.Add(r.Use(p, 1, resource.Amount(2)), r.Held(p))
			defer func() { log.Add("canceled", r.Held(p)) }()
			_ = r.Use(p, 5)
		})
		sim.At(1, func() { _ = interrupt.Throw(a, nil) })
		sim.At(3, func() { _ = a.Cancel() })
	}, "1 true 0", "2 <nil> 1", "3 canceled 1")
}

func TestUseMistakesShowBeforeTheWait(t *testing.T) {
	for want, use := range map[string]func(*resource.Resource, *P) error{
		"use of -1":  func(r *resource.Resource, p *P) error { return r.Use(p, -1) },
		"use of NaN": func(r *resource.Resource, p *P) error { return r.Use(p, math.NaN()) },
		"Use cannot use the option process.OnBehalf": func(r *resource.Resource, p *P) error { return r.Use(p, 1, process.OnBehalf()) },
		"nil process": func(r *resource.Resource, _ *P) error { return r.Use(nil, 1) },
	} {
		simtest.Mistake(t, want, func(sim *env.Env) {
			start(sim, "a", 0, func(p *P) { _ = use(resource.New(sim, "closed", 0), p) })
		})
	}
}
