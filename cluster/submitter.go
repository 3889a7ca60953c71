package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"

	"github.com/batonsim/baton/experiment"
)

const (
	pollInterval = 200 * time.Millisecond
	// idlePatience is how long no job may be running before the user is told.
	idlePatience = 3 * time.Second
	// outagePatience is how long the database may be away, as for a restart.
	outagePatience = time.Minute
)

// submitter has assignments run by workers.
type submitter struct {
	config    *pgxpool.Config
	id        identity
	lostAfter time.Duration
	notes     *notes
}

// submit is an experiment's Remote function.
func (s *submitter) submit(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
	pool, err := connect(ctx, s.config)
	if err != nil {
		return err
	}
	defer pool.Close()
	client, err := river.NewClient(riverpgxv5.New(pool), &river.Config{Schema: schema, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	b := newBatch(pool, client, s.id, assignments)
	defer func() {
		if err := b.withdraw(ctx); err != nil {
			s.notes.printf("the remaining jobs could not be withdrawn, so workers may still run them: %v", err)
		}
	}()
	return s.follow(ctx, b, done)
}

// follow polls until every assignment has its result.
func (s *submitter) follow(ctx context.Context, b *batch, done func(int, experiment.Result) error) error {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	reached, active := time.Now(), time.Now()
	for {
		jobs, err := s.poll(ctx, b)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil:
			reached = time.Now()
		case time.Since(reached) > outagePatience:
			return fmt.Errorf("database: %w", err)
		default:
			s.notes.printf("trying again for up to %v: database: %v", outagePatience, err)
		}
		for _, job := range jobs {
			if job.State != rivertype.JobStateAvailable {
				active = time.Now()
			}
			if err := s.settle(b, job, done); err != nil {
				return err
			}
		}
		if b.finished() {
			return nil
		}
		if time.Since(active) > idlePatience {
			s.notes.printf("waiting for a free worker of %v; start this same binary with -role worker, since any other refuses the jobs", s.id)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-ticker.C:
		}
	}
}

func (s *submitter) poll(ctx context.Context, b *batch) ([]jobStatus, error) {
	ctx, cancel := context.WithTimeout(ctx, outagePatience)
	defer cancel()
	if err := b.enqueue(ctx); err != nil {
		return nil, err
	}
	lost, err := b.rescue(ctx, s.lostAfter)
	if err != nil {
		return nil, err
	}
	for _, assignment := range lost {
		s.notes.printf("the worker of replication %d (%v) has been silent for %v, and is taken for lost", assignment.Replication, assignment.Params, s.lostAfter)
	}
	return b.started(ctx)
}

// settle acts on what has become of a job.
func (s *submitter) settle(b *batch, job jobStatus, done func(int, experiment.Result) error) error {
	index := b.open[job.ID]
	failed := func(cause error) error {
		return &experiment.ReplicationError{Assignment: b.assignments[index], Err: cause}
	}
	switch {
	case job.State == rivertype.JobStateCompleted && job.Outcome.Result != "":
		var result experiment.Result
		if err := json.Unmarshal([]byte(job.Outcome.Result), &result); err != nil {
			return fmt.Errorf("the result of job %d is damaged: %w", job.ID, err)
		}
		delete(b.open, job.ID)
		return done(index, result)
	case job.Outcome.Failure != "":
		return failed(errors.New(job.Outcome.Failure))
	case job.State == rivertype.JobStateDiscarded:
		return failed(fmt.Errorf("%d workers in a row were lost while running it; it may be using up their memory", maxAttempts))
	case job.State == rivertype.JobStateCancelled, job.State == gone:
		b.again(job.ID) // another submitter of the same assignment gave up
	case job.Outcome.Refusal != "":
		s.notes.printf("%s", job.Outcome.Refusal)
	}
	return nil
}
