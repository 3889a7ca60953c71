package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

const (
	// refusalPause is how long a refused job rests before it is offered again.
	refusalPause = 3 * time.Second
	// strangerInterval is how often a worker looks for jobs of other builds.
	strangerInterval = 2 * time.Second
)

// worker runs the jobs of one model.
type worker struct {
	river.WorkerDefaults[jobArgs]
	model  experiment.Model
	id     identity
	engine env.Engine
	log    *slog.Logger
	pool   *pgxpool.Pool
	warned sync.Map // the reasons for refusals that have been logged
}

// work runs up to slots jobs at a time until ctx ends, and then hands back
// those that are under way.
func work(ctx context.Context, config *pgxpool.Config, w *worker, slots int) (err error) {
	if w.pool, err = connect(ctx, config); err != nil {
		return err
	}
	defer w.pool.Close()
	workers := river.NewWorkers()
	if err := river.AddWorkerSafely(workers, w); err != nil {
		return err
	}
	client, err := river.NewClient(riverpgxv5.New(w.pool), &river.Config{
		Schema:  schema,
		Workers: workers,
		Queues:  map[string]river.QueueConfig{w.id.queue(): {MaxWorkers: slots}},
		Logger:  slog.New(warningsOnly{w.log.Handler()}),
		// River's default would cut off every replication after a minute. With no
		// timeout it also never rescues a job, so the submitter does that.
		JobTimeout: -1,
		// The default would allow each slot only ten replications a second.
		FetchCooldown: 5 * time.Millisecond,
	})
	if err != nil {
		return err
	}
	// Only StopAndCancel hands jobs back without counting an attempt.
	lasting := context.WithoutCancel(ctx)
	if err := client.Start(lasting); err != nil {
		return fmt.Errorf("database: %w", err)
	}
	w.log.Info("working", "model", w.id.Model, "build", w.id.Build, "workers", slots)
	every(ctx, strangerInterval, w.lookForStrangers)
	return client.StopAndCancel(lasting)
}

// Work runs one replication. A model's failure would only repeat itself, so
// the job is canceled and not retried.
func (w *worker) Work(ctx context.Context, job *river.Job[jobArgs]) error {
	beating, stop := context.WithCancel(ctx)
	var beats sync.WaitGroup
	beats.Go(func() { every(beating, heartbeat, func(context.Context) { w.beat(ctx, job.ID) }) })
	result, err := w.run(ctx, job.Args)
	stop()
	beats.Wait()

	switch {
	case err == nil:
		return river.RecordOutput(ctx, outcome{Result: string(result)})
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, experiment.ErrMismatch):
		w.refuse(err.Error())
		host, _ := os.Hostname()
		refusal := fmt.Sprintf("the worker on %s refuses a job: %v", host, err)
		return errors.Join(river.RecordOutput(ctx, outcome{Refusal: storable(refusal)}), river.JobSnooze(refusalPause))
	}
	w.log.Error("a replication failed", "error", err)
	if failed, ok := errors.AsType[*experiment.ReplicationError](err); ok {
		err = failed.Err // the submitter says which one
	}
	failure := storable(err.Error())
	if failure == "" {
		failure = "an error without a message"
	}
	return errors.Join(river.RecordOutput(ctx, outcome{Failure: failure}), river.JobCancel(errors.New(failure)))
}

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
	return json.Marshal(result)
}

// beat uses the database's clock, as does the submitter that reads it.
func (w *worker) beat(ctx context.Context, job int64) {
	_, err := w.pool.Exec(ctx, `UPDATE `+jobsTable+` SET metadata = metadata || jsonb_build_object('heartbeat', now())
		WHERE id = $1 AND state = 'running'`, job)
	if err != nil && ctx.Err() == nil {
		w.log.Warn("could not report that a replication is running", "error", err)
	}
}

// lookForStrangers explains why this worker is idle while jobs are waiting.
func (w *worker) lookForStrangers(ctx context.Context) {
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

// storable removes the one character that PostgreSQL's JSON cannot hold.
func storable(text string) string { return strings.ReplaceAll(text, "\x00", `\x00`) }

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
