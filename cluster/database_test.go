package cluster

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"testing"

	"github.com/jackc/pgx/v5"
)

func TestConnectionsDoNotGrowWithSlots(t *testing.T) {
	database := newDatabase(t)
	g := newGate()
	// pool_max_conns stands for a machine of that many cores, which is the driver's default.
	links := []*link{newLink(t, database), newLink(t, database), newLink(t, database)}
	big := func(l *link) string {
		u, _ := url.Parse(l.url)
		query := u.Query()
		query.Set("pool_max_conns", "64")
		u.RawQuery = query.Encode()
		return u.String()
	}
	for _, l := range links[:2] {
		start(t, g.model(t), as("worker", big(l), "-workers", "64")...)
	}
	submitter := start(t, walk(nil), as("submitter", big(links[2]), "-replications", "200")...)
	awaitJobs(t, database, 128, "metadata ? 'heartbeat'")
	g.open()
	wantLocalSummary(t, submitter.awaitEnd(0), "-replications", "200")
	for i, want := range []int{3, 3, 1} { // as in docs/clusters.md
		if got := links[i].peak(); got > want {
			t.Errorf("participant %d had %d connections at once, want at most %d", i, got, want)
		}
	}
}

func TestPoolerInTransactionModeWorksAndKeepsNoLock(t *testing.T) {
	if os.Getenv(testPoolerVariable) == "" {
		t.Skipf("needs PgBouncer: run .ci/cluster, or set %s", testPoolerVariable)
	}
	database := newDatabase(t)
	pooled, err := url.Parse(database)
	if err != nil {
		t.Fatal(err)
	}
	pooled.Host = os.Getenv(testPoolerVariable)
	for range 3 {
		start(t, walk(nil), as("worker", pooled.String())...)
	}
	args := question("-replications", "10")
	wantLocalSummary(t, start(t, walk(nil), as("submitter", pooled.String(), args...)...).awaitEnd(0), args...)
	execute(t, database, fmt.Sprintf("SET lock_timeout = '10s'; SELECT pg_advisory_lock(%d)", int64(migrationLock)))
	wantLocalSummary(t, start(t, walk(nil), as("submitter", database)...).awaitEnd(0))
}

func TestHeldMigrationLockIsNamedAndOnlyNeededOnce(t *testing.T) {
	database := newDatabase(t)
	withConnection(t, database, func(ctx context.Context, conn *pgx.Conn) error {
		lock := func(verb string) {
			if _, err := conn.Exec(ctx, "SELECT pg_advisory_"+verb+"($1)", int64(migrationLock)); err != nil {
				t.Fatal(err)
			}
		}
		lock("lock")
		worker := start(t, walk(nil), as("worker", database)...)
		submitter := start(t, walk(nil), as("submitter", database)...)
		remedy := fmt.Sprintf("pg_terminate_backend(%d)", conn.PgConn().PID())
		worker.awaitMessage(remedy)
		submitter.awaitMessage(remedy)
		lock("unlock")
		wantLocalSummary(t, submitter.awaitEnd(0))

		lock("lock")
		wantLocalSummary(t, start(t, walk(nil), as("submitter", database, "-seed", "2")...).awaitEnd(0), "-seed", "2")
		return nil
	})
}
