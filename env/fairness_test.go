package env_test

import (
	"math"
	"runtime"
	"testing"

	"github.com/batonsim/baton/env"
)

func TestOtherGoroutinesGetTheOnlyProcessor(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for name, model := range endless() {
		t.Run(name, func(t *testing.T) {
			onEachEngine(t, func(t *testing.T, engine env.Option) {
				sim, ticks := env.New(engine, env.MaxEntriesPerInstant(math.MaxInt64)), 0
				defer sim.Close()
				model(sim, func() {
					if ticks++; ticks == 10 {
						go sim.Stop()
					}
				})
				must(t, sim.Run(t.Context()))
				equal(t, sim.Stopped(), true)
			})
		})
	}
}
