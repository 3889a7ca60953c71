package dist_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
)

type stoppedClock float64

func (c stoppedClock) Now() float64 { return float64(c) }

func TestArrivalsFollowTheTableWheneverTheyStart(t *testing.T) {
	const period, cycles = 60, 500
	rates := []float64{0, 12, 0.5, 0, 30}
	for _, start := range []float64{0, 90, 1e9} {
		sim := env.New()
		counts := make([]float64, 2*len(rates)) // of half periods
		process.Generate(sim, "patient", dist.Arrivals(sim.Stream("arrivals"), sim, period, rates), func(p *process.Process) error {
			counts[int64(2*p.Now()/period)%int64(len(counts))]++
			return nil
		}, process.At(start), process.Until(start+float64(cycles*period*len(rates))))
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		if err := sim.Close(); err != nil {
			t.Fatal(err)
		}
		for i, got := range counts {
			if want := cycles * rates[i/2] / 2; math.Abs(got-want) > sigmas*math.Sqrt(want) {
				t.Errorf("from %v: half period %d has %v arrivals, want about %v", start, i, got, want)
			}
		}
	}
}

func TestArrivalsAtOneRateAreExponential(t *testing.T) {
	for _, now := range []stoppedClock{0, 7, -7, -1e-300} {
		d := dist.Arrivals(stream(), now, 2, []float64{0.25, 0.25})
		follows(t, d, 8, 64, func(x float64) float64 { return 1 - math.Exp(-x/8) })
	}
}

func TestArrivalsAtNoRateNeverCome(t *testing.T) {
	if got := dist.Arrivals(stream(), stoppedClock(0), 1, []float64{0, 0}).Sample(); got != inf {
		t.Errorf("got %v, want +Inf", got)
	}
}

func TestBadArrivals(t *testing.T) {
	var clock stoppedClock
	one := []float64{1}
	failsWith(t, dist.Arrivals(nil, clock, 1, one), "needs a random stream", "dist.Arrivals")
	failsWith(t, dist.Arrivals(stream(), nil, 1, one), "needs a clock", "nil")
	failsWith(t, dist.Arrivals(stream(), clock, 0, one), "needs a finite period", "period=0")
	failsWith(t, dist.Arrivals(stream(), clock, 1, nil), "needs at least one rate", "none")
	failsWith(t, dist.Arrivals(stream(), clock, 1, []float64{1, -2}), "needs at least one rate", "rates[1]=-2")
	failsWith(t, dist.Arrivals(stream(), clock, 1, []float64{notANumber}), "needs at least one rate", "rates[0]=NaN")
}

func ExampleArrivals() {
	sim := env.New() // its unit is a minute
	defer sim.Close()

	hourly := []float64{200, 0, 900}
	var counts [3]int
	process.Generate(sim, "call", dist.Arrivals(sim.Stream("calls"), sim, 60, hourly), func(p *process.Process) error {
		counts[int(p.Now()/60)]++
		return nil
	}, process.Until(180))

	fmt.Println(sim.Run(context.Background()), counts)
	// Output: <nil> [196 0 947]
}
