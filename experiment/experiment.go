package experiment

import (
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/batonsim/baton/env"
)

// Everything that an experiment has finished is kept in memory, and these
// keep a slip of the finger from using it all.
const (
	maxScenarios   = 100_000
	maxAssignments = 10_000_000
)

// Experiment says how to run a model. Make one with [New], change what you
// need, and call [Experiment.Run]. Only Seed to Goal and the
// parameters have a bearing on the results.
type Experiment struct {
	// Seed is where all random numbers come from. The default is 1.
	Seed uint64
	// Until is the end of each replication, warm-up included. With 0 or +Inf it
	// goes on until nothing is left to run. The default is the model's.
	Until float64
	// Warmup is the time at which all statistics start over.
	Warmup float64
	// Replications is the number of replications of each scenario, or with a
	// Precision the least number.
	Replications int
	// Precision, unless 0, adds replications to a scenario until each interval
	// reaches at most this share of its mean to either side. It starts with at
	// least 10.
	Precision float64
	// PrecisionOf names the metrics that Precision applies to. The default is all.
	PrecisionOf []string
	// MaxReplications is where Precision gives up. The default is 1000.
	MaxReplications int
	// Goal, if set, has the run find the best scenario.
	Goal *Goal

	// Workers is how many replications run at once. The default is GOMAXPROCS.
	// Each that has a core reserves 8 MB during the run, to space out garbage collections.
	Workers int
	// Engine is [env.Coroutines] by default.
	Engine env.Engine
	// Shard and Shards pick one part of the work, numbered from 0. The default
	// is part 0 of 1. [Experiment.Merge] puts the parts together.
	Shard, Shards int
	// Out, unless empty, is the path of the results file. Each finished
	// replication is appended to it, and what it holds is not run again. A file
	// that another run is writing to is refused.
	Out string
	// Records, unless empty, is a folder for CSV files with a row for each
	// replication, visit and process, and for the model's own [Table]s. Every
	// replication then runs in this process, even if Out holds its result.
	Records string

	// Options are given to the environment of every replication that runs in
	// this process, to set limits for example.
	Options []env.Option
	// FirstOptions are given to the first replication of the first scenario
	// (in a shard, to the shard's first), to observe it for example. With any
	// of them that replication runs in this process, even if its result is known.
	FirstOptions []env.Option
	// RecordSeries records the series of that same replication, for [Summary.Series].
	RecordSeries bool

	// Progress, if set, is told how many replications are done, at the start
	// and after each. A Precision makes the total grow. Calls do not overlap.
	Progress func(done, total int)
	// Remote, if set, has the assignments run elsewhere, by [Assignment.Run]. It must call
	// done once for each, from any goroutine, and stop if that returns an
	// error. When it returns, no call of done may be under way.
	Remote func(ctx context.Context, assignments []Assignment, done func(assignment int, r Result) error) error

	model  Model
	values map[string][]Setting // by parameter, where not the default
}

// New returns an experiment on the model, with every setting at its default.
func New(model Model) *Experiment {
	return &Experiment{
		Seed:            1,
		Until:           model.Until,
		Replications:    max(model.Replications, 1),
		MaxReplications: 1000,
		Workers:         runtime.GOMAXPROCS(0),
		Engine:          env.Coroutines,
		Shards:          1,
		model:           model,
	}
}

// Set gives a parameter its value. Several values make a sweep, and there is a
// scenario for each combination of the sweeps. An error names the valid choices.
func (x *Experiment) Set(name string, values ...string) error {
	if err := x.model.Validate(); err != nil {
		return err
	}
	d, err := x.model.param(name)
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
	x.values[name] = settings
	return nil
}

// Validate reports what would keep the experiment from starting: a mistake in
// the model or, marked with [ErrInvalid], in the settings. Every run calls it first.
func (x *Experiment) Validate() error {
	_, err := x.plan()
	return err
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

// plan checks the settings and spells out the scenarios.
func (x *Experiment) plan() (*plan, error) {
	if err := x.model.Validate(); err != nil {
		return nil, err
	}
	if err := x.checkSettings(); err != nil {
		return nil, err
	}
	scenarios, err := x.scenarios()
	if err != nil {
		return nil, err
	}
	p := &plan{
		Model: x.model.Name, Revision: x.model.Revision,
		Seed: x.Seed, Warmup: x.Warmup, Scenarios: scenarios, Replications: x.Replications,
	}
	if !math.IsInf(x.Until, 1) {
		p.Until = x.Until
	}
	if x.Precision > 0 {
		p.Precision, p.PrecisionOf, p.MaxReplications = x.Precision, x.PrecisionOf, x.MaxReplications
	}
	if most := max(p.Replications, p.MaxReplications); most > maxAssignments/len(scenarios) {
		return nil, invalidf("%d replications for each of %d scenarios pass the limit of %d in all", most, len(scenarios), maxAssignments)
	}
	for _, setting := range scenarios[0] {
		if len(x.values[setting.Name]) < 2 && x.model.isDefault(setting) {
			p.implied = append(p.implied, setting)
		}
	}
	if err := x.model.review(p); err != nil {
		return nil, err
	}
	if err := x.planGoal(p); err != nil {
		return nil, err
	}
	p.Version = p.version()
	return p, nil
}

func (x *Experiment) checkSettings() error {
	switch {
	case !(x.Until >= 0):
		return invalidf("until is %v; it must be a time after 0", x.Until)
	case !finite(x.Warmup) || x.Warmup < 0:
		return invalidf("warmup is %v; it must be a finite time, 0 or more", x.Warmup)
	case x.Until > 0 && x.Warmup >= x.Until:
		return invalidf("warmup is %v, which leaves nothing to measure: until is %v and includes the warm-up", x.Warmup, x.Until)
	case x.Replications < 1:
		return invalidf("replications is %d; it must be at least 1", x.Replications)
	case x.Workers < 1:
		return invalidf("workers is %d; it must be at least 1", x.Workers)
	case !(x.Precision >= 0 && x.Precision < 1):
		return invalidf("precision is %v; it must be a share of the mean between 0 and 1, such as 0.01 for 1%%", x.Precision)
	case x.Precision > 0 && x.MaxReplications < max(x.Replications, 2):
		return invalidf("the cap on replications is %d; max-replications must be at least %d", x.MaxReplications, max(x.Replications, 2))
	case x.Shard < 0 || x.Shard >= x.Shards:
		return invalidf("there is no shard %d of %d; shards are numbered from 0 to one below their count", x.Shard, x.Shards)
	case x.Precision > 0 && x.Shards > 1:
		return invalidf("a shard cannot run to a precision, since it sees only its own replications; fix their number")
	}
	return nil
}

// scenarios multiplies the sweeps.
func (x *Experiment) scenarios() ([]Scenario, error) {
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
