package cluster

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/census"
)

const (
	// refusalPause is how long a refused job rests before it is offered again.
	refusalPause = 3 * time.Second
	// strangerInterval is how often a worker looks for jobs of other builds.
	strangerInterval = 2 * time.Second
	// retryPause is how long a worker waits before it tries the database again.
	retryPause = 500 * time.Millisecond
	// jobConnections serve River and the results. The heartbeat has one more.
	jobConnections = 2
)

// worker runs the jobs of one model.
type worker struct {
	river.WorkerDefaults[jobArgs]
	model       experiment.Model
	id          identity
	engine      env.Engine
	resultLimit int // in bytes
	log         *slog.Logger
	troubles    *slog.Logger // for what goes wrong with the database
	pool        *pgxpool.Pool
	running     runningJobs
	outcomes    outcomeWriter
	warned      sync.Map // the reasons for refusals that have been logged
}

// work runs up to slots jobs at a time until ctx ends, and then hands back
// those that are under way.
func work(ctx context.Context, config *pgxpool.Config, w *worker, slots int) (err error) {
	w.troubles = slog.New(troublesOnly{w.log.Handler(), new(sync.Map)})
	if w.pool, err = newPool(config, jobConnections); err != nil {
		return err
	}
	defer w.pool.Close()
	if w.running.pool, err = newPool(config, 1); err != nil {
		return err
	}
	defer w.running.pool.Close()
	w.outcomes = outcomeWriter{w.pool, w.troubles, make(chan pendingOutcome)}
	var writing sync.WaitGroup
	writing.Go(w.outcomes.serve)
	defer writing.Wait()
	defer close(w.outcomes.pending)

	var client *river.Client[pgx.Tx]
	for {
		if client, err = w.start(ctx, slots); err == nil {
			break
		}
		if isMisconfigured(err) {
			return fmt.Errorf("database: %w", err)
		}
		if ctx.Err() == nil {
			w.troubles.Warn("waiting for the database", "error", err)
		}
		if !pause(ctx, retryPause) {
			return nil
		}
	}
	w.log.Info("working", "model", w.id.Model, "build", w.id.Build, "workers", slots)
	var background sync.WaitGroup
	background.Go(func() { every(ctx, heartbeat, w.beat) })
	background.Go(func() { every(ctx, strangerInterval, w.lookForStrangers) })
	background.Wait()
	// This must count as an attempt, or one replication would stop every worker in turn.
	if shortage, short := errors.AsType[*census.Shortage](context.Cause(ctx)); short {
		w.running.cancelAll(shortage)
	}
	return client.StopAndCancel(context.WithoutCancel(ctx))
}

// start sets up the tables, and has River fetch jobs.
func (w *worker) start(ctx context.Context, slots int) (*river.Client[pgx.Tx], error) {
	migrating, cancel := context.WithTimeout(ctx, statementTimeout)
	defer cancel()
	if err := migrate(migrating, w.pool); err != nil {
		return nil, err
	}
	workers := river.NewWorkers()
	if err := river.AddWorkerSafely(workers, w); err != nil {
		return nil, err
	}
	client, err := river.NewClient(riverpgxv5.New(w.pool), &river.Config{
		Schema:  schema,
		Workers: workers,
		Queues:  map[string]river.QueueConfig{w.id.queue(): {MaxWorkers: slots}},
		Logger:  w.troubles,
		// River's default would cut off every replication after a minute. With no
		// timeout it also never rescues a job, so the submitter does that.
		JobTimeout: -1,
		// The default would allow each slot only ten replications a second.
		FetchCooldown: 5 * time.Millisecond,
		// Listening would take a connection more, and a session that no pooler swaps.
		PollOnly:          true,
		FetchPollInterval: pollInterval,
	})
	if err != nil {
		return nil, err
	}
	// Only StopAndCancel hands jobs back without counting an attempt.
	return client, client.Start(context.WithoutCancel(ctx))
}

// Work runs one replication.
func (w *worker) Work(ctx context.Context, job *river.Job[jobArgs]) error {
	ref := refOf(job.JobRow)
	ctx, remove := w.running.add(ctx, ref)
	defer remove()

	result, err := w.run(ctx, job.Args)
	switch {
	case err == nil:
		err = w.outcomes.store(ctx, ref, rivertype.JobStateCompleted, outcome{Result: string(result)})
		if !isBadValue(err) {
			return err
		}
		err = fmt.Errorf("the database refuses its result: %w", err)
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case errors.Is(err, experiment.ErrMismatch):
		w.refuse(err.Error())
		host, _ := os.Hostname()
		refusal := fmt.Sprintf("the worker on %s refuses a job: %v", host, err)
		return errors.Join(w.outcomes.store(ctx, ref, "", outcome{Refusal: storable(refusal)}), river.JobSnooze(refusalPause))
	}
	w.log.Error("a replication failed", "error", storable(err.Error()))
	if failed, ok := errors.AsType[*experiment.ReplicationError](err); ok {
		err = failed.Err // the submitter says which one
	}
	// A failure would only repeat itself, so the job is canceled and not retried.
	return w.outcomes.store(ctx, ref, rivertype.JobStateCancelled, outcome{
		Failure:  cmp.Or(storable(err.Error()), "an error without a message"),
		BadInput: errors.Is(err, experiment.ErrInput),
	})
}

// NextRetry replaces River's growing pauses: the next attempt is another worker's.
func (*worker) NextRetry(*river.Job[jobArgs]) time.Time { return time.Now().Add(retryPause) }

func (w *worker) run(ctx context.Context, args jobArgs) ([]byte, error) {
	if args.Identity != w.id {
		return nil, fmt.Errorf("%w: %s", experiment.ErrMismatch, w.strangeness(args.Identity))
	}
	var assignment experiment.Assignment
	if err := json.Unmarshal([]byte(args.Assignment), &assignment); err != nil {
		return nil, err
	}
	result, err := assignment.Run(ctx, w.model, env.UseEngine(w.engine))
	if err != nil {
		return nil, err
	}
	encoded, err := json.Marshal(result)
	if len(encoded) > w.resultLimit {
		return nil, fmt.Errorf("its result is too large for a cluster: %d bytes, where the limit is %d; report fewer metrics and histograms, or use -shard",
			len(encoded), w.resultLimit)
	}
	return encoded, err
}

func (w *worker) beat(ctx context.Context) {
	if err := w.running.report(ctx); err != nil && ctx.Err() == nil {
		w.troubles.Warn("could not report that replications are running", "error", err)
	}
}

// lookForStrangers explains why this worker is idle while jobs are waiting.
func (w *worker) lookForStrangers(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, statementTimeout)
	defer cancel()
	rows, _ := w.pool.Query(ctx, `SELECT DISTINCT args->'identity' FROM `+jobsTable+`
		WHERE state = 'available' AND queue <> $1`, w.id.queue())
	strangers, _ := pgx.CollectRows(rows, pgx.RowTo[identity]) // River logs a database that is down
	for _, stranger := range strangers {
		w.refuse(w.strangeness(stranger))
	}
}

func (w *worker) strangeness(other identity) string {
	return fmt.Sprintf("it is for the model %v, and this worker runs %v", other, w.id)
}

func (w *worker) refuse(reason string) {
	if _, logged := w.warned.LoadOrStore(reason, true); !logged {
		w.log.Warn("refusing a job", "reason", reason)
	}
}

// every calls fn at each interval until ctx ends.
func every(ctx context.Context, interval time.Duration, fn func(context.Context)) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			fn(ctx)
		}
	}
}
