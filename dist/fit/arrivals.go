package fit

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/batonsim/baton/internal/display"
)

// ArrivalOptions shape the table of [Arrivals]. What is left out is chosen from the data.
type ArrivalOptions struct {
	// Wall has each arrival on the local clock, in seconds since 1970, as
	// replay.Log.Wall does. With it, times are seconds, and rates go by the
	// time of day or of the week.
	Wall []float64
	// Period is how long each rate holds.
	Period float64
	// Cycle is the time after which the rates repeat, or +Inf if they do not.
	Cycle float64
}

// ArrivalResult is what [Arrivals] found. Its count is that of the arrivals,
// and its fits are those of the gaps between them.
type ArrivalResult struct {
	Result
	// Rates has the mean number of arrivals in each Period, as dist.Arrivals takes them.
	Rates  []float64 `json:"rates"`
	Period float64   `json:"period"`
	// Start is when the first period begins, on the wall clock if there is one.
	Start float64 `json:"start"`
	// Cycle is the time after which the rates repeat, or 0 if they span the log once.
	Cycle float64 `json:"cycle"`
	// Poisson says that no test told the arrivals from Poisson arrivals at these rates.
	Poisson bool `json:"poisson"`
	// Steady says that the rate does not vary and the gaps are independent, as
	// far as tests can tell. Only then can a fit of the gaps stand for the arrivals.
	Steady bool `json:"steady"`
	// GapCV is the standard deviation of the gaps over their mean.
	GapCV float64 `json:"gap_cv"`
}

// arrivalLog is the input of Arrivals, and what its steps share.
type arrivalLog struct {
	times, wall []float64 // wall is times if there is no clock
	hasClock    bool
	step        float64   // what the times were cut to, or 0
	spread      []float64 // times, with that undone
	first, last float64   // of wall
	gapCV       float64
}

// Arrivals estimates how the rate of arrivals varies, and tests whether they
// are Poisson at those rates. The times must not decrease.
func Arrivals(times []float64, opts ArrivalOptions) (*ArrivalResult, error) {
	a, err := newArrivalLog(times, opts.Wall)
	if err != nil {
		return nil, err
	}
	gaps := gapsOf(times)
	s := newSample(gaps)
	a.gapCV = s.stdDev() / s.mean()
	t, objection, err := a.chooseTable(opts.Period, opts.Cycle)
	if err != nil {
		return nil, err
	}
	_, correlated := s.successiveCorrelation(gaps)
	_, cv := a.rescaledGaps(t)
	r := &ArrivalResult{
		Result: *fitSample(s), Rates: t.rates, Period: t.period, Start: t.start, Poisson: objection == "", GapCV: a.gapCV,
		Steady: !correlated && unevenness(t.counts, t.observed, max(cv*cv, 1)) > 0.01,
	}
	if t.repeats {
		r.Cycle = display.Round(t.period*float64(len(t.rates)), 12)
	}
	r.Count = len(times)
	r.noteArrivals(t, objection)
	return r, nil
}

func newArrivalLog(times, wall []float64) (*arrivalLog, error) {
	a := &arrivalLog{times: times, wall: wall, hasClock: wall != nil}
	if !a.hasClock {
		a.wall = times
	}
	switch err := errors.Join(checkRange("time", times), checkRange("wall-clock time", wall)); {
	case err != nil:
		return nil, err
	case len(a.wall) != len(times):
		return nil, fmt.Errorf("there are %d times but %d wall-clock times", len(times), len(wall))
	case !slices.IsSorted(times):
		return nil, errors.New("the times must be in rising order")
	case len(times) < 2 || !(times[len(times)-1]-times[0] > 1e-100):
		return nil, errors.New("a rate needs arrivals at two different times at least")
	}
	a.step = display.Round(newSample(times).findStep(), 6)
	a.spread = unrounded(times, a.step)
	a.first, a.last = slices.Min(a.wall), slices.Max(a.wall)+a.step
	if !(a.last > a.first) {
		return nil, errors.New("the wall-clock times are all the same")
	}
	return a, nil
}

// gapsOf drops the digits that subtraction garbles, so that equal gaps are equal.
func gapsOf(times []float64) []float64 {
	size := max(math.Abs(times[0]), math.Abs(times[len(times)-1]))
	scale := math.Pow10(14 - int(math.Ceil(math.Log10(size))))
	gaps := make([]float64, len(times)-1)
	for i := range gaps {
		gaps[i] = times[i+1] - times[i]
	}
	if slices.Max(gaps)*scale > 1000 {
		for i, gap := range gaps {
			gaps[i] = math.Round(gap*scale) / scale
		}
	}
	return gaps
}

func (a *arrivalLog) table(period, cycle float64) *table {
	origin := 0.0
	if a.hasClock {
		origin = monday
	}
	return newTable(a.wall, a.first, a.last, period, cycle, origin)
}

// chooseTable also returns how the arrivals differ from Poisson arrivals at its rates.
func (a *arrivalLog) chooseTable(period, cycle float64) (t *table, objection string, err error) {
	if !(period >= 0 && finite(period) && cycle >= 0) {
		return nil, "", fmt.Errorf("the period is %v and the cycle %v; they must be lengths of time above 0", period, cycle)
	}
	if cycle == 0 {
		cycle = a.chooseCycle(period)
	}
	length := cycle
	if !finite(cycle) {
		length = a.last - a.first
	}
	switch {
	case period == 0:
		t = a.roundTable(length, cycle)
	case length/period > maxPeriods:
		return nil, "", fmt.Errorf("a period of %v makes over %d rates; choose a longer one", period, maxPeriods)
	case finite(cycle) && !isMultiple(cycle, period):
		return nil, "", fmt.Errorf("the cycle of %v is not a whole number of periods of %v", cycle, period)
	case period < a.step:
		return nil, "", fmt.Errorf("a period of %v is shorter than the steps of %v in which the times are given", period, a.step)
	default:
		t = a.table(period, cycle)
	}
	objection = a.notPoisson(t)
	// Doors that open at half past look like bursts to hourly rates. With a cycle
	// that is seen several times, shorter periods cannot just memorize real bursts.
	if objection != "" && period == 0 && a.hasClock && t.period == hour && a.last-a.first > 2*cycle {
		for _, shorter := range []float64{30 * minute, 15 * minute} {
			if finer := a.table(shorter, cycle); a.suits(shorter, cycle) && finer.meanCount() >= enoughArrivals && a.notPoisson(finer) == "" {
				return finer, "", nil
			}
		}
	}
	return t, objection, nil
}

// chooseCycle takes the week if its days differ, and else the day.
func (a *arrivalLog) chooseCycle(period float64) float64 {
	span := a.last - a.first
	divides := func(cycle float64) bool {
		return span > cycle && a.step < cycle && (period == 0 || period < cycle && isMultiple(cycle, period))
	}
	switch {
	case !a.hasClock:
	case divides(week) && (!divides(day) || a.weekdaysDiffer()):
		return week
	case divides(day):
		return day
	}
	return math.Inf(1)
}

func (a *arrivalLog) weekdaysDiffer() bool {
	daily, hours := a.table(hour, day), a.table(hour, week)
	counts, expected := make([]float64, 7), make([]float64, 7)
	for i, count := range hours.counts {
		counts[i/24] += count
		expected[i/24] += hours.observed[i] * daily.rates[i%24]
	}
	return unevenness(counts, expected, 1) < 0.001
}

// roundTable uses the shortest round period that has enough arrivals. It starts
// from an hour where the clock allows, and else from 24 periods in the length.
func (a *arrivalLog) roundTable(length, cycle float64) *table {
	shortest, needed := length/24, 4.0*enoughArrivals
	if a.hasClock && length >= 4*hour && length <= week {
		shortest, needed = hour, enoughArrivals
	}
	for _, period := range roundPeriods(length, a.hasClock, finite(cycle)) {
		if period >= shortest && a.suits(period, cycle) {
			if t := a.table(period, cycle); t.meanCount() >= needed || period >= length {
				return t
			}
		}
	}
	return a.table(length, cycle)
}

// suits reports whether a period holds whole steps of the clock, or so many
// that one more makes no difference, and goes into the cycle.
func (a *arrivalLog) suits(period, cycle float64) bool {
	return (period > 50*a.step || isMultiple(period, a.step)) && (!finite(cycle) || isMultiple(cycle, period))
}

func (r *ArrivalResult) noteArrivals(t *table, objection string) {
	gapNotes := r.Notes
	r.Notes = []string{}
	if best, ok := r.Best(); objection != "" && ok && r.Steady {
		r.notef("the arrivals are not Poisson: %s. The rate is steady and the gaps are independent, so draw them from %s", objection, best.Spec)
		for _, note := range gapNotes {
			r.notef("of the gaps: %s", note)
		}
	} else if objection != "" {
		r.notef("the arrivals are not Poisson: %s. Replay the log itself, with process.GenerateAt", objection)
	}
	if r.Count < fewValues {
		r.notef("%d arrivals are too few to test whether they are Poisson, and give only a rough rate", r.Count)
	} else if count := t.meanCount(); count < enoughArrivals {
		r.notef("each rate rests on about %s arrivals, so the rates are mostly noise, and hide bursts from the test; choose a longer period", display.Digits(count, 2))
	}
	unseen := 0
	for i, observed := range t.observed {
		if observed == 0 && t.counts[i] == 0 {
			unseen++
		}
	}
	if unseen > 0 {
		r.notef("the log does not cover %d of the %d periods, whose rates are given as 0", unseen, len(t.rates))
	}
}
