package experiment

import (
	"context"
	"fmt"
	"math"
	"runtime"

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
	// Warmup is the time at which all statistics start over. See also [Experiment.ChooseWarmup].
	Warmup float64
	// Drain stops the generators at Until, and lets each replication go on until
	// the processes that they started have ended.
	Drain bool
	// Replications is the number of replications of each scenario, or with a
	// Precision the least number.
	Replications int
	// Precision, unless 0, adds replications to a scenario until each interval
	// reaches at most this share of its mean to either side. It starts with at
	// least 10. A metric without any spread needs 3/Precision replications, and
	// one that is always 0 never gets there.
	Precision float64
	// AbsolutePrecision is like Precision, but in each metric's own units. With
	// both, an interval has to meet one of them.
	AbsolutePrecision float64
	// PrecisionOf names the metrics that Precision applies to. The default is all.
	PrecisionOf []string
	// MaxReplications is where Precision gives up. The default is 1000.
	MaxReplications int
	// Confidence is the level of all intervals. The default is 0.95.
	Confidence float64
	// Baseline is the scenario that the differences subtract: its name, settings
	// that only it has, such as "servers=3", or its number from 0. The default is the first.
	Baseline string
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
	// (in a shard, to the shard's first; with a Goal, to the best's), to observe it for example. With any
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

	model Model
	choices
	pilot *pilot // that chose the warm-up
}

// New returns an experiment on the model, with every setting at its default.
func New(model Model) *Experiment {
	return &Experiment{
		Seed:            1,
		Until:           model.Until,
		Replications:    max(model.Replications, 1),
		MaxReplications: 1000,
		Confidence:      usualConfidence,
		Workers:         runtime.GOMAXPROCS(0),
		Engine:          env.Coroutines,
		Shards:          1,
		model:           model,
	}
}

// Validate reports what would keep the experiment from starting: a mistake in
// the model or, marked with [ErrInvalid], in the settings. Every run calls it first.
func (x *Experiment) Validate() error {
	_, err := x.plan()
	return err
}

// plan checks the settings and spells out the scenarios.
func (x *Experiment) plan() (*plan, error) {
	if err := x.model.Validate(); err != nil {
		return nil, err
	}
	if err := x.checkSettings(); err != nil {
		return nil, err
	}
	d, err := x.design()
	if err != nil {
		return nil, err
	}
	p := &plan{
		Model: x.model.Name, Revision: x.model.Revision,
		Seed: x.Seed, Warmup: x.Warmup, Drain: x.Drain, design: d, Replications: x.Replications,
	}
	if !math.IsInf(x.Until, 1) {
		p.Until = x.Until
	}
	if p.Precision, p.AbsolutePrecision = x.Precision, x.AbsolutePrecision; p.seeksPrecision() {
		p.PrecisionOf, p.MaxReplications = x.PrecisionOf, x.MaxReplications
	}
	if x.pilot != nil && x.pilot.Warmup == p.Warmup && x.pilot.Until == p.Until {
		p.Pilot = x.pilot
	}
	if x.Confidence != usualConfidence {
		p.Confidence = x.Confidence
	}
	if err := x.model.review(p, x.skipping || len(x.variations) > 0); err != nil {
		return nil, err
	}
	if x.Baseline != "" {
		if p.baseline, err = x.findScenario(p, x.Baseline); err != nil {
			return nil, fmt.Errorf("baseline: %w", err)
		}
	}
	if p.Varied != nil && p.baseline != 0 {
		return nil, invalidf("vary compares with the scenario base, so it takes no other baseline")
	}
	if most := max(p.Replications, p.MaxReplications); most > maxAssignments/len(p.Scenarios) {
		return nil, invalidf("%d replications for each of %d scenarios pass the limit of %d in all", most, len(p.Scenarios), maxAssignments)
	}
	if err := x.planGoal(p); err != nil {
		return nil, err
	}
	p.Version = p.version()
	if sliceCount, _ := p.assignment(slot{}).slicing(x.model); sliceCount > 0 && x.model.SteadyState {
		p.Version = 2 // all its results will be
	}
	return p, nil
}

func (x *Experiment) checkSettings() error {
	precise := x.Precision > 0 || x.AbsolutePrecision > 0
	switch {
	case !(x.Until >= 0):
		return invalidf("until is %v; it must be a time after 0", x.Until)
	case !finite(x.Warmup) || x.Warmup < 0:
		return invalidf("warmup is %v; it must be a finite time, 0 or more", x.Warmup)
	case x.Until > 0 && x.Warmup >= x.Until:
		return invalidf("warmup is %v, which leaves nothing to measure: until is %v and includes the warm-up", x.Warmup, x.Until)
	case x.Drain && (x.Until == 0 || math.IsInf(x.Until, 1)):
		return invalidf("a drain begins at the end of a run, and this one has none; give until")
	case x.Replications < 1:
		return invalidf("replications is %d; it must be at least 1", x.Replications)
	case x.Workers < 1:
		return invalidf("workers is %d; it must be at least 1", x.Workers)
	case !(x.Precision >= 0 && x.Precision < 1):
		return invalidf("precision is %v; it must be a share of the mean between 0 and 1, such as 0.01 for 1%%; precision-abs is in the metric's units", x.Precision)
	case !finite(x.AbsolutePrecision) || x.AbsolutePrecision < 0:
		return invalidf("the absolute precision is %v; it must be a finite amount above 0", x.AbsolutePrecision)
	case x.Confidence != 0 && !(x.Confidence >= 0.5 && x.Confidence < 1):
		return invalidf("confidence is %v; it must be at least 0.5 and below 1, such as 0.99 for 99%%", x.Confidence)
	case precise && x.MaxReplications < max(x.Replications, 2):
		return invalidf("the cap on replications is %d; max-replications must be at least %d", x.MaxReplications, max(x.Replications, 2))
	case x.Shard < 0 || x.Shard >= x.Shards:
		return invalidf("there is no shard %d of %d; shards are numbered from 0 to one below their count", x.Shard, x.Shards)
	case precise && x.Shards > 1:
		return invalidf("a shard cannot run to a precision, since it sees only its own replications; fix their number")
	}
	return nil
}
