package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/census"
	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/repeat"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Assignment is one replication of one scenario, with all that its result depends
// on. It can travel as JSON to another process that has the same model.
type Assignment struct {
	Model       string            `json:"model"`
	Revision    string            `json:"revision,omitempty"`
	Seed        uint64            `json:"seed"`
	Until       float64           `json:"until,omitempty"` // 0 if it runs until nothing is left
	Warmup      float64           `json:"warmup"`
	Drain       bool              `json:"drain,omitempty"`
	Pilot       bool              `json:"pilot,omitempty"` // it is run for [Experiment.ChooseWarmup]
	Params      Scenario          `json:"params"`
	Files       map[string]string `json:"files,omitempty"` // the SHA-256 of input files, by path
	Replication int               `json:"replication"`     // from 0
}

// ReplicationError says which replication failed, and why.
type ReplicationError struct {
	Assignment Assignment
	Err        error

	implied Scenario // left out of the message
}

func (e *ReplicationError) Error() string {
	if errors.Is(e.Err, ErrInput) {
		return e.Err.Error()
	}
	params := e.Assignment.Params.without(e.implied)
	if len(params) == 0 {
		return fmt.Sprintf("replication %d failed: %v", e.Assignment.Replication, e.Err)
	}
	return fmt.Sprintf("replication %d of %v failed: %v", e.Assignment.Replication, params, e.Err)
}

// Unwrap returns the cause.
func (e *ReplicationError) Unwrap() error { return e.Err }

// Run runs the assignment, on [env.Coroutines] unless opts say otherwise. It fails
// with [ErrMismatch] if the model or an input file is not the one that the
// assignment was made for, with ctx's error if that ends, and with a
// [*ReplicationError] if the model fails.
func (a Assignment) Run(ctx context.Context, model Model, opts ...env.Option) (Result, error) {
	if err := model.Validate(); err != nil {
		return Result{}, err
	}
	if err := a.fits(model); err != nil {
		return Result{}, err
	}
	if err := a.checkFiles(ctx, model); err != nil {
		return Result{}, err
	}
	opts = append([]env.Option{env.UseEngine(env.Coroutines)}, opts...)
	return a.run(ctx, model, &Replication{}, nil, opts)
}

func (a Assignment) fits(model Model) error {
	switch {
	case a.Model != model.Name:
		return mismatchf("its model is %s, not %s", a.Model, model.Name)
	case a.Revision != model.Revision:
		return mismatchf("its revision of the model is %q, not %q", a.Revision, model.Revision)
	case len(a.Params) != len(model.Params):
		return mismatchf("it has %d parameters (%v), and this model has %d", len(a.Params), a.Params, len(model.Params))
	}
	for i, given := range a.Params {
		if setting, err := model.Params[i].declaration().setting(given.Value); err != nil || setting != given {
			return mismatchf("it sets %v, where this model has %s: %s", Scenario{given}, model.Params[i].Name(), model.Params[i].Usage())
		}
	}
	return nil
}

func (a Assignment) checkFiles(ctx context.Context, model Model) error {
	if len(a.Files) == 0 {
		return nil
	}
	files, err := model.digests(ctx, a.Params)
	if ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil {
		return markedError{ErrMismatch, err}
	}
	for _, setting := range a.Params {
		if sum, isFile := files[setting.Value]; isFile && sum != a.Files[setting.Value] {
			return mismatchf("the experiment was made from other contents of %s", setting.Value)
		}
	}
	return nil
}

// run simulates the assignment, with r as the model's view of it. spares may be nil.
func (a Assignment) run(ctx context.Context, model Model, r *Replication, spares *engine.Spares, opts []env.Option) (Result, error) {
	sim := env.New(slices.Concat(model.calendar(), opts, []env.Option{env.Seed(replicationSeed(a.Seed, a.Replication))})...)
	env.Kernel(sim, seal.Key{}).UseSpares(spares)
	r.ctx, r.sim, r.scenario, r.number, r.warmup = ctx, sim, a.Params, a.Replication, a.Warmup
	r.beginRecords()

	var result Result
	err := guard("the model's set-up or metrics", func() (err error) {
		if err := model.Build(sim, r); err != nil || r.mistake != nil {
			return err
		}
		trends, err := a.simulate(ctx, model, r)
		if err != nil {
			return err
		}
		result, err = r.result()
		if a.Pilot {
			result.added.Cycles = repeat.Lengths(sim)
		}
		if result.added.Trends = trends; r.drained || !sim.Stopped() { // a model that stops itself means to
			result.added.Backlogs = backlogs(sim)
		}
		return err
	})
	if shortage, ok := errors.AsType[*census.Shortage](context.Cause(ctx)); ok {
		shortage.Report(a.where(model, sim), liveNames(sim))
	}
	if closeErr := sim.Close(); err == nil {
		err = closeErr
	}
	if r.mistake != nil {
		err = r.mistake // it explains whatever else went wrong
	}
	switch {
	case err == nil:
		return result, nil
	case ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))):
		return Result{}, ctx.Err()
	}
	return Result{}, &ReplicationError{Assignment: a, Err: model.blameInput(a.Params, err)}
}

func (a Assignment) simulate(ctx context.Context, model Model, r *Replication) ([]trend, error) {
	sim := r.sim
	if a.Warmup > 0 {
		if err := r.runUntil(ctx, a.Warmup); err != nil {
			return nil, err
		}
		if sim.Stopped() || a.Until == 0 && math.IsInf(sim.Peek(), 1) {
			return nil, fmt.Errorf("the model ended during the warm-up of %v, which leaves nothing to measure", a.Warmup)
		}
		sim.ResetStats()
	}
	if a.Until == 0 {
		return nil, r.runUntil(ctx, math.Inf(1))
	}
	trends := func() []trend { return nil }
	if sliceCount, samples := a.slicing(model); sliceCount > 0 {
		trends = r.follow(a.Until, sliceCount, samples)
	}
	err := r.runUntil(ctx, a.Until)
	if err == nil && a.Drain && !sim.Stopped() {
		err = r.drain(ctx)
	}
	return trends(), err
}

// where names the replication and its time.
func (a Assignment) where(model Model, sim *env.Env) string {
	text := fmt.Sprintf("at time %.6g, replication %d", sim.Now(), a.Replication)
	if params := model.NonDefault(a.Params); len(params) > 0 {
		text += " of " + params.String()
	}
	return text
}

// liveNames has the name of each live process, without its number.
func liveNames(sim *env.Env) (names []string) {
	last := ""
	for p := range process.Live(sim) {
		if name := strings.TrimSuffix(p.Name(), "."+strconv.Itoa(p.Number())); name != last {
			last = name // equal names share their memory, which is short
		}
		names = append(names, last)
	}
	return names
}

// replicationSeed ignores the scenario, so that scenarios share their random
// numbers. The number is scrambled (by SplitMix64's finalizer), or else seeds 1
// and 2 would share replications. Replication 0 keeps the seed itself.
func replicationSeed(seed uint64, replication int) uint64 {
	z := uint64(replication) * 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return seed ^ z ^ z>>31
}
