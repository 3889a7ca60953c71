package experiment

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/batonsim/baton/stats"
)

// Summary is the answer of an experiment. Its JSON is the same, byte for byte,
// whatever the workers, the engine, the shards and the interruptions were.
type Summary struct {
	Version int    `json:"version"` // of the format
	Model   string `json:"model"`
	// Confidence is the level of all intervals. 0 means 0.95.
	Confidence float64 `json:"confidence,omitempty"`
	// Warmup is nil unless [Experiment.ChooseWarmup] chose it.
	Warmup *float64 `json:"warmup,omitempty"`
	// Baseline is the index of the scenario that the differences subtract.
	Baseline int `json:"baseline,omitempty"`
	// Varied are the parameters given to [Experiment.Vary]. The first scenario is then the base.
	Varied    []string          `json:"varied,omitempty"`
	Scenarios []ScenarioSummary `json:"scenarios"`
	// Best answers an [Experiment.Goal]. It is nil if nothing meets the conditions.
	Best *Best `json:"best,omitempty"`
	// Verdict gives that answer and its guarantee in sentences. It is empty without a goal.
	Verdict []string `json:"verdict,omitempty"`
	// TimeUnit is the model's, and Units has those metrics and profiles that have one.
	TimeUnit string            `json:"time_unit,omitempty"`
	Units    map[string]string `json:"units,omitempty"`

	// Metrics are the names of all metrics, in the model's order.
	Metrics []string `json:"-"`
	// Series is what [Experiment.RecordSeries] asked for.
	Series []Series `json:"-"`
	// Pilot holds the curves of Welch's plot, from the replications that chose the warm-up.
	Pilot []Series `json:"-"`
	// Notes are what a reader should be told beside the figures: the model's own
	// notes and warnings, and whatever makes a figure likely to mislead. The last
	// may name duplicates in a results file, which JSON leaves out.
	Notes []string `json:"notes,omitempty"`
}

const duplicatesNote = "duplicates were counted once: "

// MarshalJSON leaves out what depends on how the results were obtained.
func (s Summary) MarshalJSON() ([]byte, error) {
	type plain Summary
	s.Notes = slices.DeleteFunc(slices.Clone(s.Notes), func(note string) bool { return strings.HasPrefix(note, duplicatesNote) })
	if s.Best == nil && len(s.Verdict) > 0 {
		return json.Marshal(struct {
			plain
			Best *Best `json:"best"`
		}{plain: plain(s)})
	}
	return json.Marshal(plain(s))
}

// ScenarioSummary is the part of a [Summary] that is about one scenario.
type ScenarioSummary struct {
	// Name is empty unless the scenarios were given names.
	Name         string              `json:"name,omitempty"`
	Params       Scenario            `json:"params"`
	Replications int                 `json:"replications"`
	Metrics      map[string]Estimate `json:"metrics"`
	// Standing is empty without a [Goal], and otherwise one of best, tie, worse,
	// infeasible and undecided (about a condition).
	Standing string `json:"standing,omitempty"`
	// Differences are this scenario's metrics minus the baseline's, taken
	// replication by replication. Both used the same random numbers, so much of
	// the noise cancels. An interval that leaves out 0 shows a real difference.
	Differences map[string]Estimate `json:"differences,omitempty"`
	// Histograms are added up over the replications.
	Histograms []Histogram `json:"histograms,omitempty"`
	// Profiles are averaged over the replications.
	Profiles []Profile `json:"profiles,omitempty"`
}

// Series holds the points of a [Replication.Series].
type Series struct {
	Name   string
	Points []stats.Point
	Stride int64 // every Stride-th point was kept
}

// table holds a scenario's metrics in the order of the replications, which
// fixes the rounding of every sum.
type table struct {
	replications []int
	names        []string
	values       map[string][]float64 // NaN where missing
}

// replications lists those of a scenario that this run covers so far.
func (r *run) replications(scenario int) (numbers []int) {
	for replication := range r.counts[scenario] {
		if r.plan.shard(slot{scenario, replication}, r.x.Shards) == r.x.Shard {
			numbers = append(numbers, replication)
		}
	}
	return numbers
}

func (r *run) table(scenario int) table {
	t := table{replications: r.replications(scenario), values: map[string][]float64{}}
	for row, replication := range t.replications {
		for _, metric := range r.results.bySlot[slot{scenario, replication}].metrics {
			if t.values[metric.name] == nil {
				t.names = append(t.names, metric.name)
				t.values[metric.name] = slices.Repeat([]float64{math.NaN()}, len(t.replications))
			}
			t.values[metric.name][row] = metric.value
		}
	}
	return t
}

// minus estimates the differences, over the replications that both tables have.
func (t table) minus(base table, p *plan) map[string]Estimate {
	estimates := map[string]Estimate{}
	for name, values := range t.values {
		var differences []float64
		for row, replication := range t.replications {
			if baseRow, ok := slices.BinarySearch(base.replications, replication); ok && base.values[name] != nil {
				differences = append(differences, values[row]-base.values[name][baseRow])
			}
		}
		if len(differences) > 0 {
			estimates[name] = p.estimate(differences)
		}
	}
	return estimates
}

func (r *run) summary() (*Summary, error) {
	summary := &Summary{
		Version: summaryVersion, Model: r.plan.Model, Confidence: r.plan.Confidence, Baseline: r.plan.baseline, Varied: r.plan.Varied,
		Series: r.series, Notes: slices.Concat(r.plan.Notes, r.warnings(), r.modelNotes(), r.driftNotes(), r.waitingNotes()),
	}
	r.plan.Pilot.addTo(summary)
	base := r.table(r.plan.baseline)
	for scenario, params := range r.plan.Scenarios {
		t := r.table(scenario)
		s := ScenarioSummary{Name: r.plan.name(scenario), Params: params, Replications: len(t.replications), Metrics: map[string]Estimate{}}
		for _, name := range t.names {
			s.Metrics[name] = r.plan.estimate(t.values[name])
			if !slices.Contains(summary.Metrics, name) {
				summary.Metrics = append(summary.Metrics, name)
			}
		}
		if scenario != r.plan.baseline {
			s.Differences = t.minus(base, r.plan)
		}
		for _, replication := range t.replications {
			for _, h := range r.results.bySlot[slot{scenario, replication}].histograms {
				var err error
				if s.Histograms, err = pool(s.Histograms, h); err != nil {
					return nil, err
				}
			}
		}
		var err error
		if s.Profiles, err = r.profiles(scenario); err != nil {
			return nil, err
		}
		summary.Scenarios = append(summary.Scenarios, s)
		summary.Notes = append(summary.Notes, r.plan.missingNotes(scenario, s, t.names)...)
		summary.Notes = append(summary.Notes, r.plan.precisionNotes(scenario, s, t.names)...)
	}
	if err := r.plan.checkPrecisionOf(summary.Metrics); err != nil {
		return nil, err
	}
	if len(r.results.duplicates) > 0 {
		summary.Notes = append(summary.Notes, duplicatesNote+r.plan.describe(r.results.duplicates))
	}
	summary.addUnits(r.x.model)
	return summary, nil
}

func (r *run) warnings() (notes []string) {
	for _, scenario := range slices.Sorted(maps.Keys(r.plan.warnings)) {
		notes = append(notes, r.plan.warnings[scenario])
	}
	return notes
}

func (p *plan) missingNotes(scenario int, s ScenarioSummary, names []string) (notes []string) {
	for _, name := range names {
		if e := s.Metrics[name]; e.Missing > 0 {
			notes = append(notes, fmt.Sprintf("%s%s had no value in %d of %d replications", p.prefix(scenario), name, e.Missing, s.Replications))
		}
	}
	return notes
}
