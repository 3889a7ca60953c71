package process_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

func TestGenerators(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		say := func(p *P) error { log.Add(p, p.Priority()); return nil }
		process.Generate(sim, "counted", dist.Constant(1), say, process.Count(2), process.DefaultPriority(7))
		process.Generate(sim, "none", dist.Constant(1), say, process.Count(0))
		process.Generate(sim, "timed", dist.Constant(2), say, process.At(10), process.Until(16))
		process.GenerateAt(sim, "listed", []float64{20, 20, 21.5, 30}, say, process.Until(30))
		process.Generate(sim, "capped", dist.Constant(-1), say, process.At(35), process.Count(1), process.CapNow())
		endless := process.Generate(sim, "endless", dist.Constant(1), say, process.Delay(40))
		sim.At(41.5, func() { log.Add(endless, endless.Cancel(), process.TotalsOf(sim)) })
	},
		"1 counted.0 7", "2 counted.1 7", "12 timed.0 0", "14 timed.1 0", "20 listed.0 0", "20 listed.1 0", "21.5 listed.2 0",
		"35 capped.0 0", "41 endless.0 0", "41.5 endless.generator <nil> {0 9 0 0 0}")
}

func TestArrivalsFollowAVaryingRate(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		var counts [4]float64
		process.GenerateByRate(sim, "c", sim.Stream("arrivals"), func(t float64) float64 { return 2 * t }, 200,
			func(p *P) error { counts[int(p.Now()/25)]++; return nil }, process.Until(100))
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		for i, got := range counts {
			if want := float64(625 * (2*i + 1)); math.Abs(got-want) > 4*math.Sqrt(want) {
				t.Errorf("quarter %d has %v arrivals, want about %v", i, got, want)
			}
		}
	})
}

func TestGeneratorMistakes(t *testing.T) {
	fn, one := holdFor(1), dist.Constant(1)
	rate := func(float64) float64 { return 3 }
	for want, mistake := range map[string]func(*env.Env){
		"the gaps are nil":                        func(sim *env.Env) { process.Generate(sim, "c", nil, fn) },
		"the function is nil":                     func(sim *env.Env) { process.Generate(sim, "c", one, nil) },
		"dist.Exponential":                        func(sim *env.Env) { process.Generate(sim, "c", dist.Exponential(sim.Stream("s"), 0), fn) },
		"gap between arrivals of -1":              func(sim *env.Env) { process.Generate(sim, "c", dist.Constant(-1), fn) },
		"a count of -1":                           func(sim *env.Env) { process.Generate(sim, "c", one, fn, process.Count(-1)) },
		"the option process.Timeout":              func(sim *env.Env) { process.Generate(sim, "c", one, fn, process.Timeout(1)) },
		"time 2 is 1, after 3":                    func(sim *env.Env) { process.GenerateAt(sim, "c", []float64{1, 3, 1}, fn) },
		"arrival at -1":                           func(sim *env.Env) { process.GenerateAt(sim, "c", []float64{-1}, fn) },
		"a rate of 3":                             func(sim *env.Env) { process.GenerateByRate(sim, "c", sim.Stream("s"), rate, 2, fn) },
		"a maximum rate of -1":                    func(sim *env.Env) { process.GenerateByRate(sim, "c", sim.Stream("s"), rate, -1, fn) },
		"it must be between 0 and the maximum, 0": func(sim *env.Env) { process.GenerateByRate(sim, "c", sim.Stream("s"), rate, 0, fn) },
		"the option process.SkipMissed":           func(sim *env.Env) { process.Generate(sim, "c", one, fn, process.SkipMissed()) },
		"the rate must not be nil":                func(sim *env.Env) { process.GenerateByRate(sim, "c", nil, rate, 3, fn) },
		"Until needs a number":                    func(sim *env.Env) { process.Generate(sim, "c", one, fn, process.Until(math.NaN())) },
		"GenerateAt has its own time":             func(sim *env.Env) { process.GenerateAt(sim, "c", nil, fn, process.At(1)) },
	} {
		t.Run(want, func(t *testing.T) { simtest.Mistake(t, want, mistake) })
	}
}

// own hides that a distribution is Baton's, so its generator must wake for each arrival.
type own struct{ process.Sampler }

func TestAGeneratorIsSteeredAlikeWhoeverDoesItsTurns(t *testing.T) {
	for _, gaps := range []process.Sampler{dist.Constant(2), own{dist.Constant(2)}} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			g := process.Generate(sim, "c", gaps, func(p *P) error { log.Add(p); return p.Hold(2) }, process.Count(6))
			start(sim, "boss", func(p *P) {
				_, _, _, _ = p.Hold(5), g.Interrupt(), p.Hold(3), g.Resume()
				_, _ = p.HoldUntil(12), g.Activate()
				_, _, _, _ = p.Hold(1), g.Passivate(process.OnBehalf()), p.Hold(7), g.Activate()
				log.Add(process.Join(p, g), g.TimePerStatus().Of(process.Scheduled), sim.Entries())
				_, _, _ = g.Activate(), p.Hold(3), g.Cancel()
			})
		}, "2 c.0", "4 c.1", "9 c.2", "11 c.3", "12 c.4", "20 c.5", "20 <nil> 10 26", "22 c.6")
	}
}
