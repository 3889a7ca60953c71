package cluster

import (
	"context"
	"log/slog"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river/rivertype"
)

// maxGroupSize is the bytes of outcomes after which a statement takes no more.
const maxGroupSize = 1 << 20

// outcomeWriter stores the outcomes of a worker's jobs. River would write them only after
// Work has returned, when a job has no heartbeat. Those that come during one statement
// share the next, since a commit takes longer than a short replication.
type outcomeWriter struct {
	pool     *pgxpool.Pool
	troubles *slog.Logger
	pending  chan pendingOutcome
}

type pendingOutcome struct {
	job     jobRef
	final   rivertype.JobState // empty if the job goes on
	outcome outcome
	written chan error
}

// store writes a job's outcome with its final state, if it has one, and keeps trying until
// ctx ends. A worker that is told to stop still tries once to deliver what it has finished.
func (w *outcomeWriter) store(ctx context.Context, job jobRef, final rivertype.JobState, o outcome) error {
	p := pendingOutcome{job, final, o, make(chan error, 1)}
	for {
		w.pending <- p
		err := <-p.written
		if err == nil || isBadValue(err) {
			return err
		}
		w.troubles.Warn("keeping a result until the database takes it", "error", err)
		if !pause(ctx, retryPause) {
			return ctx.Err()
		}
	}
}

// serve returns when pending is closed.
func (w *outcomeWriter) serve() {
	for first := range w.pending {
		group := w.gather(first)
		err := w.write(group...)
		for _, p := range group {
			if isBadValue(err) && len(group) > 1 {
				p.written <- w.write(p) // so that only the bad one fails
			} else {
				p.written <- err
			}
		}
	}
}

func (w *outcomeWriter) gather(p pendingOutcome) (group []pendingOutcome) {
	for size := 0; ; {
		group = append(group, p)
		if size += len(p.outcome.Result) + len(p.outcome.Failure); size >= maxGroupSize {
			return group
		}
		select {
		case p = <-w.pending: // not closed while the group's jobs are waiting
		default:
			return group
		}
	}
}

// write lets the first outcome of a job count, even from a worker that was taken for lost.
func (w *outcomeWriter) write(group ...pendingOutcome) error {
	var jobs []jobRef
	var finals []string
	var outcomes []outcome
	for _, p := range group {
		jobs, finals, outcomes = append(jobs, p.job), append(finals, string(p.final)), append(outcomes, p.outcome)
	}
	ctx, cancel := context.WithTimeout(context.Background(), statementTimeout)
	defer cancel()
	ids, keys := columns(jobs)
	_, err := w.pool.Exec(ctx, `UPDATE `+jobsTable+` AS job SET
			state = coalesce(nullif(($3::text[])[n], '')::`+schema+`.river_job_state, state),
			finalized_at = CASE WHEN ($3::text[])[n] <> '' THEN now() END,
			metadata = metadata || jsonb_build_object('output', ($4::jsonb[])[n])
		FROM (`+lockedUnfinishedJobs+`) AS locked WHERE job.id = locked.id`, ids, keys, finals, outcomes)
	return err
}
