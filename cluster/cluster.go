package cluster

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/experiment"
)

const databaseVariable = "BATON_DATABASE_URL"

// Main is [cli.Main] with the flags -role, -database and -lost-after.
func Main(model experiment.Model) { cli.Main(model, &roles{model: model}) }

// Run is to [Main] what [cli.Run] is to [cli.Main]. A worker runs until ctx ends.
func Run(ctx context.Context, model experiment.Model, args []string, stdout, stderr io.Writer) int {
	return cli.Run(ctx, model, args, stdout, stderr, &roles{model: model})
}

// roles extends the command line.
type roles struct {
	model     experiment.Model
	flags     *flag.FlagSet
	role      string
	database  string
	lostAfter time.Duration
}

func (r *roles) Flags(flags *flag.FlagSet) {
	r.flags = flags
	flags.StringVar(&r.role, "role", "local", "run the experiment here, hand it to workers, or work for others: `local|submitter|worker`")
	// The variable is not the flag's default, or -h would print its password.
	flags.StringVar(&r.database, "database", "", "the `URL` of the PostgreSQL database (default $"+databaseVariable+")")
	flags.DurationVar(&r.lostAfter, "lost-after", 30*time.Second, "as submitter, run a replication again when its worker has been silent for this `duration`")
}

func (r *roles) Run(ctx context.Context, x *experiment.Experiment, stderr io.Writer, next func(context.Context) error) error {
	if err := r.check(x); err != nil {
		return err
	}
	if r.role == "local" {
		return next(ctx)
	}
	url := cmp.Or(r.database, os.Getenv(databaseVariable))
	if url == "" {
		return usagef("a %s needs a database: give -database or set %s", r.role, databaseVariable)
	}
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// The cause is left out because it may quote the password.
		return usagef("the database URL is malformed; it looks like postgres://user:password@host:5432/name")
	}
	id, err := identify(r.model)
	if err != nil {
		return err
	}
	if r.role == "worker" {
		return work(ctx, config, &worker{model: r.model, id: id, engine: x.Engine, resultLimit: maxResultSize, log: newLogger(stderr)}, x.Workers)
	}
	s, err := newSubmitter(config, id, r.lostAfter, newNotes(stderr, r.model.Name))
	if err != nil {
		return err
	}
	defer s.close()
	x.Remote = s.submit
	return next(ctx)
}

// check refuses flags that the role would ignore.
func (r *roles) check(x *experiment.Experiment) error {
	var uses func(name string) bool
	switch r.role {
	case "local":
		uses = func(name string) bool { return name != "database" && name != "lost-after" }
	case "submitter":
		uses = func(name string) bool { return name != "merge" }
	case "worker":
		uses = func(name string) bool {
			return slices.Contains([]string{"role", "database", "workers", "engine"}, name)
		}
	default:
		return usagef("there is no role %q; the roles are local, submitter and worker", r.role)
	}
	var unused string
	r.flags.Visit(func(f *flag.Flag) {
		if !uses(f.Name) {
			unused = f.Name
		}
	})
	switch {
	case unused != "":
		return usagef("-%s has no use with -role %s; the roles are local, submitter and worker", unused, r.role)
	case r.lostAfter < 3*heartbeat:
		return usagef("-lost-after is %v; it must be at least %v, since workers report every %v", r.lostAfter, 3*heartbeat, heartbeat)
	case r.role == "worker" && (x.Workers < 1 || x.Workers > river.QueueNumWorkersMax):
		return usagef("workers is %d; it must be from 1 to %d", x.Workers, river.QueueNumWorkersMax)
	}
	return nil
}

// markedError matches its mark in errors.Is, by which cli decides what to say, without repeating the mark's text.
type markedError struct{ mark, err error }

func (e markedError) Error() string { return e.err.Error() }
func (e markedError) Unwrap() error { return e.mark }

func usagef(format string, args ...any) error {
	return markedError{experiment.ErrInvalid, fmt.Errorf(format, args...)}
}
