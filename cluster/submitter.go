package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"

	"github.com/batonsim/baton/experiment"
)

const (
	// idlePatience is how long no job may be running before the user is told.
	idlePatience = 3 * time.Second
	// outagePatience is how long the database may be away, as for a restart.
	outagePatience = time.Minute
)

// submitter has assignments run by workers.
type submitter struct {
	pool      *pgxpool.Pool
	client    *river.Client[pgx.Tx]
	id        identity
	lostAfter time.Duration
	notes     *notes
	busy      sync.Mutex // held by submit
	reached   bool       // the database has answered once, so its URL is right
	migrated  bool       // the tables were found in order, and nothing has failed since
}

// newSubmitter does not connect yet.
func newSubmitter(config *pgxpool.Config, id identity, lostAfter time.Duration, notes *notes) (s *submitter, err error) {
	s = &submitter{id: id, lostAfter: lostAfter, notes: notes}
	if s.pool, err = newPool(config, 1); err != nil {
		return nil, err
	}
	s.client, err = river.NewClient(riverpgxv5.New(s.pool), &river.Config{
		Schema:     schema,
		Logger:     slog.New(slog.DiscardHandler),
		Middleware: []rivertype.Middleware{river.JobInsertMiddlewareFunc(drawIDs)},
	})
	if err != nil {
		s.pool.Close()
		return nil, err
	}
	return s, nil
}

// close waits for the withdrawal, which an interrupted command line would not.
func (s *submitter) close() {
	s.busy.Lock()
	defer s.busy.Unlock()
	s.pool.Close()
}

// submit is an experiment's Remote function. It is called for each round of replications.
func (s *submitter) submit(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
	s.busy.Lock()
	defer s.busy.Unlock()
	b := newBatch(s.pool, s.client, s.id, assignments)
	defer func() {
		if err := b.withdraw(ctx); err != nil {
			s.notes.printf("the remaining jobs could not be withdrawn, so workers may still run them: %v", err)
		}
	}()
	return s.follow(ctx, b, done)
}

// follow polls until every assignment has its result.
func (s *submitter) follow(ctx context.Context, b *batch, done func(int, experiment.Result) error) error {
	active := time.Now()
	for {
		jobs, waited, err := s.pollThroughOutage(ctx, b)
		if err != nil {
			return err
		}
		active = active.Add(waited)
		for _, job := range jobs {
			if job.state != rivertype.JobStateAvailable {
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
		if !pause(ctx, pollInterval) {
			return ctx.Err()
		}
	}
}

// pollThroughOutage also returns how long the database was away.
func (s *submitter) pollThroughOutage(ctx context.Context, b *batch) (_ []jobStatus, waited time.Duration, _ error) {
	var failingSince time.Time
	for {
		jobs, err := s.poll(ctx, b)
		switch {
		case ctx.Err() != nil:
			return nil, waited, ctx.Err()
		case err == nil:
			return jobs, waited, nil
		case !s.reached || isBadValue(err) || waited > outagePatience:
			return nil, waited, fmt.Errorf("database: %w", err)
		case failingSince.IsZero():
			failingSince = time.Now()
			s.notes.printf("trying again for up to %v: database: %v", outagePatience, strings.Join(strings.Fields(err.Error()), " "))
		}
		s.migrated = false
		b.forgetSilences()
		pause(ctx, pollInterval)
		waited = time.Since(failingSince)
	}
}

func (s *submitter) poll(ctx context.Context, b *batch) ([]jobStatus, error) {
	ctx, cancel := context.WithTimeout(ctx, statementTimeout)
	defer cancel()
	if !s.migrated {
		err := migrate(ctx, s.pool)
		s.reached = s.reached || err == nil || errors.Is(err, errLocked)
		if err != nil {
			return nil, err
		}
		s.migrated = true
	}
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
	index := b.open[job.jobRef]
	failed := func(cause error) error {
		return &experiment.ReplicationError{Assignment: b.assignments[index], Err: cause}
	}
	switch {
	case job.state == rivertype.JobStateCompleted && job.outcome.Result != "":
		var result experiment.Result
		if err := json.Unmarshal([]byte(job.outcome.Result), &result); err != nil {
			return fmt.Errorf("the result of job %d is damaged: %w", job.id, err)
		}
		delete(b.open, job.jobRef)
		return done(index, result)
	case job.outcome.BadInput:
		return failed(markedError{experiment.ErrInput, errors.New(job.outcome.Failure)})
	case job.outcome.Failure != "":
		return failed(errors.New(job.outcome.Failure))
	case job.state == rivertype.JobStateDiscarded:
		return failed(fmt.Errorf("%d workers in a row were lost while running it; it may be using up their memory", maxAttempts))
	case job.state == rivertype.JobStateCancelled, job.state == gone:
		b.again(job.jobRef) // another submitter of the same assignment gave up, or the tables were replaced
	case job.outcome.Refusal != "":
		s.notes.printf("%s", job.outcome.Refusal)
	}
	return nil
}
