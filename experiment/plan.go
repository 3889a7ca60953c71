package experiment

import (
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/batonsim/baton/internal/display"
)

const (
	// formatVersion is the latest version of results files. A header has the lowest
	// version that holds it and the results below it, so older programs read what they can.
	formatVersion = 2
	// summaryVersion is the version of the summary, which has only gained keys.
	summaryVersion = 1
)

// plan is an experiment spelled out, and the header of its results file.
type plan struct {
	Version  int     `json:"version"`
	Model    string  `json:"model"`
	Revision string  `json:"revision,omitempty"`
	Seed     uint64  `json:"seed"`
	Until    float64 `json:"until,omitempty"`
	Warmup   float64 `json:"warmup"`
	Drain    bool    `json:"drain,omitempty"`
	design
	Files map[string]string `json:"files,omitempty"`

	// The rest only says how many replications are wanted. It may change when
	// a run is resumed.
	Replications      int      `json:"replications"`
	Precision         float64  `json:"precision,omitempty"`
	AbsolutePrecision float64  `json:"precision_abs,omitempty"`
	PrecisionOf       []string `json:"precision_of,omitempty"`
	MaxReplications   int      `json:"max_replications,omitempty"`
	Confidence        float64  `json:"confidence,omitempty"` // 0 for the usual one
	Pilot             *pilot   `json:"pilot,omitempty"`
	Goal              *Goal    `json:"goal,omitempty"`

	implied  Scenario       // the defaults that all scenarios have, which messages leave out
	warnings map[int]string // of the model, by scenario
	piloting bool
	baseline int
	question *question // nil without a Goal
}

// version returns the lowest format version that holds the header.
func (p *plan) version() int {
	if p.Drain || p.Pilot != nil || p.Goal != nil || !p.plain() || p.AbsolutePrecision != 0 || p.Confidence != 0 {
		return 2
	}
	return 1
}

// slot is the place of one replication in a plan.
type slot struct{ scenario, replication int }

// shard deals the slots out in turn. The deal does not depend on the number of
// replications, so a shard's file can be resumed with more.
func (p *plan) shard(s slot, shards int) int {
	return (s.replication*len(p.Scenarios) + s.scenario) % shards
}

func (p *plan) assignment(s slot) Assignment {
	return Assignment{
		Model: p.Model, Revision: p.Revision, Seed: p.Seed, Until: p.Until, Warmup: p.Warmup, Drain: p.Drain, Pilot: p.piloting,
		Params: p.Scenarios[s.scenario], Files: p.Files, Replication: s.replication,
	}
}

// label names a scenario in a message, as in "servers=3". It is empty if the scenario has only defaults.
func (p *plan) label(scenario int) string {
	if name := p.name(scenario); name != "" {
		return display.Escape(name)
	}
	if s := p.Scenarios[scenario].without(p.implied); len(s) > 0 {
		return s.String()
	}
	return ""
}

// prefix begins a message about some scenarios, as in "servers=3: ".
func (p *plan) prefix(scenarios ...int) string {
	labels := make([]string, len(scenarios))
	for i, scenario := range scenarios {
		labels[i] = p.label(scenario)
	}
	if text := joinSome(labels, "; ", 4); text != "" {
		return text + ": "
	}
	return ""
}

// difference says why results of other cannot be used for p, or is empty.
func (p *plan) difference(other *plan) string {
	differs := func(what string, theirs, ours any) string {
		return fmt.Sprintf("its %s is %v, not %v", what, theirs, ours)
	}
	switch {
	case other.Model != p.Model:
		return differs("model", other.Model, p.Model)
	case other.Revision != p.Revision:
		return fmt.Sprintf("its revision of the model is %q, not %q", other.Revision, p.Revision)
	case other.Seed != p.Seed:
		return differs("seed", other.Seed, p.Seed)
	case other.Until != p.Until:
		return differs("until", describeUntil(other.Until), describeUntil(p.Until))
	case other.Warmup != p.Warmup:
		return differs("warmup", formatFloat(other.Warmup), formatFloat(p.Warmup))
	case other.Drain != p.Drain:
		return differs("drain", other.Drain, p.Drain)
	case len(other.Scenarios) != len(p.Scenarios):
		return differs("number of scenarios", len(other.Scenarios), len(p.Scenarios))
	}
	for i, s := range p.Scenarios {
		if !slices.Equal(other.Scenarios[i], s) {
			theirs, ours := other.Scenarios[i].without(s), s.without(other.Scenarios[i])
			if len(theirs) == 0 || len(ours) == 0 { // the parameters themselves differ
				theirs, ours = other.Scenarios[i], s
			}
			return differs("scenario", theirs, ours)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(p.Files)) {
		if other.Files[path] != p.Files[path] {
			return fmt.Sprintf("it was made from other contents of %s", path)
		}
	}
	return ""
}

func describeUntil(until float64) string {
	if until == 0 {
		return "open"
	}
	return formatFloat(until)
}

// sameAmount reports whether both plans want the same replications, under the same names.
func (p *plan) sameAmount(other *plan) bool {
	return p.Replications == other.Replications && p.Precision == other.Precision &&
		slices.Equal(p.PrecisionOf, other.PrecisionOf) && p.MaxReplications == other.MaxReplications &&
		reflect.DeepEqual(p.Goal, other.Goal) &&
		p.AbsolutePrecision == other.AbsolutePrecision && p.Confidence == other.Confidence && (p.Pilot == nil) == (other.Pilot == nil) &&
		slices.Equal(p.Names, other.Names) && slices.Equal(p.Notes, other.Notes)
}
