package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment/internal/records"
	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/internal/engine"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

const (
	// stagingName is fixed, so that the next run clears what a killed one left.
	stagingName = ".baton-partial"
	lockName    = "lock"
	// partsPerWorker lets the others go on for a while when one replication is slow.
	partsPerWorker = 8
)

// recorder writes the files of [Experiment.Records].
type recorder struct {
	folder  *records.Folder
	staging string
	lock    *os.File
	numbers map[slot]int // the order in the files, of this round's slots
	counts  []int        // of the earlier rounds, by scenario
	parts   int          // numbered so far
}

// checkRecords refuses the ways of running in which some replications are not seen here.
func (x *Experiment) checkRecords(merging bool) error {
	const instead = "; to get records, run the whole experiment on one machine"
	switch {
	case x.Records == "":
	case merging:
		return invalidf("records cannot be combined with a merge, since results files hold none" + instead)
	case x.Shards > 1:
		return invalidf("records cannot be combined with a shard, which has only a part of them" + instead)
	case x.Remote != nil:
		return invalidf("records cannot be combined with a cluster, whose workers send back only results" + instead)
	}
	return nil
}

// completeWithRecords leaves the folder's files as they were unless it succeeds.
func (r *run) completeWithRecords(ctx context.Context) (summary *Summary, err error) {
	if r.records, err = openRecords(r.x, r.plan); err != nil {
		return nil, err
	}
	defer r.records.close()
	if summary, err = r.complete(ctx, r.execute); err != nil {
		return nil, err
	}
	if err := r.commitRecords(ctx); err != nil {
		return nil, err
	}
	return summary, nil
}

func openRecords(x *Experiment, p *plan) (*recorder, error) {
	rec := &recorder{staging: filepath.Join(x.Records, stagingName), counts: make([]int, len(p.Scenarios))}
	var err error
	if rec.folder, err = records.NewFolder(x.Records, rec.staging, partsPerWorker*min(x.Workers, maxAssignments)); err != nil {
		return nil, recordsError(err)
	}
	if err := os.MkdirAll(rec.staging, 0o777); err != nil {
		return nil, recordsError(err)
	}
	if rec.lock, err = openLocked(filepath.Join(rec.staging, lockName)); errors.Is(err, errInUse) {
		return nil, fmt.Errorf("records: another run is writing to %s; wait for that to end, or give each run its own folder", x.Records)
	} else if err != nil {
		return nil, recordsError(err)
	}
	leftOver, _ := os.ReadDir(rec.staging)
	for _, entry := range leftOver {
		if entry.Name() != lockName {
			_ = os.Remove(filepath.Join(rec.staging, entry.Name())) // it only takes up room
		}
	}
	return rec, nil
}

func recordsError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("records: %w", err)
}

func (rec *recorder) close() {
	rec.folder.Close()
	unlock(rec.lock)
	_ = rec.lock.Close()          // nothing was written
	_ = os.RemoveAll(rec.staging) // or else the next run does
}

// admit returns the wanted slots that have no records yet, whether or not they
// have results. Their order depends only on the rounds, and so only on results.
func (rec *recorder) admit(wanted []slot) (slots []slot) {
	rec.numbers = map[slot]int{}
	for _, s := range wanted {
		if s.replication >= rec.counts[s.scenario] {
			slots, rec.numbers[s] = append(slots, s), rec.parts
			rec.counts[s.scenario] = s.replication + 1
			rec.parts++
		}
	}
	return slots
}

func (r *run) replicateOrRecord(ctx context.Context, s slot, spares *engine.Spares) error {
	if r.records == nil {
		return r.replicate(ctx, s, &Replication{}, spares)
	}
	part, err := r.records.folder.Begin(ctx, r.records.numbers[s])
	if err != nil {
		return err
	}
	part.Label(r.plan.nameOrNumber(s.scenario), s.replication)
	if err := r.replicate(ctx, s, &Replication{part: part}, spares); err != nil {
		part.Discard()
		return err
	}
	if err := r.records.folder.Finish(part); err != nil {
		return recordsError(err)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done++
	r.report()
	return nil
}

func (p *plan) nameOrNumber(scenario int) string {
	return cmp.Or(p.name(scenario), strconv.Itoa(scenario))
}

func (r *Replication) beginRecords() {
	if r.part != nil {
		env.Kernel(r.sim, seal.Key{}).SetHistory(r.part.History())
	}
}

// endRecords writes what is still under way. What happens later, as the
// environment is closed, is not the model's doing.
func (r *Replication) endRecords() {
	log := env.Kernel(r.sim, seal.Key{}).History()
	for p := range process.Live(r.sim) {
		log.Life(process.Kernel(p, seal.Key{}).LifeSoFar())
	}
	log.End()
	r.part = nil
}

// commitRecords adds the table of replications, whose columns are known only now.
func (r *run) commitRecords(ctx context.Context) error {
	r.counts = r.records.counts // also those that a search leaves out of its summary
	var metrics []string
	for scenario := range r.counts {
		for _, name := range r.table(scenario).names {
			if !slices.Contains(metrics, name) {
				metrics = append(metrics, name)
			}
		}
	}
	part, err := r.records.folder.Begin(ctx, r.records.parts)
	if err != nil {
		return err
	}
	table := part.Table(records.Replications, replicationColumns(r.plan.Scenarios[0], metrics)...)
	for scenario, params := range r.plan.Scenarios {
		t := r.table(scenario)
		var settings []byte
		for _, setting := range params {
			if settings = append(settings, ','); setting.Text {
				settings = display.AppendCell(settings, setting.Value)
			} else {
				settings = append(settings, setting.Value...)
			}
		}
		for row, replication := range t.replications {
			part.Label(r.plan.nameOrNumber(scenario), replication)
			b := append(table.StartRow(), settings...)
			for _, name := range metrics {
				if b = append(b, ','); t.values[name] != nil {
					b = records.AppendNumber(b, t.values[name][row])
				}
			}
			table.EndRow(b)
		}
	}
	if err := r.records.folder.Finish(part); err != nil {
		return recordsError(err)
	}
	return recordsError(r.records.folder.Commit())
}

// replicationColumns keeps names apart, since of two columns with one name most readers keep only one.
func replicationColumns(params Scenario, metrics []string) []string {
	columns := []string{"scenario", "replication"}
	add := func(kind, name string) {
		for slices.Contains(columns, name) {
			name = kind + " " + name
		}
		columns = append(columns, name)
	}
	for _, setting := range params {
		add("parameter", setting.Name)
	}
	for _, name := range metrics {
		add("metric", name)
	}
	return columns[2:]
}
