package cluster

import (
	"context"
	"io"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/experiment"
)

// outage is longer than the shortest -lost-after.
const outage = 4 * time.Second

const dropConnections = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"

func wantNobodyLost(t *testing.T, database string, submitter *participant) {
	t.Helper()
	if n := countJobs(t, database, "attempt > 1"); n != 0 || strings.Contains(submitter.stderr.String(), "taken for lost") {
		t.Errorf("%d jobs ran again:\n%s", n, submitter.stderr.String())
	}
}

func TestNobodyIsLostWhileNobodyCanReport(t *testing.T) {
	t.Parallel()
	// Each calls during while the database is away.
	for name, away := range map[string]func(t *testing.T, database string, l *link, during func()){
		"down": func(_ *testing.T, _ string, l *link, during func()) {
			l.cut()
			during()
			l.restore()
		},
		"frozen": func(_ *testing.T, _ string, l *link, during func()) {
			l.frozen.Lock()
			defer l.frozen.Unlock()
			during()
		},
		"locked": func(t *testing.T, database string, _ *link, during func()) {
			withConnection(t, database, func(ctx context.Context, conn *pgx.Conn) error {
				_, err := conn.Exec(ctx, "BEGIN; LOCK "+jobsTable+" IN SHARE MODE")
				during()
				return err
			})
		},
		"read-only": func(t *testing.T, database string, _ *link, during func()) {
			withConnection(t, database, func(ctx context.Context, conn *pgx.Conn) error {
				for _, value := range []string{"on", "off"} {
					for _, sql := range []string{"ALTER DATABASE " + conn.Config().Database + " SET default_transaction_read_only = " + value, dropConnections} {
						if _, err := conn.Exec(ctx, sql); err != nil {
							return err
						}
					}
					if value == "on" {
						during()
					}
				}
				return nil
			})
		},
	} {
		t.Run(name, func(t *testing.T) {
			database := newDatabase(t)
			l := newLink(t, database)
			// One worker finishes during the outage, and the other after it.
			early, late := newGate(), newGate()
			start(t, early.model(t), as("worker", l.url, "-workers", "1")...)
			start(t, late.model(t), as("worker", l.url, "-workers", "1")...)
			submitter := start(t, walk(nil), as("submitter", l.url, "-replications", "2", "-lost-after", "3s")...)
			awaitJobs(t, database, 2, "metadata ? 'heartbeat'")
			away(t, database, l, func() {
				early.open()
				time.Sleep(outage)
			})
			awaitJobs(t, database, 1, "state = 'completed'")
			time.Sleep(heartbeat)
			late.open()
			wantLocalSummary(t, submitter.awaitEnd(0), "-replications", "2")
			wantNobodyLost(t, database, submitter)
		})
	}
}

func TestSubmitterThatStartsAfterAnOutageLosesNobody(t *testing.T) {
	database := newDatabase(t)
	l, g := newLink(t, database), newGate()
	start(t, g.model(t), as("worker", l.url)...)
	firstLink := newLink(t, database)
	first := start(t, walk(nil), as("submitter", firstLink.url)...)
	g.awaitBegun(t, 1)
	firstLink.cut()
	l.cut()
	first.stop()
	first.awaitEnd(1)
	execute(t, database, "UPDATE "+jobsTable+" SET attempted_at = now() - interval '1 hour', metadata = metadata - 'heartbeat'")

	second := start(t, walk(nil), as("submitter", database)...)
	time.Sleep(5 * pollInterval)
	l.restore()
	g.open()
	wantLocalSummary(t, second.awaitEnd(0))
	wantNobodyLost(t, database, second)
}

func TestResultOfWorkerThatWasTakenForLostCounts(t *testing.T) {
	database := newDatabase(t)
	l, g := newLink(t, database), newGate()
	start(t, g.model(t), as("worker", l.url, "-workers", "1")...)
	submitter := start(t, walk(nil), as("submitter", database, "-lost-after", "3s")...)
	g.awaitBegun(t, 1)
	l.cut()
	g.open()
	submitter.awaitMessage("taken for lost")
	l.restore()
	wantLocalSummary(t, submitter.awaitEnd(0))
	if n := g.begun.Load(); n != 1 {
		t.Errorf("the replication ran %d times", n)
	}
}

func TestWorkerWaitsForTheDatabase(t *testing.T) {
	database := newDatabase(t)
	l := newLink(t, database)
	l.cut()
	worker := start(t, walk(nil), as("worker", l.url)...)
	worker.awaitMessage("waiting for the database")
	l.restore()
	wantLocalSummary(t, start(t, walk(nil), as("submitter", database)...).awaitEnd(0))
}

func TestWorkerDoesNotWaitForWhatIsMisspelled(t *testing.T) {
	database := newDatabase(t)
	for want, misspell := range map[string]func(*url.URL){
		"nobody_here": func(u *url.URL) { u.User = url.UserPassword("nobody_here", "wrong") },
		"not_there":   func(u *url.URL) { u.Path = "/not_there" },
	} {
		u, err := url.Parse(database)
		if err != nil {
			t.Fatal(err)
		}
		misspell(u)
		worker := start(t, walk(nil), as("worker", u.String())...)
		worker.awaitEnd(1)
		worker.awaitMessage(want)
	}
}

// betweenRounds calls fn once, before the submitter's second round.
type betweenRounds struct {
	roles
	fn func()
}

func (b *betweenRounds) Run(ctx context.Context, x *experiment.Experiment, stderr io.Writer, next func(context.Context) error) error {
	return b.roles.Run(ctx, x, stderr, func(ctx context.Context) error {
		submit, fn := x.Remote, sync.OnceFunc(b.fn)
		x.Remote = func(ctx context.Context, assignments []experiment.Assignment, done func(int, experiment.Result) error) error {
			defer fn()
			return submit(ctx, assignments, done)
		}
		return next(ctx)
	})
}

func TestSubmitterOutlastsAnOutageBetweenRounds(t *testing.T) {
	database := newDatabase(t)
	l := newLink(t, database)
	start(t, walk(nil), as("worker", database)...)
	args := question("-precision", "0.05", "-max-replications", "30")
	ctx, cancel := context.WithCancel(context.Background())
	submitter := &participant{t: t, stop: cancel}
	submitter.run(func() int {
		return cli.Run(ctx, walk(nil), as("submitter", l.url, args...), &submitter.stdout, &submitter.stderr,
			&betweenRounds{roles{model: walk(nil)}, l.cut})
	})
	submitter.awaitMessage("trying again")
	l.restore()
	wantLocalSummary(t, submitter.awaitEnd(0), args...)
}
