package resource_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestTheTotalOfAGroup(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		g := resource.NewGroup(sim, []string{"a", "b"}, 1)
		all, quiet := g.Total("all"), &Log{Sim: sim}
		visitor(quiet, g[0], "p", 0, 4)
		visitor(quiet, g[0], "p", 1, 2)
		visitor(quiet, g[1], "p", 6, 9)
		visitor(quiet, g[1], "p", 6, 1, process.Timeout(1))
		visitor(quiet, g[1], "p", 8, 1)
		sim.At(10, func() {
			log.Add(all.Stats())
			log.Add(g.Total("late").Stats().InUse)
			sim.ResetStats()
			_ = g[0].SetCapacity(math.Inf(1))
		})
		sim.At(11, func() { _ = g[0].SetCapacity(3) })
		sim.At(12, func() {
			s := all.Stats()
			log.Add(s.Served, s.InUse.Area, s.Capacity.Max, s.Capacity.Min, s.Utilization)
		})
	}, `10 all: utilization 50.0%, served 3, rejected 0, abandoned 1, preempted 0
  wait          count 3, mean 1, std dev 1.73205, min 0, max 3
  stay          count 2, mean 3, std dev 1.41421, min 2, max 4
  queue length  mean 0.6, std dev 0.489898, min 0, max 1, duration 10
  in use        mean 1, std dev 0, min 0, max 2, duration 10
  still waiting 1, for 2 so far on average`,
		"10 mean 1, std dev NaN, min NaN, max NaN, duration 10", "12 0 2 +Inf 2 0")
}

func TestMistakesInATotal(t *testing.T) {
	for want, second := range map[string]func(*env.Env, *resource.Resource) *resource.Resource{
		"a is named twice":  func(_ *env.Env, a *resource.Resource) *resource.Resource { return a },
		"resource 1 is nil": func(*env.Env, *resource.Resource) *resource.Resource { return nil },
		"only some": func(sim *env.Env, _ *resource.Resource) *resource.Resource {
			return resource.New(sim, "b", 1, resource.NoStats())
		},
	} {
		simtest.Mistake(t, want, func(sim *env.Env) {
			a := resource.New(sim, "a", 1)
			resource.Group{a, second(sim, a)}.Total("all").Stats()
		})
	}
}
