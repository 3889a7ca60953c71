package experiment

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/batonsim/baton/experiment/internal/selection"
)

const (
	// firstForGoal is the default of the replications that come before any judgment.
	firstForGoal = 10
	// The default budget is so much for each scenario, up to a most.
	budgetForEach, mostBudget = 1000, 10_000
	defaultTolerance          = 0.01
)

// Goal has an experiment find the best of its scenarios, for [Summary.Best].
// Each scenario gets [Experiment.Replications], or 10 in place of 1, and then
// more only while it is in question. If that first round would take more than
// the budget, a search picks the scenarios to try.
type Goal struct {
	// Minimize or Maximize names a metric, or a numeric parameter that varies.
	// With neither, all scenarios that meet the conditions tie.
	Minimize string `json:"minimize,omitempty"`
	Maximize string `json:"maximize,omitempty"`
	// Require holds conditions on the means of metrics, such as "wait<=0.5".
	Require []string `json:"require,omitempty"`
	// Tolerance is the difference that does not matter, in the metric to minimize
	// or maximize or, if there is no such metric, in that of the conditions.
	Tolerance float64 `json:"tolerance,omitempty"`
	// ToleranceShare applies wherever Tolerance does not, as a share of the
	// best mean or of a condition's limit. The default is 0.01.
	ToleranceShare float64 `json:"tolerance_share,omitempty"`
	// Budget is the most replications to spend in all. The default is 1,000 for
	// each scenario up to 10,000, which a search has too.
	Budget int `json:"budget,omitempty"`
}

// figure is something to keep low. sign is -1 for what the user wants high.
type figure struct {
	name string
	sign float64
}

// condition is one entry of Goal.Require.
type condition struct {
	figure
	text  string
	limit float64
	// strict matters for a figure that does not vary, such as a price.
	strict bool
}

var conditionPattern = regexp.MustCompile(`^\s*([^<>≤≥]*[^<>≤≥=\s])\s*(<=|>=|<|>|≤|≥)\s*([^<>≤≥]*?)\s*$`)

func parseCondition(text string) (condition, error) {
	parts := conditionPattern.FindStringSubmatch(text)
	if parts == nil {
		return condition{}, invalidf("the condition %q must be one metric, <= or >=, and a number, as in 'wait<=0.5'; a shell needs the quotes", text)
	}
	name, operator := parts[1], parts[2]
	limit, err := strconv.ParseFloat(parts[3], 64)
	if err != nil || !finite(limit) {
		return condition{}, invalidf("the condition %q must end in a plain number, such as 0.5", text)
	}
	c := condition{figure{name, 1}, name + operator + parts[3], limit, operator == "<" || operator == ">"}
	if strings.ContainsAny(operator, ">≥") {
		c.sign = -1
	}
	return c, nil
}

// question is a goal spelled out for the scenarios of a plan.
type question struct {
	objective  figure // without a name if there are only conditions
	parameter  int    // the index of the objective among the parameters, or -1
	conditions []condition
	problem    selection.Problem // lacks Run and Value
	search     bool
}

// planGoal checks the goal, if there is one, and adds it to the plan.
func (x *Experiment) planGoal(p *plan) error {
	g := x.Goal
	if g == nil {
		return nil
	}
	switch {
	case g.Minimize != "" && g.Maximize != "":
		return invalidf("a goal is to minimize or to maximize one thing; make a condition of the other, as in '%s>=10'", g.Maximize)
	case g.Minimize == "" && g.Maximize == "" && len(g.Require) == 0:
		return invalidf("a goal needs something to minimize, maximize or require")
	case !finite(g.Tolerance) || g.Tolerance < 0:
		return invalidf("the tolerance is %v; it must be above 0", g.Tolerance)
	case !(g.ToleranceShare >= 0 && g.ToleranceShare < 1):
		return invalidf("the tolerance is %v%%; it must be between 0 and 100%%", 100*g.ToleranceShare)
	case g.Budget < 0 || g.Budget > maxAssignments:
		return invalidf("the budget is %d; it must be from 1 to %d replications", g.Budget, maxAssignments)
	case x.Shards > 1:
		return invalidf("a shard cannot find the best scenario, since it sees only its own replications; use one machine or a cluster")
	case p.seeksPrecision():
		return invalidf("a precision cannot be combined with a goal, whose tolerance sets the number of replications")
	}
	q := &question{objective: figure{g.Minimize, 1}}
	if g.Maximize != "" {
		q.objective = figure{g.Maximize, -1}
	}
	for _, text := range g.Require {
		c, err := parseCondition(text)
		if err != nil {
			return err
		}
		q.conditions = append(q.conditions, c)
	}
	q.problem = selection.Problem{Candidates: len(p.Scenarios), Confidence: p.confidence()}
	p.Goal, p.question = g, q
	return cmp.Or(q.findParameter(p.Scenarios), q.setTolerances(g), q.setBudget(g.Budget, p.Replications))
}

// findParameter takes a name for a parameter only if that varies, so that a metric may share it.
func (q *question) findParameter(scenarios []Scenario) error {
	q.parameter = slices.IndexFunc(scenarios[0], func(s Setting) bool { return s.Name == q.objective.name })
	if q.parameter >= 0 && len(valuesOf(scenarios, q.parameter)) == 1 {
		q.parameter = -1
	}
	if q.parameter >= 0 && math.IsNaN(scenarios[0][q.parameter].number()) {
		return invalidf("parameter %s is not a number, so it cannot be minimized or maximized", q.objective.name)
	}
	q.problem.Exact = q.parameter >= 0 || q.objective.name == ""
	return nil
}

func (q *question) setTolerances(g *Goal) error {
	share := cmp.Or(g.ToleranceShare, defaultTolerance)
	q.problem.Tolerance = selection.Tolerance{Amount: g.Tolerance, Share: share}
	for _, c := range q.conditions {
		limit := selection.Limit{Most: c.sign * c.limit, Tolerance: selection.Tolerance{Share: share}}
		if c.strict {
			limit.Most = math.Nextafter(limit.Most, math.Inf(-1))
		}
		if q.problem.Exact {
			limit.Tolerance.Amount = g.Tolerance
		}
		if first := q.conditions[0]; limit.Tolerance.Amount > 0 && c.name != first.name {
			return invalidf("one tolerance cannot serve both %s and %s; give it as a share, such as 2%%", first.name, c.name)
		}
		q.problem.Limits = append(q.problem.Limits, limit)
	}
	return nil
}

func (q *question) setBudget(budget, first int) error {
	if first == 1 {
		first = firstForGoal
	}
	n := q.problem.Candidates
	if budget == 0 {
		// Where a first round is large, the default leaves room for a second.
		budget = max(min(n*budgetForEach, mostBudget), min(n, 50)*first*2)
	}
	q.problem.First, q.problem.Budget = first, budget
	q.search = n*first > budget
	if least := min(n*first, selection.LeastSearchBudget(first)); budget < least {
		return invalidf("a budget of %d is too small: starting with %d replications of a scenario, it takes at least %d", budget, first, least)
	}
	return nil
}

// number returns NaN if the value is none.
func (s Setting) number() float64 {
	if x, err := strconv.ParseFloat(s.Value, 64); err == nil && !s.Text {
		return x
	}
	return math.NaN()
}

// valuesOf lists the values of a parameter: numbers by size, and others as they come.
func valuesOf(scenarios []Scenario, parameter int) (values []Setting) {
	seen := map[Setting]bool{}
	for _, s := range scenarios {
		if !seen[s[parameter]] {
			seen[s[parameter]] = true
			values = append(values, s[parameter])
		}
	}
	slices.SortStableFunc(values, func(a, b Setting) int { return cmp.Compare(a.number(), b.number()) })
	return values
}
