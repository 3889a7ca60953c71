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
	// withdrawTimeout keeps a database that is down from holding up an exit.
	withdrawTimeout = 5 * time.Second
	// gone is the state of a job that is no longer in the table.
	gone rivertype.JobState = "gone"

	// lastBeat is the SQL for a text that changes with each sign of life of a running job.
	lastBeat = "CASE WHEN state = 'running' THEN concat(extract(epoch FROM attempted_at), ' ', metadata->>'heartbeat') ELSE '' END"
)

// batch tracks the jobs of some assignments. Each assignment is waiting, open or done, and
// never two of these, which is why none is lost or counted twice.
type batch struct {
	pool        *pgxpool.Pool
	client      *river.Client[pgx.Tx]
	id          identity
	assignments []experiment.Assignment
	waiting     []int          // assignments without a job
	open        map[jobRef]int // assignments by job
	silences    map[jobRef]silence
	polled      time.Time
}

func newBatch(pool *pgxpool.Pool, client *river.Client[pgx.Tx], id identity, assignments []experiment.Assignment) *batch {
	b := &batch{pool: pool, client: client, id: id, assignments: assignments, open: map[jobRef]int{}}
	for i := range assignments {
		b.waiting = append(b.waiting, i)
	}
	return b
}

func (b *batch) finished() bool { return len(b.waiting) == 0 && len(b.open) == 0 }

func (b *batch) openJobs() []jobRef { return slices.Collect(maps.Keys(b.open)) }

// again gives the job's assignment a new job.
func (b *batch) again(job jobRef) {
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
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), statementTimeout)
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
		b.open[refOf(result.Job)] = indexes[args.Assignment]
	}
	b.waiting = b.waiting[len(next):]
	return nil
}

// rescue takes jobs from workers that have fallen silent, and returns their assignments.
// River has no call that frees a running job. The statement runs even for no jobs, so
// that a poll fails or waits whenever a heartbeat would.
func (b *batch) rescue(ctx context.Context, lostAfter time.Duration) ([]experiment.Assignment, error) {
	var silent []jobRef
	var beats []string
	for job, silence := range b.silences {
		if silence.length >= lostAfter {
			silent, beats = append(silent, job), append(beats, silence.lastBeat)
		}
	}
	ids, keys := columns(silent)
	rows, _ := b.pool.Query(ctx, `UPDATE `+jobsTable+` AS job SET
			state = (CASE WHEN attempt < max_attempts THEN 'available' ELSE 'discarded' END)::`+schema+`.river_job_state,
			finalized_at = CASE WHEN attempt < max_attempts THEN NULL ELSE now() END
		FROM `+wantedJobs+`
		WHERE (job.id, job.unique_key) = (wanted.id, wanted.unique_key) AND `+lastBeat+` = ($3::text[])[n]
		RETURNING n`, ids, keys, beats)
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (experiment.Assignment, error) {
		n, err := pgx.RowTo[int](row)
		if err != nil {
			return experiment.Assignment{}, err
		}
		return b.assignments[b.open[silent[n-1]]], nil
	})
}

// forgetSilences gives every worker its full time again, after an outage.
func (b *batch) forgetSilences() { b.silences = nil }

type jobStatus struct {
	jobRef
	state    rivertype.JobState
	outcome  outcome
	lastBeat string
}

// started returns the open jobs that are not just standing in line, and measures the
// silence of those that run. It deletes a job that is complete without a result, as one
// can be if a failover lost the worker's last statement; the next call finds it gone.
func (b *batch) started(ctx context.Context) ([]jobStatus, error) {
	open := b.openJobs()
	ids, keys := columns(open)
	rows, _ := b.pool.Query(ctx, `WITH found AS (
			SELECT n, id, coalesce(state::text, $3) AS state, coalesce(metadata->'output', '{}') AS output, `+lastBeat+`
			FROM `+wantedJobs+` LEFT JOIN `+jobsTable+` USING (id, unique_key)
			WHERE state IS DISTINCT FROM 'available' OR metadata ? 'output'),
		emptied AS (
			DELETE FROM `+jobsTable+` WHERE id IN (SELECT id FROM found WHERE state = 'completed' AND NOT output ? 'result'))
		SELECT * FROM found ORDER BY id`, ids, keys, string(gone))
	jobs, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (job jobStatus, err error) {
		var n int
		if err = row.Scan(&n, nil, &job.state, &job.outcome, &job.lastBeat); err == nil {
			job.jobRef = open[n-1]
		}
		return job, err
	})
	if err != nil {
		return nil, err
	}
	before, gap := b.silences, time.Since(b.polled)
	b.silences, b.polled = map[jobRef]silence{}, time.Now()
	for _, job := range jobs {
		if job.state == rivertype.JobStateRunning {
			b.silences[job.jobRef] = before[job.jobRef].after(job.lastBeat, gap)
		}
	}
	return jobs, nil
}

// withdraw deletes the jobs whose results nobody awaits any more. A worker that runs one
// finds that out with its next heartbeat. Completed ones stay, for a submitter that starts again.
func (b *batch) withdraw(ctx context.Context) error {
	if len(b.open) == 0 {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), withdrawTimeout)
	defer cancel()
	ids, keys := columns(b.openJobs())
	_, err := b.pool.Exec(ctx, `DELETE FROM `+jobsTable+` WHERE id IN (SELECT id FROM (`+lockedUnfinishedJobs+`) AS locked)`, ids, keys)
	return err
}
