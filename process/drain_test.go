package process_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

func TestDrainEndsWithTheLastArrival(t *testing.T) {
	for name, c := range map[string]struct {
		stay, until float64
		paused      bool
		left        int
		end         float64
	}{
		"all leave":          {25, math.Inf(1), false, 0, 55},
		"a paused generator": {25, math.Inf(1), true, 0, 55},
		"the time is up":     {25, 50, false, 1, 50},
		"nobody is there":    {1, math.Inf(1), false, 0, 35},
		"they stay for ever": {math.Inf(1), 70, false, 3, 70},
		"no time is given":   {25, 35, false, 3, 35},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				g := process.Generate(sim, "customer", dist.Constant(10), holdFor(c.stay))
				start(sim, "clock", func(p *P) {
					for {
						_ = p.Hold(7)
					}
				})
				if c.paused {
					sim.At(32, func() { _ = g.Interrupt() })
				}
				if err := sim.RunUntil(t.Context(), 35); err != nil {
					t.Fatal(err)
				}
				left, err := process.Drain(t.Context(), sim, c.until)
				totals := process.TotalsOf(sim)
				if err != nil || left != c.left || sim.Now() != c.end || int(totals.Finished) != 3-c.left {
					t.Errorf("Drain = %d, %v at %v, with %+v; want %d at %v", left, err, sim.Now(), totals, c.left, c.end)
				}
			}, env.MaxEntries(1000))
		})
	}
}

func TestLiveSurvivesItsLoop(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		var all []*P
		for i := range 4 {
			all = append(all, start(sim, fmt.Sprint("p", i), func(p *P) { _ = p.Passivate() }))
		}
		process.New(sim, "never started", holdFor(1))
		sim.At(1, func() {
			for p := range process.Live(sim) {
				log.Add(p)
				_, _ = all[2].Cancel(), p.Cancel()
				start(sim, "new", func(*P) {})
			}
			log.Add(slices.Collect(process.Live(sim)))
		})
	}, "1 p0", "1 p1", "1 p3", "1 [new new new]")
}
