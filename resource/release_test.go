package resource_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/resource"
)

func TestCancelingAHolderOfThreeReleasesEachOnce(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		g := resource.NewGroup(sim, []string{"a", "b", "c"}, 2)
		for _, r := range g {
			r.OnLeave(func(resource.Visit) { log.Add(r.Name(), "in use", r.InUse()) })
			start(sim, "other", 0, func(p *P) { _, _ = r.Request(p), p.Passivate() })
		}
		p := start(sim, "p", 0, func(p *P) {
			_, _, _ = g[2].Request(p), g[1].Request(p), g[0].Request(p)
			defer g[1].Release(p)
			defer g[1].Release(p)
			_ = p.Hold(10)
		})
		sim.At(1, func() { log.Add(p.Cancel()) })
	}, "1 b in use 1", "1 c in use 1", "1 a in use 1", "1 <nil>")
}

func TestTransferLetsNobodySlipIn(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 1)
		heir := start(sim, "heir", 0, func(p *P) { _ = p.Hold(5) })
		start(sim, "giver", 0, func(p *P) {
			_, _ = r.Request(p), p.Hold(2)
			log.Add(r.Transfer(p, heir), r.Held(p), r.Held(heir))
		})
		visitor(log, r, "next", 1, 1)
	}, "2 <nil> 0 1", "6 next done")
}

func TestReleaseAfterOutlivesItsProcess(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 1)
		start(sim, "guest", 0, func(p *P) {
			_ = r.Request(p)
			defer r.Release(p)
			log.Add(r.ReleaseAfter(p, 3), r.Held(p), r.InUse())
		})
		visitor(log, r, "next", 1, 1)
	}, "0 <nil> 0 1", "4 next done")
}
