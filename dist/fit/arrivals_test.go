package fit_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/dist/fit"
	"github.com/batonsim/baton/internal/simtest"
)

const (
	hour   = 3600
	day    = 24 * hour
	monday = 1704067200 // 1 January 2024
)

type clock struct{ now float64 }

func (c *clock) Now() float64 { return c.now }

// poisson returns arrivals from one time to another, by rates that start at 0.
func poisson(seed uint64, period float64, rates []float64, from, to float64) (times []float64) {
	c := &clock{from}
	gaps := dist.Arrivals(rand.New(rand.NewPCG(seed, 2)), c, period, rates)
	for c.now += gaps.Sample(); c.now < to; c.now += gaps.Sample() {
		times = append(times, c.now)
	}
	return times
}

func shopHours() []float64 {
	rates := make([]float64, 24)
	copy(rates[9:], []float64{10, 20, 40, 60, 30, 20, 30, 10})
	return rates
}

func cumulative(gaps []float64) []float64 {
	for i := range gaps[1:] {
		gaps[i+1] += gaps[i]
	}
	return gaps
}

// dated fits times that count from a Monday's midnight.
func dated(t *testing.T, times []float64, opts fit.ArrivalOptions) *fit.ArrivalResult {
	t.Helper()
	for _, at := range times {
		opts.Wall = append(opts.Wall, monday+at)
	}
	r, err := fit.Arrivals(times, opts)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func hasRates(t *testing.T, r *fit.ArrivalResult, period, repeats float64, want []float64) {
	t.Helper()
	near := func(got, want float64) bool { return math.Abs(got-want) <= 4*math.Sqrt(want/repeats) }
	if r.Period != period || !slices.EqualFunc(r.Rates, want, near) {
		t.Errorf("got %.1f in each %v, want %v in each %v", r.Rates, r.Period, want, period)
	}
}

func TestRatesByTimeOfDay(t *testing.T) {
	for _, step := range []float64{0, 1, 60, 900} {
		times := poisson(1, hour, shopHours(), 2.5*day, 12.5*day)
		for i := range times {
			if step > 0 {
				times[i] = math.Floor(times[i]/step) * step
			}
		}
		r := dated(t, times, fit.ArrivalOptions{})
		hasRates(t, r, hour, 10, shopHours())
		hasNotes(t, r.Notes)
		if !r.Poisson || r.Steady || r.Cycle != day || r.Start != monday+2*day || r.Count != len(times) {
			t.Errorf("with a step of %v: got %+v", step, r)
		}
	}
}

func TestOpeningHoursAreNoSteadyRate(t *testing.T) {
	rates := make([]float64, 24)
	copy(rates[9:], []float64{30, 30})
	if r := dated(t, poisson(1, hour, rates, 0, 3*day), fit.ArrivalOptions{}); r.Steady || !r.Poisson {
		t.Errorf("got %+v", r)
	}
}

func TestRatesByTimeOfWeek(t *testing.T) {
	weekly := append(slices.Repeat(shopHours(), 5), make([]float64, 48)...)
	r := dated(t, poisson(1, hour, weekly, 3*day, 24*day), fit.ArrivalOptions{})
	hasRates(t, r, hour, 3, weekly)
	hasNotes(t, r.Notes)
}

func TestOpeningAtHalfPastNeedsHalfHours(t *testing.T) {
	rates := make([]float64, 48)
	copy(rates[17:], slices.Repeat([]float64{50}, 6))
	r := dated(t, poisson(1, hour/2, rates, 0, 6*day), fit.ArrivalOptions{})
	hasRates(t, r, hour/2, 6, rates)
	hasNotes(t, r.Notes)
}

func TestALogOfOneDay(t *testing.T) {
	times := append([]float64{9*hour - 1}, poisson(1, hour, shopHours(), 0, day)...)
	r := dated(t, times, fit.ArrivalOptions{})
	hasRates(t, r, hour, 1, append([]float64{10}, shopHours()[9:17]...)) // not 3600 for the first
	if r.Cycle != 0 || r.Start != monday+8*hour || !r.Poisson {
		t.Errorf("got %+v", r)
	}
	hasNotes(t, dated(t, times, fit.ArrivalOptions{Cycle: day}).Notes, "does not cover 15 of the 24")
	hasNotes(t, dated(t, times, fit.ArrivalOptions{Period: 60}).Notes, "mostly noise")
}

func TestPlainNumbersWithACycle(t *testing.T) {
	r, err := fit.Arrivals(poisson(1, 60, shopHours(), 0, 5*1440), fit.ArrivalOptions{Cycle: 1440})
	if err != nil {
		t.Fatal(err)
	}
	hasRates(t, r, 60, 5, shopHours())
}

func TestDaylightSavingIsNoPause(t *testing.T) {
	times := poisson(1, hour, []float64{60}, 0, 4*day)
	wall := slices.Clone(times)
	for i := range wall {
		if wall[i] > day+2*hour {
			wall[i] += hour
		}
	}
	if r, err := fit.Arrivals(times, fit.ArrivalOptions{Wall: wall}); err != nil || !r.Poisson {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestArrivalsThatAreNotPoisson(t *testing.T) {
	simtest.SkipIfShort(t)
	var batches, moody []float64
	for _, at := range poisson(1, hour, shopHours(), 0, 2*day) {
		batches = append(batches, at, at, at)
	}
	for i, rate := range []float64{16, 24, 14, 26, 20, 15} {
		moody = append(moody, poisson(uint64(i), hour, []float64{rate}, float64(i)*day, float64(i+1)*day)...)
	}
	holiday := slices.DeleteFunc(poisson(1, hour, shopHours(), 0, 6*day), func(at float64) bool { return at > 2*day && at < 3*day })
	for name, test := range map[string]struct {
		times       []float64
		how, advice string
	}{
		"batches":      {batches, "come in bursts", "Replay the log"},
		"bursty gaps":  {cumulative(draw(t, "gamma(0.3, 100)", 2000, 1)), "understate", "draw them from gamma("},
		"regular gaps": {cumulative(draw(t, "gamma(5, 10)", 500, 1)), "overstate", "draw them from gamma("},
		"appointments": {cumulative(draw(t, "600", 50, 1)), "more regular", "Replay the log"},
		"moody days":   {moody, "busy and quiet spells", "Replay the log"},
		"a holiday":    {holiday, "one pause", "Replay the log"},
	} {
		r := dated(t, test.times, fit.ArrivalOptions{})
		if r.Poisson || len(r.Notes) != 1 || !strings.Contains(r.Notes[0], test.how) || !strings.Contains(r.Notes[0], test.advice) {
			t.Errorf("%s: Poisson is %v, with the notes %q", name, r.Poisson, r.Notes)
		}
	}
}

func TestSteadyArrivals(t *testing.T) {
	r, err := fit.Arrivals(cumulative(draw(t, "exponential(0.25)", 4000, 1)), fit.ArrivalOptions{})
	if err != nil || !r.Poisson || !r.Steady || math.Abs(r.GapCV-1) > 0.05 {
		t.Fatalf("got %+v, %v", r, err)
	}
	recovers(t, &r.Result, "exponential", map[string]float64{"mean": 0.25})
	hasNotes(t, r.Notes)
}

func TestBadArrivals(t *testing.T) {
	times := []float64{0, 60, 60, 120, 240}
	for want, test := range map[string]struct {
		times []float64
		opts  fit.ArrivalOptions
	}{
		"two different times": {times: []float64{5, 5}},
		"at least":            {},
		"rising order":        {times: []float64{2, 1}},
		"time 2 is NaN":       {times: []float64{1, math.NaN()}},
		"but 1 wall-clock":    {times, fit.ArrivalOptions{Wall: []float64{1}}},
		"the period is -1":    {times, fit.ArrivalOptions{Period: -1}},
		"choose a longer one": {times, fit.ArrivalOptions{Period: 1e-9}},
		"not a whole number":  {times, fit.ArrivalOptions{Period: 70, Cycle: 100}},
		"the steps of 60":     {times, fit.ArrivalOptions{Period: 10}},
	} {
		if _, err := fit.Arrivals(test.times, test.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPoissonArrivalsAreSeldomDoubted(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	var doubted, runs int
	for _, days := range []float64{0.5, 1, 3, 10} {
		for seed := range uint64(50) {
			if runs++; !dated(t, poisson(seed, hour, shopHours(), 0, days*day), fit.ArrivalOptions{}).Poisson {
				doubted++
			}
		}
	}
	t.Logf("of %d Poisson logs, %d were called not Poisson", runs, doubted)
	if doubted > runs/40 {
		t.Error("that is well over 1%")
	}
}
