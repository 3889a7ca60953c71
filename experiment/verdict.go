package experiment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/batonsim/baton/experiment/internal/selection"
	"github.com/batonsim/baton/internal/display"
)

// mostNamed bounds the scenarios that one sentence lists.
const mostNamed = 12

// verdict puts a decision into words.
type verdict struct {
	plan *plan
	decision
	summary *Summary
}

func (v verdict) sentences() []string {
	if v.Best < 0 {
		return append(v.nobody(), v.effort())
	}
	all := []string{v.winner(), v.figures(), v.ties(), v.guarantee(), v.effort()}
	return slices.DeleteFunc(all, func(sentence string) bool { return sentence == "" })
}

func (v verdict) nobody() []string {
	switch q := v.plan.question; {
	case len(q.conditions) == 0:
		return []string{fmt.Sprintf("No scenario that was tried has a value of %s.", q.objective.name)}
	case q.search || !v.Settled:
		return []string{fmt.Sprintf("No scenario was found that meets %s.", v.conditions())}
	}
	return []string{fmt.Sprintf("No scenario meets %s.", v.conditions()), v.confident("none has " + v.clearConditions())}
}

func (v verdict) winner() string {
	q, name := v.plan.question, v.name(v.Best)
	if q.objective.name == "" {
		return fmt.Sprintf("One that meets %s is %s.", v.conditions(), name)
	}
	aim := fmt.Sprintf("the %s %s", either(q.objective.sign > 0, "lowest", "highest"), v.objective())
	if len(q.conditions) > 0 {
		aim += " with " + v.conditions()
	}
	return fmt.Sprintf("The best%s is %s, for %s.", either(q.search, " found", ""), name, aim)
}

func (v verdict) figures() string {
	q, best := v.plan.question, v.summary.Best
	var names, parts []string
	if !q.problem.Exact {
		names = append(names, q.objective.name)
	}
	for _, c := range q.conditions {
		if !slices.Contains(names, c.name) {
			names = append(names, c.name)
		}
	}
	for _, name := range names {
		e := best.Metrics[name]
		mean, interval := display.Estimate(e.Mean, e.Low, e.High)
		part := strings.TrimSpace(fmt.Sprintf("its mean %s is %s %s", name, mean, v.summary.Units[name]))
		if e.Low < e.High {
			part += " (" + interval + ")"
		}
		parts = append(parts, part)
	}
	if len(parts) == 0 {
		return ""
	}
	return fmt.Sprintf("In %d %sreplications %s.", best.Replications, either(q.search, "fresh ", ""), inWords(parts))
}

func (v verdict) ties() string {
	q, ties := v.plan.question, v.list(selection.Tied)
	switch {
	case ties == "" && len(v.plan.Scenarios) == 1:
		return ""
	case ties == "":
		return either(q.objective.name == "", "No other was shown to do so.", "No other ties with it.")
	case q.objective.name == "":
		return "The others that do: " + ties + "."
	}
	return "These tie with it, as they cannot be told from it: " + ties + "."
}

// guarantee states what was reached, which is more than was asked for where the
// case is clear, and less where the budget ran out.
func (v verdict) guarantee() string {
	q := v.plan.question
	var claims []string
	for i, c := range q.conditions {
		if !math.IsInf(v.Excess[i], 1) {
			side := either(c.sign > 0, "at most", "at least")
			claims = append(claims, fmt.Sprintf("its mean %s is %s %s", c.name, side, tidy(c.limit+c.sign*roundUp(v.Excess[i]))))
		}
	}
	if q.objective.name != "" && !math.IsInf(v.Gap, 1) && len(v.plan.Scenarios) > 1 {
		claim := either(q.search, "no other finalist", "no other scenario")
		if len(q.conditions) > 0 {
			claim += " with " + v.clearConditions()
		}
		claim += fmt.Sprintf(" has a %s %s%s", either(q.objective.sign > 0, "lower", "higher"), either(q.problem.Exact, "", "mean "), v.objective())
		if v.Gap > 0 {
			claim += " by more than " + tidy(roundUp(v.Gap))
		}
		claims = append(claims, claim)
	}
	return either(len(claims) == 0, "", v.confident(strings.Join(claims, ", and ")))
}

func (v verdict) confident(claim string) string {
	return fmt.Sprintf("With %s%% confidence, %s.", tidy(100*v.plan.question.problem.Confidence), claim)
}

// clearConditions are the conditions with their tolerances to spare. A scenario
// that comes closer to a limit may be counted on either side.
func (v verdict) clearConditions() string {
	q := v.plan.question
	var texts []string
	for i, c := range q.conditions {
		tolerance := q.problem.Limits[i].Tolerance.Of(c.limit)
		texts = append(texts, c.name+either(c.sign > 0, "<=", ">=")+tidy(c.limit-c.sign*tolerance))
	}
	return inWords(texts)
}

func (v verdict) effort() string {
	n := len(v.plan.Scenarios)
	if !v.plan.question.search {
		return fmt.Sprintf("This took %d replications of %d %s.", v.spent, n, either(n == 1, "scenario", "scenarios"))
	}
	finalists := 0
	for _, standing := range v.Standings {
		if standing != selection.Unranked {
			finalists++
		}
	}
	return fmt.Sprintf("A search of %d replications tried %d of the %d scenarios and kept %d finalists, so a better one may have been missed.", v.spent, v.tried, n, finalists)
}

func (v verdict) notes() (notes []string) {
	q := v.plan.question
	if !v.Settled {
		note := fmt.Sprintf("the budget of %d replications ran out before the choice was sure to within the tolerance", q.problem.Budget)
		if v.Gap > v.Tolerance && !q.problem.Exact {
			note += " of " + tidy(v.Tolerance)
		}
		if undecided := v.list(selection.Undecided); undecided != "" {
			note += "; it is open whether the conditions are met by " + undecided
		}
		notes = append(notes, note+"; raise -budget or -tolerance")
	}
	for _, c := range q.conditions {
		if v.Fresh == 0 {
			break
		}
		if e := v.summary.Best.Metrics[c.name]; min(c.sign*e.Low, c.sign*e.High) > c.sign*c.limit {
			notes = append(notes, fmt.Sprintf("in its fresh replications the best found does not meet %s", c.text))
		}
	}
	return notes
}

func (v verdict) objective() string {
	q := v.plan.question
	return either(q.parameter >= 0, "value of ", "") + q.objective.name
}

func (v verdict) conditions() string {
	var texts []string
	for _, c := range v.plan.question.conditions {
		texts = append(texts, c.text)
	}
	return inWords(texts)
}

func (v verdict) name(scenario int) string {
	return cmp.Or(v.plan.label(scenario), "the default scenario")
}

func (v verdict) list(standing selection.Standing) string {
	var names []string
	for scenario := range v.Standings {
		if v.Standings[scenario] == standing {
			names = append(names, v.name(scenario))
		}
	}
	return joinSome(names, "; ", mostNamed)
}

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// inWords joins parts as in "a, b and c".
func inWords(parts []string) string {
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return strings.Join(parts, "")
}

// roundUp keeps two digits of a bound, without making it claim more.
func roundUp(x float64) float64 {
	if x < 1e-300 {
		return 0
	}
	unit := math.Pow(10, math.Floor(math.Log10(x))-1)
	return math.Ceil(x/unit-1e-9) * unit
}

// tidy writes x without the rounding errors of a sum.
func tidy(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 10, 64), 64)
	return formatFloat(x)
}
