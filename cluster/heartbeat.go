package cluster

import (
	"context"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	// heartbeat is how often a worker reports that its jobs are still running.
	heartbeat = time.Second
	// heartbeatTimeout leaves time for another connection within the default of -lost-after.
	heartbeatTimeout = 10 * time.Second
)

// runningJobs reports all of a worker's jobs in one statement.
type runningJobs struct {
	pool *pgxpool.Pool // its own, so that no heartbeat waits behind results
	jobs sync.Map      // the keys are *runningJob: a job that was taken for lost can come here again
}

type runningJob struct {
	jobRef
	cancel context.CancelCauseFunc
}

// add has the job reported until remove is called. The context ends if the job
// is withdrawn or has vanished, since its result would have nowhere to go.
func (r *runningJobs) add(ctx context.Context, ref jobRef) (_ context.Context, remove func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	job := &runningJob{ref, cancel}
	r.jobs.Store(job, nil)
	return ctx, func() {
		r.jobs.Delete(job)
		cancel(nil)
	}
}

func (r *runningJobs) cancelAll(cause error) {
	for job := range r.jobs.Range {
		job.(*runningJob).cancel(cause)
	}
}

func (r *runningJobs) report(ctx context.Context) error {
	var jobs []*runningJob
	var refs []jobRef
	for key := range r.jobs.Range {
		job := key.(*runningJob)
		jobs, refs = append(jobs, job), append(refs, job.jobRef)
	}
	if len(jobs) == 0 {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, heartbeatTimeout)
	defer cancel()
	ids, keys := columns(refs)
	// Locked rows are left out, since two statements that wait for several rows can deadlock.
	rows, _ := r.pool.Query(ctx, `WITH beat AS (
			UPDATE `+jobsTable+` SET metadata = metadata || jsonb_build_object('heartbeat', now())
			WHERE id IN (SELECT id FROM `+wantedJobs+` JOIN `+jobsTable+` AS job USING (id, unique_key)
				WHERE state = 'running' FOR UPDATE OF job SKIP LOCKED))
		SELECT n FROM `+wantedJobs+` LEFT JOIN `+jobsTable+` USING (id, unique_key)
		WHERE state IS NULL OR NOT `+unfinished, ids, keys)
	unwanted, err := pgx.CollectRows(rows, pgx.RowTo[int])
	for _, n := range unwanted {
		jobs[n-1].cancel(nil)
	}
	return err
}

// silence is how long a submitter has watched a running job without a new heartbeat.
// The age of the last heartbeat would not do: it also grows while nobody can report.
type silence struct {
	lastBeat string
	length   time.Duration
}

// after returns the silence after a poll that came so long after the one before. A long
// gap counts as a short one, because the database may have stood still.
func (s silence) after(lastBeat string, gap time.Duration) silence {
	if lastBeat != s.lastBeat {
		return silence{lastBeat: lastBeat}
	}
	return silence{lastBeat, s.length + min(gap, heartbeat)}
}
