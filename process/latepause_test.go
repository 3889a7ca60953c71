package process_test

import (
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

func TestActivatingAnEndedGeneratorRestartsItUnlessThatLiftsAPause(t *testing.T) {
	model := func(steer func(g *P)) func(*env.Env, *simtest.Log) {
		return func(sim *env.Env, log *simtest.Log) {
			g := process.Generate(sim, "guest", dist.Constant(10), func(p *P) error { log.Add(p); return nil }, process.Count(1))
			sim.At(11, func() { steer(g) })
			sim.At(12, func() { _ = g.Activate() })
		}
	}
	once, twice := []string{"10 guest.0"}, []string{"10 guest.0", "22 guest.1"}
	simtest.Story(t, model(func(g *P) { _ = g.Interrupt() }), once...)
	simtest.Story(t, model(func(g *P) { _, _, _ = g.Interrupt(), g.Interrupt(), g.Resume() }), once...)
	simtest.Story(t, model(func(g *P) { _, _, _ = g.Passivate(process.OnBehalf()), g.Interrupt(), g.Resume() }), once...)
	simtest.Story(t, model(func(g *P) { _, _, _ = g.Interrupt(), g.Interrupt(), g.ResumeAll() }), twice...)
	simtest.Story(t, model(func(*P) {}), twice...)
}
