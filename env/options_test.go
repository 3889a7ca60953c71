package env_test

import (
	"testing"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestABadOptionIsReportedByTheRun(t *testing.T) {
	for want, option := range map[string]env.Option{
		"unknown engine":           env.UseEngine(7),
		"env.Observe":              env.Observe(nil),
		"MaxProcesses(0)":          env.MaxProcesses(0),
		"MaxEntries(-1)":           env.MaxEntries(-1),
		"MaxEntriesPerInstant(0)":  env.MaxEntriesPerInstant(0),
		"Calendar with a unit of ": env.Calendar(time.Time{}, 0),
	} {
		sim := env.New(option)
		sim.After(0, explode)
		fails(t, sim.Run(t.Context()), nil, want, "options_test.go")
		must(t, sim.Close())
	}
}

func TestEngineAsText(t *testing.T) {
	for name, want := range map[string]env.Engine{"channels": env.Channels, "coroutines": env.Coroutines} {
		var got env.Engine
		must(t, got.UnmarshalText([]byte(name)))
		equal(t, got, want)
		text, err := want.MarshalText()
		must(t, err)
		equal(t, string(text), name)
	}
	fails(t, new(env.Engine).UnmarshalText([]byte("steam")), nil, `"steam"`, "channels or coroutines")
}

func TestCapNow(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		log := &simtest.Log{Sim: sim}
		process.Start(sim, "p", func(p *process.Process) error {
			sim.At(1, func() { log.Add("callback") })
			log.Add(p.Hold(-1), p.HoldUntil(0))
			return nil
		}, process.At(2))
		must(t, sim.Run(t.Context()))
		logged(t, log, "2 callback", "2 <nil> <nil>")
	}, env.CapNow())
}

func TestNoStats(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		desk := resource.New(sim, "desk", 1)
		process.Start(sim, "p", func(p *process.Process) error { return desk.Request(p) })
		must(t, sim.Run(t.Context()))
		equal(t, desk.Stats(), resource.Stats{Name: "desk"})
	}, env.NoStats())
}
