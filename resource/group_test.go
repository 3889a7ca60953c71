package resource_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/resource"
)

func TestChoosing(t *testing.T) {
	for want, policy := range map[string]func(resource.Group) func() *resource.Resource{
		"1 abcabc": resource.Group.RoundRobin,
		"1 cbcabc": func(g resource.Group) func() *resource.Resource { return g.ShortestQueue },
		"1 cbcbcb": func(g resource.Group) func() *resource.Resource { return g.Open().ShortestQueue },
		"1 bccbca": func(g resource.Group) func() *resource.Resource { return g.FirstAvailable },
	} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			g := resource.NewGroup(sim, []string{"a", "b", "c"}, 1, resource.QueueSize(1))
			_, _ = g[0].SetCapacity(0), g[2].SetCapacity(2)
			choose, chosen := policy(g), ""
			for range 6 {
				start(sim, "p", 0, func(p *P) {
					r := choose()
					chosen += r.Name()
					_, _ = r.Request(p), p.Passivate()
				})
			}
			sim.At(1, func() { log.Add(chosen) })
		}, want)
	}
}

func TestRandomIsEvenAndAnEmptyGroupGivesNil(t *testing.T) {
	sim := env.New()
	defer sim.Close()
	g, counts := resource.NewGroup(sim, []string{"a", "b", "c"}, 1), map[*resource.Resource]int{}
	for range 9000 {
		counts[g.Random(sim.Stream("choice"))]++
	}
	for _, r := range g {
		if n := counts[r]; n < 2820 || n > 3180 { // 4 standard deviations
			t.Errorf("%s was chosen %d times of 9000", r.Name(), n)
		}
	}
	if g = nil; g.Random(nil) != nil || g.ShortestQueue() != nil || g.FirstAvailable() != nil || g.RoundRobin()() != nil {
		t.Error("an empty group chose something")
	}
}

func TestRandomNeedsAStream(t *testing.T) {
	simtest.Mistake(t, "needs a stream", func(sim *env.Env) { resource.NewGroup(sim, []string{"a"}, 1).Random(nil) })
}

func TestANeedWithoutAnAmountIsAMistake(t *testing.T) {
	simtest.Mistake(t, "RequestAll: b: ", func(sim *env.Env) {
		g := resource.NewGroup(sim, []string{"a", "b"}, 1)
		start(sim, "p", 0, func(p *P) {
			_ = resource.RequestAll(p, []resource.Need{{Resource: g[0], Amount: 1}, {Resource: g[1]}})
		})
	})
}
