package process_test

import (
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
)

func TestEveryCallThatSchedulesAProcessCanBeCapped(t *testing.T) {
	idle := func(*P) error { return nil }
	for name, call := range map[string]func(p *P, capNow process.Option){
		"start": func(p *P, c process.Option) { process.Start(p.Env(), "q", idle, process.At(1), c) },
		"activate": func(p *P, c process.Option) {
			_ = process.New(p.Env(), "q", idle).Activate(process.Delay(-1), c)
		},
		"activate with": func(p *P, c process.Option) {
			_ = process.New(p.Env(), "q", nil).ActivateWith(idle, process.At(1), c)
		},
		"request": func(p *P, c process.Option) {
			_ = resource.New(p.Env(), "r", 0).Request(p, process.Deadline(1), c)
		},
		"wait": func(p *P, c process.Option) {
			_ = state.New(p.Env(), "s", false).Wait(p, true, process.Timeout(-1), c)
		},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.Mistake(t, "CapNow", func(sim *env.Env) {
				start(sim, "p", func(p *P) { call(p, process.Option{}) }, process.At(3))
			})
			simtest.Story(t, func(sim *env.Env, log *Log) {
				start(sim, "p", func(p *P) {
					call(p, process.CapNow())
					_ = p.WithCapNow(func() error { call(p, process.Option{}); return nil })
					log.Add(p.Hold(0), sim.Peek())
				}, process.At(3))
			}, "3 <nil> +Inf")
		})
	}
}

func TestHoldsOnADistributionThatCanBeNegative(t *testing.T) {
	holdOften := func(sim *env.Env, tame func(process.Sampler) process.Sampler) (zeros *int) {
		zeros, d := new(int), tame(dist.Normal(sim.Stream("d"), 0, 1))
		start(sim, "p", func(p *P) {
			for range 200 {
				if before := p.Now(); p.Hold(d.Sample()) == nil && p.Now() == before {
					*zeros++
				}
			}
		})
		return zeros
	}
	simtest.Mistake(t, "cannot be negative", func(sim *env.Env) {
		holdOften(sim, func(d process.Sampler) process.Sampler { return d })
	})
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		redrawn := holdOften(sim, func(d process.Sampler) process.Sampler { return dist.Bounded(d, 0, 99) })
		clamped := holdOften(sim, func(d process.Sampler) process.Sampler {
			return dist.Mapped(d, func(x float64) float64 { return max(x, 0) })
		})
		if err := sim.Run(t.Context()); err != nil || *redrawn != 0 || *clamped < 70 || *clamped > 130 {
			t.Errorf("Run = %v with %d and %d holds of 0, want none and about 100", err, *redrawn, *clamped)
		}
	}, env.Seed(1))
}
