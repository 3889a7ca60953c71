package cluster

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"
)

const (
	// schema keeps these tables apart from another application's River, whose
	// maintenance would discard jobs of a kind that it does not know.
	schema    = "baton"
	jobsTable = schema + ".river_job"

	migrationLock = 0x6261746f6e // "baton"
	// lockPatience is how long a start waits for that lock before it says who has it.
	lockPatience   = 3 * time.Second
	connectTimeout = 10 * time.Second
	// statementTimeout gives up a connection that has died without a word.
	statementTimeout = 30 * time.Second

	lockNotAvailable = "55P03"
)

var errLocked = errors.New("the tables cannot be set up while another session holds the lock for that")

// newPool makes a pool that connects when it is first used. The default size
// would be a connection for each core.
func newPool(config *pgxpool.Config, size int32) (*pgxpool.Pool, error) {
	config = config.Copy()
	config.MaxConns, config.MinConns, config.MinIdleConns = size, 0, 0
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	// A prepared statement belongs to a session, which a pooler may swap at any time.
	if config.ConnConfig.DefaultQueryExecMode == pgx.QueryExecModeCacheStatement {
		config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	return pgxpool.NewWithConfig(context.Background(), config)
}

// migrate creates or updates the tables. It takes no lock if they are up to date.
func migrate(ctx context.Context, pool *pgxpool.Pool) error {
	if err := pool.Ping(ctx); err != nil {
		return err
	}
	migrator, err := rivermigrate.New(riverpgxv5.New(pool), &rivermigrate.Config{Schema: schema, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	for {
		if state, err := migrator.Validate(ctx, nil); err != nil || state.OK {
			return err
		}
		err := pgx.BeginFunc(ctx, pool, func(tx pgx.Tx) error { return migrateOneStep(ctx, tx, migrator) })
		if hasCode(err, lockNotAvailable) {
			return explainLock(ctx, pool)
		}
		if err != nil {
			return err
		}
	}
}

// migrateOneStep holds a lock, since many workers start at once and River's migrator
// takes none. The lock is the transaction's: a session's would live on in a pooler.
func migrateOneStep(ctx context.Context, tx pgx.Tx, migrator *rivermigrate.Migrator[pgx.Tx]) error {
	if _, err := tx.Exec(ctx, fmt.Sprintf(`SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
		SET LOCAL lock_timeout = %d; SELECT pg_advisory_xact_lock(%d); SET LOCAL lock_timeout = 0`,
		lockPatience.Milliseconds(), int64(migrationLock))); err != nil {
		return err
	}
	// Even with IF NOT EXISTS, creating would need a right that the owner of an existing schema may lack.
	var exists bool
	if err := tx.QueryRow(ctx, "SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = $1)", schema).Scan(&exists); err != nil {
		return err
	}
	if !exists {
		if _, err := tx.Exec(ctx, "CREATE SCHEMA "+schema); err != nil {
			return err
		}
	}
	//nolint:staticcheck // deprecated because several steps cannot share a transaction; this is one
	_, err := migrator.MigrateTx(ctx, tx, rivermigrate.DirectionUp, &rivermigrate.MigrateOpts{MaxSteps: 1})
	return err
}

func explainLock(ctx context.Context, pool *pgxpool.Pool) error {
	var holder int
	if pool.QueryRow(ctx, `SELECT pid FROM pg_locks
		WHERE locktype = 'advisory' AND granted AND (classid::bigint << 32 | objid::bigint) = $1
			AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`, int64(migrationLock)).Scan(&holder) != nil {
		return errLocked
	}
	return fmt.Errorf("%w; if it is stuck, end it with SELECT pg_terminate_backend(%d)", errLocked, holder)
}

// isMisconfigured reports whether waiting cannot help: the user, the password or
// the database's name is wrong, or a right is missing.
func isMisconfigured(err error) bool { return hasCode(err, "28", "3D", "42501") }

// isBadValue reports whether the database will never take what it was sent.
func isBadValue(err error) bool { return hasCode(err, "22", "54") }

// hasCode reports whether err is the server's, with an SQLSTATE that has one of the prefixes.
func hasCode(err error, prefixes ...string) bool {
	cause, ok := errors.AsType[*pgconn.PgError](err)
	return ok && slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(cause.Code, prefix) })
}

// pause waits, and reports whether ctx has lasted.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
