package process_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

func logArrival(log *Log) process.Func {
	return func(*P) error { log.Add("arrival"); return nil }
}

// pauseFrom pauses g, whatever its status. A mistake fails the run.
func pauseFrom(g *P, from, to float64) {
	g.Env().At(from, func() { _ = g.Interrupt() })
	g.Env().At(to, func() { _ = g.Resume() })
}

type steadyGaps float64

func (g steadyGaps) Sample() float64 { return float64(g) }

func TestAPauseDoesNotTakeAnArrivalPastUntil(t *testing.T) {
	for name, generate := range map[string]func(sim *env.Env, fn process.Func) *P{
		"a distribution": func(sim *env.Env, fn process.Func) *P {
			return process.Generate(sim, "p", dist.Constant(10), fn, process.Until(25))
		},
		"the model's own gaps": func(sim *env.Env, fn process.Func) *P {
			return process.Generate(sim, "p", steadyGaps(10), fn, process.Until(25))
		},
		"a timetable": func(sim *env.Env, fn process.Func) *P {
			return process.GenerateAt(sim, "p", []float64{10, 20, 30}, fn, process.Until(25))
		},
	} {
		t.Run(name, func(t *testing.T) {
			for _, end := range []float64{20, 22, 40} {
				simtest.Story(t, func(sim *env.Env, log *Log) { pauseFrom(generate(sim, logArrival(log)), 15, end) }, "10 arrival")
			}
			simtest.Story(t, func(sim *env.Env, log *Log) { pauseFrom(generate(sim, logArrival(log)), 15, 19) }, "10 arrival", "24 arrival")
			simtest.Story(t, func(sim *env.Env, log *Log) {
				g := generate(sim, logArrival(log))
				sim.At(15, func() { _ = g.Activate(process.At(27)) })
			}, "10 arrival")
		})
	}
}

func TestUntilHoldsForGapsThatDoNotAddUpInFloats(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		process.Generate(sim, "p", dist.Constant(0.1), holdFor(0), process.Until(1))
		if err := sim.Run(t.Context()); err != nil || process.TotalsOf(sim).Finished != 9 {
			t.Errorf("Run = %v, with %+v; want 9 arrivals", err, process.TotalsOf(sim))
		}
	})
}

func TestPausingAGeneratorThatHasEndedDoesNothing(t *testing.T) {
	for name, steer := range map[string]func(g *P) []error{
		"Interrupt and Resume":   func(g *P) []error { return []error{g.Interrupt(), g.Resume()} },
		"ResumeAll":              func(g *P) []error { return []error{g.Interrupt(), g.ResumeAll()} },
		"Passivate and Activate": func(g *P) []error { return []error{g.Passivate(process.OnBehalf()), g.Activate()} },
	} {
		t.Run(name, func(t *testing.T) {
			for _, end := range []process.Option{process.Until(15), process.Count(1)} {
				simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
					g := process.Generate(sim, "p", dist.Constant(10), holdFor(0), end)
					sim.At(12, func() {
						if errs := steer(g); errs[0] != nil || errs[1] != nil {
							t.Error(errs)
						}
					})
					if err := sim.Run(t.Context()); err != nil || sim.Now() != 12 || process.TotalsOf(sim).Finished != 1 {
						t.Errorf("Run = %v at %v, with %+v; want an end at 12 after one arrival", err, sim.Now(), process.TotalsOf(sim))
					}
				})
			}
		})
	}
}

func TestARateOfZeroMeansNoArrivals(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		none, stream := func(float64) float64 { return 0 }, sim.Stream("gaps")
		pauseFrom(process.GenerateByRate(sim, "p", stream, none, 0, logArrival(log)), 1, 2)
		process.GenerateByRate(sim, "p", stream, none, 5, logArrival(log), process.Until(3))
		process.Generate(sim, "p", dist.Exponential(stream, math.Inf(1)), logArrival(log))
	})
	simtest.Mistake(t, "a rate of 1", func(sim *env.Env) {
		process.GenerateByRate(sim, "p", sim.Stream("gaps"), func(float64) float64 { return 1 }, 0, holdFor(0))
	})
}

func TestATimetableThroughAPause(t *testing.T) {
	skip := process.SkipMissed()
	for name, c := range map[string]struct {
		from, to float64
		opts     []process.Option
		want     []string
	}{
		"late":                     {15, 35, nil, []string{"10 arrival", "40 arrival", "40 arrival", "40 arrival", "50 arrival"}},
		"skipped":                  {15, 35, []process.Option{skip}, []string{"10 arrival", "40 arrival", "50 arrival"}},
		"none to skip":             {12, 18, []process.Option{skip}, []string{"10 arrival", "20 arrival", "30 arrival", "40 arrival", "50 arrival"}},
		"resumed on time":          {15, 30, []process.Option{skip}, []string{"10 arrival", "30 arrival", "40 arrival", "50 arrival"}},
		"resumed just before":      {11, 28, []process.Option{skip}, []string{"10 arrival", "30 arrival", "40 arrival", "50 arrival"}},
		"the first skipped":        {0, 25, []process.Option{skip}, []string{"30 arrival", "40 arrival", "50 arrival"}},
		"all skipped":              {5, 60, []process.Option{skip}, nil},
		"the skipped do not count": {15, 35, []process.Option{skip, process.Count(2)}, []string{"10 arrival", "40 arrival"}},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.Story(t, func(sim *env.Env, log *Log) {
				pauseFrom(process.GenerateAt(sim, "p", []float64{10, 20, 30, 40, 50}, logArrival(log), c.opts...), c.from, c.to)
			}, c.want...)
		})
	}
}

func TestATimetableCanBePausedBeforeItsFirstTurn(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		g := process.GenerateAt(sim, "p", []float64{1, 9}, logArrival(log))
		_ = g.Interrupt()
		sim.At(5, func() { _ = g.Resume() })
	}, "5 arrival", "9 arrival")
}
