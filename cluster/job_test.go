package cluster

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestDroppedSchemaMixesUpNothing(t *testing.T) {
	database := newDatabase(t)
	mine, theirs := []string{"-seed", "1", "-replications", "3"}, []string{"-seed", "2", "-replications", "3"}
	submitterLink, workerLink, g := newLink(t, database), newLink(t, database), newGate()
	submitter := start(t, walk(nil), as("submitter", submitterLink.url, mine...)...)
	start(t, g.model(t), as("worker", workerLink.url, "-workers", "3")...)
	g.awaitBegun(t, 3)
	submitterLink.cut()
	workerLink.cut()
	g.open()

	// The worker comes back with results for jobs that are gone, and the submitter with their ids.
	execute(t, database, "DROP SCHEMA "+schema+" CASCADE")
	other := start(t, walk(nil), as("submitter", database, theirs...)...)
	awaitJobs(t, database, 3, "true")
	workerLink.restore()
	wantLocalSummary(t, other.awaitEnd(0), theirs...)
	submitterLink.restore()
	wantLocalSummary(t, submitter.awaitEnd(0), mine...)
}

func TestSubmitterMakesDroppedTablesAgain(t *testing.T) {
	database := newDatabase(t)
	var runs atomic.Int64
	// The worker's one slot is free again only if it gives up the job that is gone.
	start(t, walk(func(sim *env.Env, _ *experiment.Replication) {
		if runs.Add(1) == 1 {
			stall(sim)
		}
	}), as("worker", database, "-workers", "1")...)
	submitter := start(t, walk(nil), as("submitter", database)...)
	awaitJobs(t, database, 1, "metadata ? 'heartbeat'")
	execute(t, database, "DROP SCHEMA "+schema+" CASCADE")
	wantLocalSummary(t, submitter.awaitEnd(0))
}

// newTestBatch returns a batch of one job, which is in the table.
func newTestBatch(t *testing.T, database string) *batch {
	t.Helper()
	config, err := pgxpool.ParseConfig(database)
	if err != nil {
		t.Fatal(err)
	}
	s, err := newSubmitter(config, identity{"walk", "1"}, time.Minute, newNotes(io.Discard, ""))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.close)
	b := newBatch(s.pool, s.client, s.id, make([]experiment.Assignment, 1))
	if _, err := s.poll(t.Context(), b); err != nil {
		t.Fatal(err)
	}
	return b
}

func TestAnotherJobUnderTheSameIDIsLeftAlone(t *testing.T) {
	database := newDatabase(t)
	ctx, b := t.Context(), newTestBatch(t, database)
	job := b.openJobs()[0]
	execute(t, database, "UPDATE "+jobsTable+" SET state = 'running', attempted_at = now()")
	if _, err := b.started(ctx); err != nil || len(b.silences) != 1 {
		t.Fatalf("%d jobs are running (%v), want 1", len(b.silences), err)
	}
	execute(t, database, "UPDATE "+jobsTable+" SET unique_key = 'other'")

	w := &worker{outcomes: outcomeWriter{pool: b.pool}, running: runningJobs{pool: b.pool}}
	running, remove := w.running.add(ctx, job)
	defer remove()
	_, err := b.rescue(ctx, 0)
	err = errors.Join(err, b.withdraw(ctx), w.running.report(ctx), w.outcomes.write(pendingOutcome{job: job, final: "completed", outcome: outcome{Result: "{}"}}))
	if err != nil {
		t.Fatal(err)
	}
	if countJobs(t, database, "state = 'running' AND NOT metadata ?| '{output,heartbeat}'") != 1 {
		t.Error("the other job was changed")
	}
	if !errors.Is(running.Err(), context.Canceled) {
		t.Error("the worker goes on with a job that is gone")
	}
	if jobs, err := b.started(ctx); err != nil || len(jobs) != 1 || jobs[0].state != gone {
		t.Errorf("got %v (%v), want the job to be gone", jobs, err)
	}
}

func TestOutcomeThatTheDatabaseRefusesFailsAlone(t *testing.T) {
	database := newDatabase(t)
	b := newTestBatch(t, database)
	good := pendingOutcome{b.openJobs()[0], "completed", outcome{Result: "{}"}, make(chan error, 1)}
	bad := pendingOutcome{jobRef{}, "completed", outcome{Result: "\x00"}, make(chan error, 1)}
	w := outcomeWriter{pool: b.pool, pending: make(chan pendingOutcome, 2)}
	w.pending <- bad
	w.pending <- good
	go w.serve()
	defer close(w.pending)
	if badErr, goodErr := <-bad.written, <-good.written; !isBadValue(badErr) || goodErr != nil {
		t.Errorf("got %v for the bad one and %v for the good one", badErr, goodErr)
	}
	awaitJobs(t, database, 1, "state = 'completed'")
}

func TestIDsDoNotStartOverWithTheTables(t *testing.T) {
	database := newDatabase(t)
	before := newTestBatch(t, database).openJobs()[0]
	execute(t, database, "DROP SCHEMA "+schema+" CASCADE")
	if after := newTestBatch(t, database).openJobs()[0]; after.id == before.id {
		t.Errorf("both jobs have the id %d", after.id)
	}
}

func TestJobThatIsCompleteWithoutResultRunsAgain(t *testing.T) {
	database := newDatabase(t)
	submitter := start(t, walk(nil), as("submitter", database)...)
	awaitJobs(t, database, 1, "true")
	execute(t, database, "UPDATE "+jobsTable+" SET state = 'completed', finalized_at = now()")
	start(t, walk(nil), as("worker", database)...)
	wantLocalSummary(t, submitter.awaitEnd(0))
}

func startWorker(t *testing.T, database string, w *worker) {
	t.Helper()
	config, err := pgxpool.ParseConfig(database)
	if err != nil {
		t.Fatal(err)
	}
	if w.id, err = identify(w.model); err != nil {
		t.Fatal(err)
	}
	w.log = newLogger(io.Discard)
	(&participant{t: t, stop: func() {}}).run(func() int {
		if err := work(t.Context(), config, w, 1); err != nil {
			t.Error(err)
		}
		return 0
	})
}

func TestHugeOutcomeFailsOnceWithItsCause(t *testing.T) {
	t.Parallel()
	const limit = 1000 // the real one takes the race detector 20 s
	for want, build := range map[string]func(*experiment.Replication) error{
		"result is too large": func(r *experiment.Replication) error {
			r.Metric(strings.Repeat("x", limit), func() float64 { return 0 })
			return nil
		},
		"long story": func(*experiment.Replication) error {
			return errors.New(strings.Repeat("long story", maxMessageSize))
		},
	} {
		t.Run(want, func(t *testing.T) {
			database := newDatabase(t)
			var runs atomic.Int64
			model := experiment.Model{Name: "huge", Build: func(_ *env.Env, r *experiment.Replication) error {
				runs.Add(1)
				return build(r)
			}}
			startWorker(t, database, &worker{model: model, resultLimit: limit})
			submitter := start(t, model, as("submitter", database)...)
			submitter.awaitEnd(1)
			if got := submitter.stderr.String(); !strings.Contains(got, want) || len(got) > 2*maxMessageSize || runs.Load() != 1 {
				t.Errorf("it ran %d times, and the message is %.200q", runs.Load(), got)
			}
		})
	}
}
