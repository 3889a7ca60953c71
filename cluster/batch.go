package cluster

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/batonsim/baton/experiment"
)

const (
	// maxOpen bounds the jobs that are queued at once, and so the cost of a poll.
	maxOpen = 10_000
	// These keep a database that is down from holding up an exit.
	withdrawTimeout = 5 * time.Second
	insertTimeout   = 30 * time.Second
	// gone is the state of a job that is no longer in the table.
	gone rivertype.JobState = "gone"
)

// batch tracks the jobs of some assignments. Each assignment is waiting, open or done, and
// never two of these, which is why none is lost or counted twice.
type batch struct {
	pool        *pgxpool.Pool
	client      *river.Client[pgx.Tx]
	id          identity
	assignments []experiment.Assignment
	waiting     []int         // assignments without a job
	open        map[int64]int // assignments by job
}

func newBatch(pool *pgxpool.Pool, client *river.Client[pgx.Tx], id identity, assignments []experiment.Assignment) *batch {
	b := &batch{pool: pool, client: client, id: id, assignments: assignments, open: map[int64]int{}}
	for i := range assignments {
		b.waiting = append(b.waiting, i)
	}
	return b
}

func (b *batch) finished() bool { return len(b.waiting) == 0 && len(b.open) == 0 }

func (b *batch) openJobs() []int64 { return slices.Collect(maps.Keys(b.open)) }

// again gives the job's assignment a new job.
func (b *batch) again(job int64) {
	b.waiting = append(b.waiting, b.open[job])
	delete(b.open, job)
}

// enqueue makes jobs of as many waiting assignments as there is room for.
func (b *batch) enqueue(ctx context.Context) error {
	next := b.waiting[:min(len(b.waiting), maxOpen-len(b.open))]
	if len(next) == 0 {
		return nil
	}
	opts := &river.InsertOpts{Queue: b.id.queue(), MaxAttempts: maxAttempts, UniqueOpts: river.UniqueOpts{ByArgs: true}}
	jobs := make([]river.InsertManyParams, len(next))
	indexes := map[string]int{} // by assignment, since River promises no order for what it returns
	for i, index := range next {
		assignment, err := json.Marshal(b.assignments[index])
		if err != nil {
			return err
		}
		jobs[i] = river.InsertManyParams{Args: jobArgs{Identity: b.id, Assignment: string(assignment)}, InsertOpts: opts}
		indexes[string(assignment)] = index
	}
	// An insert that is cut short may have happened, and its jobs could not be withdrawn.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), insertTimeout)
	defer cancel()
	inserted, err := b.client.InsertMany(ctx, jobs)
	if err != nil {
		return err
	}
	for _, result := range inserted {
		var args jobArgs
		if err := json.Unmarshal(result.Job.EncodedArgs, &args); err != nil {
			return err
		}
		b.open[result.Job.ID] = indexes[args.Assignment]
	}
	b.waiting = b.waiting[len(next):]
	return nil
}

// rescue takes jobs from workers that have fallen silent, and returns their
// assignments. River has no call that frees a running job. A worker that was taken
// for lost may yet report, and so overwrite a result; that job runs again too.
func (b *batch) rescue(ctx context.Context, lostAfter time.Duration) ([]experiment.Assignment, error) {
	rows, _ := b.pool.Query(ctx, `UPDATE `+jobsTable+` SET
			state = (CASE WHEN attempt < max_attempts THEN 'available' ELSE 'discarded' END)::`+schema+`.river_job_state,
			finalized_at = CASE WHEN attempt < max_attempts THEN NULL ELSE now() END,
			metadata = metadata - 'cancel_attempted_at'
		WHERE id = ANY($1) AND (
			state = 'running' AND greatest(attempted_at, (metadata->>'heartbeat')::timestamptz) < now() - $2::interval
			OR state = 'completed' AND metadata->'output'->'result' IS NULL)
		RETURNING id`, b.openJobs(), lostAfter)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (experiment.Assignment, error) {
		job, err := pgx.RowTo[int64](row)
		return b.assignments[b.open[job]], err
	})
}

type jobStatus struct {
	ID      int64
	State   rivertype.JobState
	Outcome outcome
}

// started returns the open jobs that are not just standing in line.
func (b *batch) started(ctx context.Context) ([]jobStatus, error) {
	rows, _ := b.pool.Query(ctx, `SELECT id, coalesce(state::text, $2), coalesce(metadata->'output', '{}')
		FROM unnest($1::bigint[]) AS wanted(id) LEFT JOIN `+jobsTable+` USING (id)
		WHERE state IS DISTINCT FROM 'available' OR metadata ? 'output'
		ORDER BY id`, b.openJobs(), string(gone))
	return pgx.CollectRows(rows, pgx.RowToStructByPos[jobStatus])
}

// withdraw spares the workers the jobs whose results nobody awaits any more.
// Completed ones stay, for a submitter that starts again.
func (b *batch) withdraw(ctx context.Context) error {
	if len(b.open) == 0 {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), withdrawTimeout)
	defer cancel()
	queued := river.NewJobDeleteManyParams().IDs(b.openJobs()...).First(maxOpen).
		States(rivertype.JobStateAvailable, rivertype.JobStateScheduled, rivertype.JobStateRetryable)
	if _, err := b.client.JobDeleteMany(ctx, queued); err != nil {
		return err
	}
	jobs, err := b.started(ctx)
	if err != nil {
		return err
	}
	for _, job := range jobs {
		if job.State != rivertype.JobStateRunning {
			continue
		}
		if _, err := b.client.JobCancel(ctx, job.ID); err != nil {
			return err
		}
	}
	return nil
}
