package experiment

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment/internal/warmup"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

const (
	// The time after the warm-up is cut into slices, each with a few samples.
	driftSlices, driftSamples = 20, 3
	pilotSlices, pilotSamples = 200, 2
	// maxTrends bounds a line of the results file, and the tests that share one rate of false alarms.
	maxTrends = 12
)

// trend is one quantity in equal slices of a replication's time.
type trend struct {
	Name   string     `json:"name"`
	Values sliceMeans `json:"values"`
}

// sliceMeans are in JSON an array with null for NaN.
type sliceMeans []float64

func (m sliceMeans) MarshalJSON() ([]byte, error) {
	values := make([]*float64, len(m))
	for i, x := range m {
		values[i] = orNil(x)
	}
	return json.Marshal(values)
}

func (m *sliceMeans) UnmarshalJSON(data []byte) error {
	var values []*float64
	err := json.Unmarshal(data, &values)
	for _, x := range values {
		*m = append(*m, orNaN(x))
	}
	return err
}

// follower builds a trend during the run.
type follower struct {
	name string
	// read returns the sum and the number of the values since the last call.
	read         func() (sum, count float64)
	sums, counts []float64
}

// slicing says how the assignment's trends are taken. It has no slices if they are not.
func (a Assignment) slicing(model Model) (sliceCount, samples int) {
	switch {
	case a.Until == 0:
		return 0, 0
	case a.Pilot:
		return pilotSlices, pilotSamples
	case model.SteadyState || a.Warmup > 0:
		return driftSlices, driftSamples
	}
	return 0, 0
}

// follow samples what can be read of any model without harm, from now to until.
// The function that it returns gives the trends that change, or none if the run ended early.
func (r *Replication) follow(until float64, sliceCount, samples int) func() []trend {
	followers := r.followers()
	for _, f := range followers {
		f.sums, f.counts = make([]float64, sliceCount), make([]float64, sliceCount)
	}
	start, total, taken := r.sim.Now(), sliceCount*samples, 0
	s := r.sampleEvery((until-start)/float64(total), nil)
	// At regular times, a cycle such as the day could pass for a slow trend.
	scatter := func() {
		s.origin = start + s.step*(0.01+0.98*float64(replicationSeed(0, 1+r.number*total+taken)>>11)/(1<<53))
	}
	scatter()
	s.take = func(k int) {
		for _, f := range followers {
			sum, count := f.read()
			f.sums[k/samples] += sum
			f.counts[k/samples] += count
		}
		if taken++; taken == total {
			s.origin = math.Inf(1)
		} else {
			scatter()
		}
	}
	return func() (trends []trend) {
		if taken < total {
			return nil
		}
		for _, f := range followers {
			if t := f.trend(); !constant(t.Values) && len(trends) < maxTrends {
				trends = append(trends, t)
			}
		}
		return trends
	}
}

// followers are the live processes, the profiles that are not folded, the model's tallies, and its first stores and containers.
func (r *Replication) followers() []*follower {
	followers := []*follower{{name: "live processes", read: func() (float64, float64) {
		return float64(process.TotalsOf(r.sim).Live), 1
	}}}
	for _, p := range r.profiles {
		if read := p.value.read; read != nil && p.value.Period == 0 {
			followers = append(followers, &follower{name: "profile " + p.name, read: func() (float64, float64) {
				if x := read(); !math.IsNaN(x) {
					return x, 1
				}
				return 0, 0
			}})
		}
	}
	for _, t := range r.tallies {
		followers = append(followers, &follower{name: t.name, read: sinceLast(func() (float64, float64) {
			s := t.value.Summary()
			return float64(s.Mean * float64(s.Count)), float64(s.Count)
		})})
	}
	for _, stock := range env.Kernel(r.sim, seal.Key{}).Stocks() {
		followers = append(followers, &follower{name: "the contents of " + stock.Name, read: sinceLast(func() (float64, float64) {
			s := stock.Level.Summary()
			return s.Area, s.Duration
		})})
	}
	return followers
}

// sinceLast turns a collector's running totals into what came since the last call.
func sinceLast(totals func() (sum, count float64)) func() (sum, count float64) {
	var sumBefore, countBefore float64
	return func() (float64, float64) {
		sum, count := totals()
		if count < countBefore { // the model has reset its statistics
			sumBefore, countBefore = 0, 0
		}
		sum, count, sumBefore, countBefore = sum-sumBefore, count-countBefore, sum, count
		return sum, count
	}
}

func (f *follower) trend() trend {
	t := trend{Name: shortText(f.name), Values: make(sliceMeans, len(f.sums))}
	for i, sum := range f.sums {
		if t.Values[i] = significant(sum/f.counts[i], 5); !(math.Abs(t.Values[i]) <= maxMetric) {
			t.Values[i] = math.NaN()
		}
	}
	return t
}

func significant(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64) // it reads all that it writes
	return x
}

// roughly is for figures in notes.
func roughly(x float64) string { return formatFloat(significant(x, 3)) }

// quantity is one trend in all replications of a scenario.
type quantity struct {
	scenario int
	name     string
	runs     [][]float64
}

// quantities collects the trends of that many slices.
func (r *run) quantities(sliceCount int) (all []quantity) {
	for scenario := range r.counts {
		var found []quantity
		for _, replication := range r.replications(scenario) {
			for _, t := range r.results.bySlot[slot{scenario, replication}].added.Trends {
				if len(t.Values) != sliceCount {
					continue
				}
				i := slices.IndexFunc(found, func(q quantity) bool { return q.name == t.Name })
				if i < 0 {
					i, found = len(found), append(found, quantity{scenario: scenario, name: t.Name})
				}
				found[i].runs = append(found[i].runs, t.Values)
			}
		}
		all = append(all, found...)
	}
	return all
}

func constant(values []float64) bool {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	return len(values) == 0 || slices.Min(values) == slices.Max(values)
}

// driftNotes has one note, if any scenario has not reached a steady state.
func (r *run) driftNotes() []string {
	var scenarios []int
	var finding string
	quantities := r.quantities(driftSlices)
	for _, q := range quantities {
		if len(scenarios) > 0 && scenarios[len(scenarios)-1] == q.scenario {
			continue
		}
		if d, drifting := warmup.Drifting(q.runs, r.plan.Warmup/r.plan.Until, len(quantities)); drifting {
			if scenarios = append(scenarios, q.scenario); finding == "" {
				finding = fmt.Sprintf("%s averaged %s in the first quarter of the time measured, and %s in the last half", q.name, roughly(d.Early), roughly(d.Late))
			}
		}
	}
	if len(scenarios) == 0 {
		return nil
	}
	advice := "use a much later -until, with -warmup auto"
	if r.plan.Pilot != nil {
		advice = "use a much later -until"
	}
	return []string{fmt.Sprintf("%sthe system is still drifting (%s%s), so these figures are not those of a steady state, however tight their intervals; %s",
		r.plan.prefix(scenarios...), inFirst(scenarios), finding, advice)}
}
