package dist

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/batonsim/baton/internal/nan"
	"github.com/batonsim/baton/internal/repeat"
)

// Clock tells the simulated time. An *env.Env is one.
type Clock = interface {
	Now() float64
}

// Arrivals returns the time from now to the next of Poisson arrivals whose
// rate follows a table. Give it to process.Generate as the gaps.
//
// Each rate holds for one period, and is the mean number of arrivals in that
// period: for hourly rates in a model that counts minutes, period is 60. The
// table starts at time 0, and starts over when it ends. A rate may be 0; if all
// are, the time is infinite.
func Arrivals(rng *rand.Rand, clock Clock, period float64, rates []float64) *Distribution {
	switch {
	case rng == nil:
		return noStream("Arrivals")
	case clock == nil:
		return invalid(nan.ArrivalsClock, "nil")
	case !positive(period):
		return invalid(nan.ArrivalsPeriod, "period=%v", period)
	case len(rates) == 0:
		return invalid(nan.ArrivalsRates, "none")
	}
	before := make([]float64, len(rates)+1) // the mean number of arrivals before each period
	for i, rate := range rates {
		if before[i+1] = before[i] + rate; !nonNegative(rate) || !finite(before[i+1]) {
			return invalid(nan.ArrivalsRates, "rates[%d]=%v", i, rate)
		}
	}
	periods, perCycle := float64(len(rates)), before[len(rates)]
	if perCycle == 0 {
		return Constant(math.Inf(1))
	}
	if slices.Min(rates) < slices.Max(rates) && finite(period*periods) {
		repeat.Note(clock, period*periods)
	}
	// Measured in mean numbers of arrivals, the gaps are exponential with mean 1.
	// So one draw gives one arrival, however uneven the rates are.
	return &Distribution{timed: true, draw: func() float64 {
		from := math.Mod(clock.Now()/period, periods)
		if from < 0 {
			from += periods
		}
		i := sort.Search(len(rates)-1, func(i int) bool { return from < float64(i+1) })
		due := before[i] + float64((from-float64(i))*(before[i+1]-before[i])) + rng.ExpFloat64()

		rest := math.Mod(due, perCycle)
		cycles := math.Round((due - rest) / perCycle)
		j := sort.Search(len(rates)-1, func(j int) bool { return rest < before[j+1] })
		to := float64(cycles*periods) + float64(j) + (rest-before[j])/(before[j+1]-before[j])
		return max(to-from, 0) * period
	}}
}
