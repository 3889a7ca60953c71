package experiment

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/batonsim/baton/experiment/internal/selection"
)

// Best is the scenario that serves a [Goal] best.
type Best struct {
	Name   string   `json:"name,omitempty"`
	Params Scenario `json:"params"`
	// After a search, Replications and Metrics cover only fresh replications,
	// since the winner among so many is likely to have been lucky in the others.
	Replications int                 `json:"replications"`
	Metrics      map[string]Estimate `json:"metrics"`
	// Ties are the scenarios that meet the conditions and cannot be told from it.
	Ties []ScenarioSummary `json:"ties"`
	// Spent counts the replications of all scenarios.
	Spent int `json:"spent"`
}

// standings are the values of [ScenarioSummary.Standing].
var standings = map[selection.Standing]string{
	selection.Best: "best", selection.Tied: "tie", selection.Undecided: "undecided",
	selection.Worse: "worse", selection.Infeasible: "infeasible",
}

// decision is how the plan's question was answered.
type decision struct {
	selection.Outcome
	spent, tried int
}

// decide sets the counts for one round after another, and has round obtain the results.
func (r *run) decide(round func() error) (d decision, err error) {
	q := r.plan.question
	figures := []figure{q.objective}
	for _, c := range q.conditions {
		figures = append(figures, c.figure)
	}
	problem, checked := q.problem, false
	problem.Run = func(counts []int) error {
		r.counts = counts
		if err := round(); err != nil || checked {
			return err
		}
		checked = true
		return r.checkMetrics(figures)
	}
	problem.Value = func(scenario, replication, f int) float64 {
		switch {
		case f > 0 || !problem.Exact:
			return figures[f].sign * r.results.bySlot[slot{scenario, replication}].metrics.value(figures[f].name)
		case q.parameter >= 0:
			return q.objective.sign * r.plan.Scenarios[scenario][q.parameter].number()
		}
		return 0
	}
	if q.search {
		keep := -1
		if r.x.Baseline != "" {
			keep = r.plan.baseline
		}
		d.Outcome, err = selection.Search(problem, place(r.plan.Scenarios), keep, r.plan.Seed)
	} else {
		d.Outcome, err = selection.Select(problem)
	}
	for _, count := range r.counts {
		d.spent, d.tried = d.spent+count, d.tried+min(count, 1)
	}
	return d, err
}

func (l metricList) value(name string) float64 {
	if i := slices.IndexFunc(l, func(m named[float64]) bool { return m.name == name }); i >= 0 {
		return l[i].value
	}
	return math.NaN()
}

// checkMetrics has to wait for the first round, since only results tell the metrics.
func (r *run) checkMetrics(figures []figure) error {
	var metrics []string
	for _, s := range r.wanted() {
		for _, m := range r.results.bySlot[s].metrics {
			if !slices.Contains(metrics, m.name) {
				metrics = append(metrics, m.name)
			}
		}
	}
	for i, f := range figures {
		if i == 0 && r.plan.question.problem.Exact || slices.Contains(metrics, f.name) {
			continue
		}
		if _, err := r.x.model.param(f.name); err != nil {
			return invalidf("the goal names the unknown metric %q; %s has %s", f.name, r.plan.Model, strings.Join(metrics, ", "))
		} else if i > 0 {
			return invalidf("%s is a parameter, and conditions are on metrics; sweep only the values that are allowed", f.name)
		}
		return invalidf("parameter %s is the same in all scenarios; sweep it to find its best value", f.name)
	}
	return nil
}

// place gives the scenarios coordinates from 0 to 1, one for each parameter
// that varies. Values count by rank, so that 1, 10 and 100 are evenly spaced.
func place(scenarios []Scenario) [][]float64 {
	points := make([][]float64, len(scenarios))
	for parameter := range scenarios[0] {
		values := valuesOf(scenarios, parameter)
		if len(values) == 1 && parameter > 0 { // a search needs one coordinate
			continue
		}
		coordinates := map[Setting]float64{}
		for rank, value := range values {
			coordinates[value] = float64(rank) / float64(max(len(values)-1, 1))
		}
		for i, s := range scenarios {
			points[i] = append(points[i], coordinates[s[parameter]])
		}
	}
	return points
}

// findBest is what complete does for a plan with a goal.
func (r *run) findBest(ctx context.Context, obtain func(context.Context, []slot) error) (*Summary, error) {
	observed := r.observed
	r.observed = true // not before the winner is known
	d, err := r.decide(func() error { return r.round(ctx, obtain) })
	if err != nil {
		return nil, err
	}
	// Of a search only the finalists are worth a row, or a note.
	for scenario, standing := range d.Standings {
		if standing == selection.Unranked {
			r.counts[scenario] = 0
			delete(r.plan.warnings, scenario)
		}
	}
	first := slices.IndexFunc(r.counts, func(count int) bool { return count > 0 })
	if r.counts[r.plan.baseline] == 0 {
		r.plan.baseline = first
	}
	if !observed {
		if err := r.observe(ctx, slot{scenario: max(d.Best, first)}); err != nil {
			return nil, err
		}
	}
	summary, err := r.summary()
	if err != nil {
		return nil, err
	}
	if d.Best >= 0 {
		summary.Best = r.best(summary, d)
	}
	v := verdict{r.plan, d, summary}
	summary.Verdict, summary.Notes = v.sentences(), slices.Concat(v.notes(), summary.Notes)

	var rows []ScenarioSummary
	for scenario, s := range summary.Scenarios {
		if scenario == r.plan.baseline {
			summary.Baseline = len(rows)
		}
		if s.Standing = standings[d.Standings[scenario]]; s.Standing != "" {
			rows = append(rows, s)
		}
	}
	summary.Scenarios = rows
	return summary, nil
}

func (r *run) best(summary *Summary, d decision) *Best {
	winner := summary.Scenarios[d.Best]
	best := &Best{winner.Name, winner.Params, winner.Replications - d.Fresh, map[string]Estimate{}, []ScenarioSummary{}, d.spent}
	for name, values := range r.table(d.Best).values {
		best.Metrics[name] = r.plan.estimate(values[d.Fresh:])
	}
	for scenario, s := range summary.Scenarios {
		if d.Standings[scenario] == selection.Tied {
			best.Ties = append(best.Ties, ScenarioSummary{Name: s.Name, Params: s.Params, Replications: s.Replications, Metrics: s.Metrics})
		}
	}
	return best
}
