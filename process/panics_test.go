package process_test

import (
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/resource"
)

func TestAPanicIsReportedThoughADeferredFunctionBlocks(t *testing.T) {
	var blockDeep func(p *P, depth int)
	blockDeep = func(p *P, depth int) {
		if depth == 0 {
			_ = p.Passivate()
			return
		}
		blockDeep(p, depth-1)
	}
	for name, block := range map[string]func(p *P){
		"passive":        func(p *P) { _ = p.Passivate() },
		"in a long hold": func(p *P) { _ = p.Hold(99) },
		"in a line":      func(p *P) { _ = resource.New(p.Env(), "r", 0).Request(p) },
		"twice":          func(p *P) { _, _ = p.Passivate(), p.Passivate() },
		"deep in calls":  func(p *P) { blockDeep(p, 50) },
		"deeper still":   func(p *P) { blockDeep(p, 500) },
	} {
		for _, end := range []string{"Close", "Cancel"} {
			t.Run(name+" until "+end, func(t *testing.T) {
				for _, engine := range simtest.Engines() {
					sim, cleanedUp := env.New(env.UseEngine(engine)), false
					p := start(sim, "p", func(p *P) {
						defer func() { cleanedUp = true }()
						defer block(p)
						panic("the cause")
					})
					if end == "Cancel" {
						sim.At(1, func() { _ = p.Cancel() })
					}
					err := errors.Join(sim.RunUntil(t.Context(), 5), sim.Close())
					if !errors.Is(err, env.ErrPanic) || !strings.Contains(err.Error(), "the cause") || !cleanedUp {
						t.Errorf("on %v: %v; cleaned up: %v", engine, err, cleanedUp)
					}
				}
			})
		}
	}
}

func TestAProcessThatRecoversAfterItsCancellationStaysCanceled(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		p := start(sim, "p", func(p *P) {
			func() {
				defer func() { log.Add("recovered", recover()) }()
				defer func() { _ = p.Passivate() }()
				panic("the cause")
			}()
			_ = p.Hold(1)
			log.Add("went on")
		})
		sim.At(1, func() { log.Add(p.Cancel(), p.Status()) })
	}, "1 recovered the cause", "1 <nil> data")
}

func TestAGoexitIsReportedThoughADeferredFunctionBlocks(t *testing.T) {
	for _, engine := range simtest.Engines() {
		sim := env.New(env.UseEngine(engine))
		start(sim, "p", func(p *P) {
			defer func() { _ = p.Passivate() }()
			runtime.Goexit()
		})
		if err := errors.Join(sim.Run(t.Context()), sim.Close()); !errors.Is(err, env.ErrGoexit) {
			t.Errorf("on %v: got %v", engine, err)
		}
	}
}
