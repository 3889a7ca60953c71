package experiment

import (
	"errors"
	"fmt"
	"strings"

	"github.com/batonsim/baton/env"
)

// Model describes a simulation so that it can be run many times, with
// different parameters and random numbers.
type Model struct {
	// Name identifies the model in summaries and results files.
	Name string
	// Doc says what the model is, and in which units.
	Doc string
	// Revision is free text. Change it when a change of the code changes the
	// results, and results of the old code are refused instead of mixed in.
	Revision string
	// Params are all the parameters that Check and Build read. In a sweep the
	// first one varies slowest.
	Params []Parameter
	// Until is the default end of a replication. With 0 a replication goes on
	// until nothing is left to run, so a model that never ends needs one.
	Until float64
	// Replications is the default number of replications. 0 means 1.
	Replications int
	// Check, if set, refuses combinations of parameters that make no sense. It
	// sees every scenario before any is run.
	Check func(v Values) error
	// Build sets up one replication in sim, without running it, and declares
	// its metrics on r. Replications run in parallel, so Build must keep what
	// changes in local variables.
	Build func(sim *env.Env, r *Replication) error
}

// ErrInvalid marks an experiment that was refused because of its settings,
// such as a parameter out of range.
var ErrInvalid = errors.New("invalid experiment")

// ErrMismatch marks a results file or a task that belongs to another model or
// another experiment.
var ErrMismatch = errors.New("another experiment")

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
	return nil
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

// check asks the model whether the scenario makes sense.
func (m Model) check(s Scenario) error {
	if m.Check == nil {
		return nil
	}
	var refusal error
	values := &Replication{scenario: s}
	if err := guard("Check", func() error { refusal = m.Check(values); return values.mistake }); err != nil {
		return fmt.Errorf("model %s: %w", m.Name, err)
	}
	if refusal != nil {
		return invalidf("%v: %w", s, refusal)
	}
	return nil
}
