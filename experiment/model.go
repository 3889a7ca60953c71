package experiment

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/timeunit"
)

// Model describes a simulation so that it can be run many times, with
// different parameters and random numbers.
type Model struct {
	// Name identifies the model in summaries and results files.
	Name string
	// Doc says what the model is, and in which units.
	Doc string
	// TimeUnit is what one unit of simulated time is called, such as "min". If it
	// is a length from "ns" to "week", it is also the unit of the [env.Calendar].
	TimeUnit string
	// Start, unless zero, is the moment that time 0 stands for. It needs such a TimeUnit.
	Start time.Time
	// Units are those of metrics and profiles, by name. A * in a name stands for
	// any text, as in "*_wait". Of several names that match, the closest counts.
	Units map[string]string
	// Revision is free text. Change it when a change of the code changes the
	// results, and results of the old code are refused instead of mixed in.
	Revision string
	// Params are all the parameters that Check, Warn and Build read. In a sweep the
	// first one varies slowest.
	Params []Parameter
	// AddedParams are those of Params that the model has gained, and whose defaults
	// leave its results as they were. Results files that lack them still resume and merge.
	AddedParams []Parameter
	// Until is the default end of a replication. With 0 a replication goes on
	// until nothing is left to run, so a model that never ends needs one.
	Until float64
	// SteadyState says that the metrics are meant as long-run averages. The summary
	// then has a note if the system is still drifting, as it has with any warm-up.
	SteadyState bool
	// Replications is the default number of replications. 0 means 1.
	Replications int
	// Check, if set, refuses combinations of parameters that make no sense. It
	// sees every scenario before any is run. [Experiment.Sweep] skips what it refuses.
	Check func(v Values) error
	// Warn, if set, says why a scenario's figures may mislead, or returns "". The
	// scenario is run all the same, and the text joins [Summary.Notes].
	Warn func(v Values) string
	// Build sets up one replication in sim, without running it, and declares
	// its metrics on r. Replications run in parallel, so Build must keep what
	// changes in local variables.
	Build func(sim *env.Env, r *Replication) error
}

// ErrInvalid marks an experiment that was refused because of its settings,
// such as a parameter out of range.
var ErrInvalid = errors.New("invalid experiment")

// ErrMismatch marks a results file or an assignment that belongs to another model or
// another experiment.
var ErrMismatch = errors.New("another experiment")

// ErrInput marks a replication that could not read an input file, which is no
// fault of the model. Errors of package replay and of opening a [File] get the mark
// by themselves; a model's own reader can wrap it.
var ErrInput = errors.New("bad input")

// markedError matches its mark in errors.Is without repeating the mark's text.
type markedError struct{ mark, err error }

func (e markedError) Error() string   { return e.err.Error() }
func (e markedError) Unwrap() []error { return []error{e.mark, e.err} }

func invalidf(format string, args ...any) error {
	return markedError{ErrInvalid, fmt.Errorf(format, args...)}
}

func mismatchf(format string, args ...any) error {
	return markedError{ErrMismatch, fmt.Errorf(format, args...)}
}

// Validate reports a mistake in the declaration of the model, such as a
// default out of range. Every run calls it first.
func (m Model) Validate() error {
	switch {
	case m.Name == "":
		return errors.New("the model has no Name")
	case m.Build == nil:
		return fmt.Errorf("model %s has no Build function", m.Name)
	case !(m.Until >= 0):
		return fmt.Errorf("model %s: Until is %v; it must be 0 or more", m.Name, m.Until)
	case !m.Start.IsZero() && timeunit.Length(m.TimeUnit) == 0:
		return fmt.Errorf("model %s has a Start, so its TimeUnit must be ns, us, ms, s, min, h, day or week, not %q", m.Name, m.TimeUnit)
	case m.Replications < 0:
		return fmt.Errorf("model %s: Replications is %d; it must be 0 or more", m.Name, m.Replications)
	}
	seen := map[string]bool{}
	for i, p := range m.Params {
		if p == nil || p.declaration() == nil {
			return fmt.Errorf("model %s: Params[%d] was not made by Int, Float, Bool, String, Choice or File", m.Name, i)
		}
		d := p.declaration()
		if d.name == "" || strings.ContainsAny(d.name, "=, \t\r\n") {
			return fmt.Errorf("model %s: the parameter name %q is empty or holds a space, a comma or =", m.Name, d.name)
		}
		if seen[d.name] {
			return fmt.Errorf("model %s: two parameters are named %s", m.Name, d.name)
		}
		seen[d.name] = true
		if _, err := d.setting(d.fallback); err != nil {
			return fmt.Errorf("model %s: the default of %v", m.Name, err) //nolint:errorlint // the model's mistake, not ErrInvalid
		}
	}
	for i, p := range m.AddedParams {
		if p == nil || p.declaration() == nil || !seen[p.Name()] {
			return fmt.Errorf("model %s: AddedParams[%d] is not among its Params", m.Name, i)
		}
	}
	return nil
}

// withAddedParams gives a scenario of an older results file the defaults of the AddedParams that it lacks.
func (m Model) withAddedParams(s Scenario) Scenario {
	for i, p := range m.Params {
		added := slices.ContainsFunc(m.AddedParams, func(q Parameter) bool { return q.Name() == p.Name() })
		if added && i <= len(s) && !slices.ContainsFunc(s, func(setting Setting) bool { return setting.Name == p.Name() }) {
			d := p.declaration()
			fallback, _ := d.setting(d.fallback) // the model is valid
			s = slices.Insert(s, i, fallback)
		}
	}
	return s
}

// NonDefault returns the settings of s that differ from the model's defaults.
func (m Model) NonDefault(s Scenario) Scenario {
	return slices.DeleteFunc(slices.Clone(s), m.isDefault)
}

func (m Model) isDefault(setting Setting) bool {
	return slices.ContainsFunc(m.Params, func(p Parameter) bool {
		return p != nil && p.declaration() != nil && p.Name() == setting.Name && p.declaration().fallback == setting.Value
	})
}

// param finds a parameter of a valid model by name.
func (m Model) param(name string) (*declaration, error) {
	var names []string
	for _, p := range m.Params {
		d := p.declaration()
		if d.name == name {
			return d, nil
		}
		names = append(names, d.name)
	}
	if len(names) == 0 {
		return nil, invalidf("unknown parameter %q; %s has no parameters", name, m.Name)
	}
	return nil, invalidf("unknown parameter %q; %s has %s", name, m.Name, strings.Join(names, ", "))
}

// review asks the model whether the plan's scenarios make sense, and keeps its
// warnings. If skipping, it takes out those that do not, unless that leaves none.
func (m Model) review(p *plan, skipping bool) error {
	p.implied = slices.DeleteFunc(shared(p.Scenarios), func(s Setting) bool { return !m.isDefault(s) })
	kept := design{Varied: p.Varied, Notes: p.Notes}
	var firstRefusal error
	for i, s := range p.Scenarios {
		if err := m.checkRequired(s); err != nil {
			return err
		}
		refusal, err := ask(m, "Check", m.Check, s)
		if err != nil {
			return err
		}
		if refusal != nil {
			if firstRefusal == nil {
				firstRefusal = invalidf("%s%w", p.prefix(i), refusal)
			}
			if isBase := p.Varied != nil && i == 0; !skipping || isBase || len(p.Scenarios) == 1 {
				return firstRefusal
			}
			continue
		}
		if kept.Scenarios = append(kept.Scenarios, s); p.Names != nil {
			kept.Names = append(kept.Names, p.Names[i])
		}
	}
	switch skipped := len(p.Scenarios) - len(kept.Scenarios); {
	case len(kept.Scenarios) == 0:
		return fmt.Errorf("the model refuses all %d scenarios; the first is %w", skipped, firstRefusal)
	case skipped > 0:
		kept.Notes = append(slices.Clip(kept.Notes), fmt.Sprintf("skipped %d of %d scenarios, which the model refuses; the first is %v", skipped, len(p.Scenarios), firstRefusal))
		p.design = kept
		return m.review(p, false) // a merge sees only these, and must word its notes alike
	}
	p.warnings = map[int]string{}
	for i, s := range p.Scenarios {
		if warning, err := ask(m, "Warn", m.Warn, s); err != nil {
			return err
		} else if warning != "" {
			p.warnings[i] = p.prefix(i) + warning
		}
	}
	return nil
}

// ask calls one of the model's optional functions on a scenario.
func ask[T any](m Model, name string, fn func(Values) T, s Scenario) (answer T, err error) {
	if fn == nil {
		return answer, nil
	}
	values := &Replication{scenario: s}
	if err := guard(name, func() error { answer = fn(values); return values.mistake }); err != nil {
		return answer, fmt.Errorf("model %s: %w", m.Name, err)
	}
	return answer, nil
}
