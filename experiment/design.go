package experiment

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// design is the scenarios of an experiment, spelled out.
type design struct {
	Scenarios []Scenario `json:"scenarios"`
	Names     []string   `json:"names,omitempty"`  // of all scenarios, or of none
	Varied    []string   `json:"varied,omitempty"` // the parameters given to Vary
	Notes     []string   `json:"notes,omitempty"`  // on how the scenarios came about
}

// plain reports whether the scenarios are simply all combinations of their values.
func (d *design) plain() bool { return d.Names == nil && d.Notes == nil }

// choices are what an experiment has been told about its scenarios.
type choices struct {
	values     map[string][]Setting // by parameter, where not the default
	skipping   bool                 // a scenario that Check refuses is left out
	named      []namedScenario
	names      map[string]bool // of named
	tableNotes []string
	variations []variation
	loaded     *design // from a results file; any other choice takes its place
}

type namedScenario struct {
	name     string
	settings Scenario // only those that it changes
}

// Set gives a parameter its value. Several values make a sweep, and there is a
// scenario for each combination of the sweeps. An error names the valid choices.
func (x *Experiment) Set(name string, values ...string) error {
	d, err := x.param(name)
	if err != nil {
		return err
	}
	if len(values) == 0 {
		return invalidf("parameter %s has no value; it takes %s", name, d.valid)
	}
	settings := make([]Setting, len(values))
	seen := map[Setting]bool{}
	for i, value := range values {
		if settings[i], err = d.setting(value); err != nil {
			return err
		}
		if seen[settings[i]] {
			return invalidf("parameter %s: the value %q is listed twice", name, value)
		}
		seen[settings[i]] = true
	}
	if x.values == nil {
		x.values = map[string][]Setting{}
	}
	x.values[name], x.loaded = settings, nil
	return nil
}

// Sweep is like [Experiment.Set], but a number may also be a range with both
// ends included, as "2:10", or as "20:60:10" with a step. Scenarios that the
// model's Check refuses are then skipped and counted in a note, unless none is left.
func (x *Experiment) Sweep(name string, values ...string) error {
	d, err := x.param(name)
	if err != nil {
		return err
	}
	if d.numeric {
		if values, err = expandRanges(values); err != nil {
			return invalidf("parameter %s: %w", name, err)
		}
	}
	if err := x.Set(name, values...); err != nil {
		return err
	}
	x.skipping = true
	return nil
}

// AddScenario adds a scenario with a name, and with values by parameter. The other
// parameters keep those of [Experiment.Set] or their defaults, and a sweep
// is run for each named scenario.
func (x *Experiment) AddScenario(name string, values map[string]string) error {
	switch {
	case strings.TrimSpace(name) == "" || !utf8.ValidString(name):
		return invalidf("the scenario name %q is empty or not UTF-8", name)
	case x.names[name]:
		return invalidf("two scenarios are named %q", name)
	}
	s := namedScenario{name: name}
	for _, param := range slices.Sorted(maps.Keys(values)) {
		d, err := x.param(param)
		if err != nil {
			return err
		}
		setting, err := d.setting(values[param])
		if err != nil {
			return err
		}
		s.settings = append(s.settings, setting)
	}
	if x.names == nil {
		x.names = map[string]bool{}
	}
	x.named, x.names[name], x.loaded = append(x.named, s), true, nil
	return nil
}

// Scenarios returns the scenarios that a run would have, or what
// [Experiment.Validate] reports.
func (x *Experiment) Scenarios() ([]Scenario, error) {
	p, err := x.plan()
	if err != nil {
		return nil, err
	}
	return p.Scenarios, nil
}

func (x *Experiment) param(name string) (*declaration, error) {
	if err := x.model.Validate(); err != nil {
		return nil, err
	}
	return x.model.param(name)
}

// adopt takes the scenarios of a results file.
func (x *Experiment) adopt(d design) {
	x.values = map[string][]Setting{}
	seen := map[Setting]bool{}
	for _, setting := range slices.Concat(d.Scenarios...) {
		if !seen[setting] {
			seen[setting] = true
			x.values[setting.Name] = append(x.values[setting.Name], setting)
		}
	}
	if !d.plain() {
		x.loaded = &d
		maps.DeleteFunc(x.values, func(_ string, settings []Setting) bool { return len(settings) > 1 })
	}
}

// design spells out the scenarios, before the model has reviewed them.
func (x *Experiment) design() (design, error) {
	if x.loaded != nil {
		return *x.loaded, nil
	}
	combinations, err := x.combinations()
	switch {
	case err != nil:
		return design{}, err
	case len(x.variations) > 0 && (len(x.named) > 0 || len(combinations) > 1):
		return design{}, invalidf("vary changes one scenario, so it takes neither a sweep nor named scenarios")
	case len(x.variations) > 0:
		return x.vary(combinations[0])
	case len(x.named) == 0:
		return design{Scenarios: combinations}, nil
	case len(x.named) > maxScenarios/len(combinations):
		return design{}, invalidf("the named scenarios and the sweeps pass the limit of %d scenarios", maxScenarios)
	}
	d, unswept := design{Notes: slices.Clone(x.tableNotes)}, shared(combinations)
	for _, row := range x.named {
		for _, setting := range row.settings {
			if len(x.values[setting.Name]) > 1 {
				return design{}, invalidf("parameter %s is swept, and scenario %q sets it too; leave it out of one of them", setting.Name, row.name)
			}
		}
		for _, s := range combinations {
			name := row.name
			if len(combinations) > 1 {
				name += " " + s.without(unswept).String()
			}
			d.add(name, s.with(row.settings...))
		}
	}
	return d, nil
}

func (d *design) add(name string, s Scenario) {
	d.Names, d.Scenarios = append(d.Names, name), append(d.Scenarios, s)
}

// combinations multiplies the sweeps.
func (x *Experiment) combinations() ([]Scenario, error) {
	scenarios := []Scenario{{}}
	for _, p := range x.model.Params {
		d := p.declaration()
		settings := x.values[d.name]
		if settings == nil {
			fallback, _ := d.setting(d.fallback) // the model is valid
			settings = []Setting{fallback}
		}
		if len(settings) > maxScenarios/len(scenarios) {
			return nil, invalidf("the sweeps pass the limit of %d scenarios", maxScenarios)
		}
		var longer []Scenario
		for _, s := range scenarios {
			for _, setting := range settings {
				longer = append(longer, append(slices.Clip(s), setting))
			}
		}
		scenarios = longer
	}
	return scenarios, nil
}

// shared returns the settings that all scenarios have.
func shared(scenarios []Scenario) Scenario {
	var settings Scenario
	for i, setting := range scenarios[0] {
		if !slices.ContainsFunc(scenarios, func(s Scenario) bool { return s[i] != setting }) {
			settings = append(settings, setting)
		}
	}
	return settings
}

// name returns the name of a scenario, or "" if it has none.
func (d *design) name(scenario int) string {
	if d.Names == nil {
		return ""
	}
	return d.Names[scenario]
}

// findScenario returns the scenario that text stands for: its name, settings
// that only it has, or its number.
func (x *Experiment) findScenario(p *plan, text string) (int, error) {
	if i := slices.Index(p.Names, text); i >= 0 {
		return i, nil
	}
	if i, err := strconv.Atoi(text); err == nil && i >= 0 && i < len(p.Scenarios) {
		return i, nil
	}
	var matches []int
	var labels []string
	wanted := x.parseSettings(text)
	for i, s := range p.Scenarios {
		if label := p.label(i); label == text || len(wanted) > 0 && len(wanted.without(s)) == 0 {
			matches = append(matches, i)
		} else if label != "" {
			labels = append(labels, label)
		}
	}
	switch {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1:
		return 0, invalidf("%q fits %d scenarios, such as %s and %s; say more", text, len(matches), p.label(matches[0]), p.label(matches[1]))
	case len(labels) == 0:
		return 0, invalidf("there is no scenario %q; the only one has the number 0", text)
	}
	return 0, invalidf("there is no scenario %q; give a number from 0 to %d, or one of: %s", text, len(p.Scenarios)-1, joinSome(labels, "; ", 10))
}

// parseSettings reads text such as "servers=3 rate=0.5", and returns nil for any other.
func (x *Experiment) parseSettings(text string) (settings Scenario) {
	for _, word := range strings.Fields(strings.ReplaceAll(text, ",", " ")) {
		name, value, _ := strings.Cut(word, "=")
		d, err := x.model.param(name)
		if err != nil {
			return nil
		}
		setting, err := d.setting(value)
		if err != nil {
			return nil
		}
		settings = append(settings, setting)
	}
	return settings
}
