package env_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// shop is open from 8 to 17 every day.
func shop(sim *env.Env) *resource.Resource {
	hours := resource.Schedule{Times: []float64{8, 17}, Values: []float64{1, 0}, Period: 24}
	return resource.New(sim, "shop", 0, resource.CapacitySchedule(hours))
}

func TestAScheduleKeepsARunGoingOnlyWhileSomebodyWaits(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		s := shop(sim)
		process.Start(sim, "customer", func(p *process.Process) error { return s.Request(p) }, process.At(20))
		must(t, sim.Run(t.Context()))
		equal(t, sim.Now(), 32)
		must(t, sim.RunUntil(t.Context(), 42))
		equal(t, s.Capacity(), 0)
	})
}

func TestAScheduleGoesFirstAtItsTime(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		s := shop(sim)
		process.Start(sim, "early", func(*process.Process) error { log.Add(s.Capacity()); return nil },
			process.At(8), process.Priority(-100), process.Urgent())
	}, "8 1")
}
