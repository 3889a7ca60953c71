package env_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

func TestTimers(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		ring := func(name string) func() { return func() { log.Add(name) } }
		fired, canceled, moved := sim.After(1, ring("fired")), sim.At(3, ring("canceled")), sim.At(3, ring("moved"))
		sim.After(math.Inf(1), ring("never"))
		sim.At(2, func() {
			log.Add(fired.Cancel(), canceled.Cancel(), canceled.Cancel())
			_, _ = moved.Reset(3), fired.Reset(2)
		})
		sim.At(6, func() { _ = canceled.Reset(0) })
	}, "1 fired", "2 false true false", "4 fired", "5 moved", "6 canceled")
}

func TestBadTimers(t *testing.T) {
	for want, model := range map[string]func(*env.Env){
		"callback delay of -1":  func(sim *env.Env) { sim.After(-1, nothing) },
		"callback delay of NaN": func(sim *env.Env) { sim.After(math.NaN(), nothing) },
		"callback at NaN":       func(sim *env.Env) { sim.At(math.NaN(), nothing) },
		"callback at 1":         func(sim *env.Env) { sim.At(2, func() { sim.At(1, nothing) }) },
		"needs a function":      func(sim *env.Env) { sim.After(1, nil) },
		"not the running process": func(sim *env.Env) {
			p := process.Start(sim, "p", sleeper)
			sim.After(1, func() { _ = p.Hold(1) })
		},
	} {
		t.Run(want, func(t *testing.T) { simtest.Mistake(t, want, model) })
	}
}
