package env_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

func TestStandbyTurnsFollowEachEntryAndAreNoEntries(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		log := &simtest.Log{Sim: sim}
		poll := func(p *process.Process) error {
			for p.Standby() == nil {
				log.Add(p)
			}
			return nil
		}
		a := process.Start(sim, "a", poll)
		b := process.Start(sim, "b", poll)
		sim.At(1, nothing)
		sim.At(2, func() { _ = a.Cancel() })
		must(t, sim.Run(t.Context()))
		logged(t, log, "0 a.0", "1 b.0", "1 a.0", "2 b.0")
		equal(t, sim.Entries(), 4)
		equal(t, b.Status(), process.Standby)
	})
}
