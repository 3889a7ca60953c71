package resource_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestStatsTellOfThoseStillWaiting(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		log, r := &Log{Sim: sim}, resource.New(sim, "r", 1, resource.Preemptive(resource.FIFO))
		visitor(log, r, "victim", 0, 50) // it has been served, so it does not count
		visitor(log, r, "urgent", 1, 50, process.Priority(-1))
		visitor(log, r, "first", 2, 1)
		visitor(log, r, "leaves", 3, 1, process.Timeout(1))
		visitor(log, r, "second", 6, 1, resource.Amount(0.5))
		check := func(when string) {
			if s := r.Stats(); s.StillWaiting != 2 || s.WaitSoFar != 6 {
				t.Errorf("%s: %d wait, for %v; want 2, for 6", when, s.StillWaiting, s.WaitSoFar)
			}
		}
		if err := sim.RunUntil(t.Context(), 10); err != nil {
			t.Fatal(err)
		}
		check("after the run")
		sim.ResetStats()
		check("after a reset")
		if err := sim.Close(); err != nil {
			t.Fatal(err)
		}
		check("after Close")
	})
}
