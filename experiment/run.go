package experiment

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/atomicfile"
	"github.com/batonsim/baton/internal/engine"
)

// Run runs the replications and summarizes them. It stops at the first that
// fails, with a [*ReplicationError], or when ctx ends; those that had finished
// are in the results file, if there is one. It leaves no goroutine behind.
func (x *Experiment) Run(ctx context.Context) (summary *Summary, err error) {
	p, err := x.plan()
	if err != nil {
		return nil, err
	}
	if err := x.checkRecords(false); err != nil {
		return nil, err
	}
	if x.Out != "" || x.Remote != nil {
		if p.Files, err = x.model.digests(ctx, p.Scenarios...); err != nil {
			return nil, err
		}
	}
	r := newRun(x, p)
	if x.Out != "" {
		for path := range p.Files {
			if atomicfile.Same(path, x.Out) {
				return nil, invalidf("the results file %s is also an input; pick another name", x.Out)
			}
		}
		if r.out, err = openResults(x.Out, p, r.results); err != nil {
			return nil, err
		}
		defer func() {
			if closeErr := r.out.close(); closeErr != nil {
				summary, err = nil, errors.Join(err, closeErr)
			}
		}()
	}
	if x.Records != "" {
		return r.completeWithRecords(ctx)
	}
	return r.complete(ctx, r.execute)
}

// run is the state of one call of Run or Merge.
type run struct {
	x        *Experiment
	plan     *plan
	counts   []int // how many replications each scenario is to have so far
	observed bool  // the first replication has been dealt with
	merging  bool  // nothing can be run
	series   []Series
	records  *recorder // nil unless they are wanted

	mu          sync.Mutex // guards the rest while replications run
	results     *results
	out         *resultsFile
	done, total int
}

func newRun(x *Experiment, p *plan) *run {
	r := &run{x: x, plan: p, results: newResults(x.model), counts: make([]int, len(p.Scenarios))}
	r.observed = len(x.FirstOptions) == 0 && !x.RecordSeries
	return r
}

// complete has obtain supply the results that are lacking, round after round
// until no scenario wants more. The rounds depend on the results alone, which
// is why the summary does not depend on how they were obtained.
func (r *run) complete(ctx context.Context, obtain func(context.Context, []slot) error) (*Summary, error) {
	if r.plan.Goal != nil {
		return r.findBest(ctx, obtain)
	}
	for r.grow() {
		if err := r.round(ctx, obtain); err != nil {
			return nil, err
		}
	}
	return r.summary()
}

// round obtains what the counts ask for.
func (r *run) round(ctx context.Context, obtain func(context.Context, []slot) error) error {
	wanted := r.wanted()
	lacking := slices.DeleteFunc(slices.Clone(wanted), r.results.has)
	if r.records != nil {
		lacking = r.records.admit(wanted)
	}
	r.done, r.total = len(wanted)-len(lacking), len(wanted)
	r.report()
	err := obtain(ctx, lacking)
	if failed, ok := errors.AsType[*ReplicationError](err); ok {
		failed.implied = r.plan.implied
	}
	return err
}

// wanted lists this shard's slots, with all scenarios advancing together.
func (r *run) wanted() []slot {
	var slots []slot
	for replication := range slices.Max(r.counts) {
		for scenario, count := range r.counts {
			if s := (slot{scenario, replication}); replication < count && r.plan.shard(s, r.x.Shards) == r.x.Shard {
				slots = append(slots, s)
			}
		}
	}
	return slots
}

// execute runs the slots, and beside them the observed one if it is still due.
func (r *run) execute(ctx context.Context, slots []slot) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(r.x.Workers)
	if first, due := r.firstDue(); due {
		// Records come in a fixed order, so for them it runs once more, in its turn.
		slots = slices.DeleteFunc(slots, func(s slot) bool { return s == first && r.records == nil })
		group.Go(func() error { return r.observe(ctx, first) })
	}
	if r.x.Remote != nil && len(slots) > 0 {
		group.Go(func() error { return r.delegate(ctx, slots) })
		return group.Wait()
	}
	workers := min(r.x.Workers, len(slots))
	defer runtime.KeepAlive(headroom(workers))
	var next atomic.Int64
	for range workers {
		group.Go(func() error {
			var spares engine.Spares
			defer spares.Close()
			for i := next.Add(1) - 1; i < int64(len(slots)); i = next.Add(1) - 1 {
				if err := r.replicateOrRecord(ctx, slots[i], &spares); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

func (r *run) firstDue() (slot, bool) {
	if r.observed {
		return slot{}, false
	}
	r.observed = true
	if wanted := r.wanted(); len(wanted) > 0 {
		return wanted[0], true
	}
	return slot{}, false
}

func (r *run) observe(ctx context.Context, s slot) error {
	if err := r.plan.assignment(s).checkFiles(ctx, r.x.model); err != nil {
		return err
	}
	view := &Replication{recording: r.x.RecordSeries}
	err := r.replicate(ctx, s, view, nil, r.x.FirstOptions...)
	r.series = view.recorded
	return err
}

func (r *run) replicate(ctx context.Context, s slot, view *Replication, spares *engine.Spares, extra ...env.Option) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	opts := slices.Concat([]env.Option{env.UseEngine(r.x.Engine)}, r.x.Options, extra)
	result, err := r.plan.assignment(s).run(ctx, r.x.model, view, spares, opts)
	if err != nil {
		return err
	}
	return r.finish(s, result)
}

func (r *run) delegate(ctx context.Context, slots []slot) error {
	assignments := make([]Assignment, len(slots))
	for i, s := range slots {
		assignments[i] = r.plan.assignment(s)
	}
	err := r.x.Remote(ctx, assignments, func(assignment int, result Result) error {
		if assignment < 0 || assignment >= len(slots) {
			return fmt.Errorf("a result came for assignment %d of %d", assignment, len(slots))
		}
		return r.finish(slots[assignment], result)
	})
	if err != nil {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if lacking := slices.DeleteFunc(slots, r.results.has); len(lacking) > 0 {
		return fmt.Errorf("no results came for %s", r.plan.describe(lacking))
	}
	return nil
}

// finish keeps a result, in the file before anywhere else.
func (r *run) finish(s slot, result Result) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if known, ok := r.results.bySlot[s]; ok {
		if !known.equal(result) {
			return mismatchf("%s ran again with another result: the model has changed, or depends on more than its parameters and streams",
				r.plan.describe([]slot{s}))
		}
		return nil
	}
	if r.out != nil {
		if err := r.out.add(s, result); err != nil {
			return err
		}
	}
	r.results.bySlot[s] = result
	if r.records == nil { // or else it is done when it has its records
		r.done++
		r.report()
	}
	return nil
}

func (r *run) report() {
	if r.x.Progress != nil {
		r.x.Progress(r.done, r.total)
	}
}
