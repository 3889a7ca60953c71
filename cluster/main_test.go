package cluster

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
)

const (
	testDatabaseVariable = "BATON_TEST_DATABASE_URL"
	// testPoolerVariable is the host and port of a pooler in transaction mode, in front of that server.
	testPoolerVariable = "BATON_TEST_POOLER"
	// programVariable makes the test binary act as a model's program.
	programVariable = "BATON_TEST_PROGRAM"
	// stallVariable makes that program stall after so many replications.
	stallVariable = "BATON_TEST_STALL_AFTER"
)

func TestMain(m *testing.M) {
	if os.Getenv(programVariable) != "" {
		Main(programModel())
	}
	goleak.VerifyTestMain(m)
}

var (
	step   = experiment.Float("step", 1, "mean length of a step", experiment.Above(0))
	failAt = experiment.Int("fail_at", -1, "the replication that fails")
	input  = experiment.File("input", "a file that is only recognized")
)

// walk returns a small model that calls before ahead of each replication.
func walk(before func(*env.Env, *experiment.Replication)) experiment.Model {
	return experiment.Model{
		Name: "walk", Params: []experiment.Parameter{step, failAt, input}, Until: 50,
		Build: func(sim *env.Env, r *experiment.Replication) error {
			if before != nil {
				before(sim, r)
			}
			if r.Number() == failAt.Get(r) {
				return errors.New("stumbled\x00")
			}
			lengths, histogram := r.Quantiles("length"), r.Histogram("length", 0, 4, 4)
			process.Start(sim, "walker", func(p *process.Process) error {
				for {
					length := sim.Stream("steps").ExpFloat64() * step.Get(r)
					lengths.Add(length)
					histogram.Add(length)
					if err := p.Hold(length); err != nil {
						return err
					}
				}
			})
			r.Metric("steps", func() float64 { return float64(lengths.Summary().Count) })
			return nil
		},
	}
}

// stall makes a replication last until its context ends.
func stall(sim *env.Env) { sim.Pause() }

func programModel() experiment.Model {
	var begun atomic.Int64
	limit, err := strconv.ParseInt(os.Getenv(stallVariable), 10, 64)
	return walk(func(sim *env.Env, _ *experiment.Replication) {
		if err == nil && begun.Add(1) > limit {
			fmt.Fprintln(os.Stderr, "stalled")
			stall(sim)
			return
		}
		fmt.Fprintln(os.Stderr, "replicating")
	})
}

// newDatabase creates a database for one test, and returns its URL.
func newDatabase(t *testing.T) string {
	t.Helper()
	server := os.Getenv(testDatabaseVariable)
	if server == "" {
		t.Skipf("needs PostgreSQL: run .ci/cluster, or set %s to the URL of a server on which databases may be created", testDatabaseVariable)
	}
	t.Parallel()
	u, err := url.Parse(server)
	if err != nil {
		t.Fatalf("%s is not a URL", testDatabaseVariable)
	}
	name := "baton_test_" + strings.ToLower(rand.Text())
	execute(t, server, "CREATE DATABASE "+name)
	t.Cleanup(func() { execute(t, server, "DROP DATABASE "+name+" WITH (FORCE)") })
	u.Path = "/" + name
	return u.String()
}

func withConnection(t *testing.T, database string, use func(context.Context, *pgx.Conn) error) {
	t.Helper()
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, database)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(ctx)
	if err := use(ctx, conn); err != nil {
		t.Fatal(err)
	}
}

func execute(t *testing.T, database, sql string) {
	t.Helper()
	withConnection(t, database, func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, sql)
		return err
	})
}

func countJobs(t *testing.T, database, condition string) (n int) {
	t.Helper()
	withConnection(t, database, func(ctx context.Context, conn *pgx.Conn) error {
		return conn.QueryRow(ctx, "SELECT count(*) FROM "+jobsTable+" WHERE "+condition).Scan(&n)
	})
	return n
}

// awaitJobs waits until there are the tables, and in them n jobs that meet the condition.
func awaitJobs(t *testing.T, database string, n int, condition string) {
	t.Helper()
	withConnection(t, database, func(ctx context.Context, conn *pgx.Conn) error {
		var got int
		var err error
		eventually(t, func() bool {
			err = conn.QueryRow(ctx, "SELECT count(*) FROM "+jobsTable+" WHERE "+condition).Scan(&got)
			return err == nil && got == n
		}, func() string { return fmt.Sprintf("%d jobs with %s, want %d (%v)", got, condition, n, err) })
		return nil
	})
}

// gate holds a model's replications back until it is opened, and counts them.
type gate struct {
	opened chan struct{}
	begun  atomic.Int64
}

func newGate() *gate { return &gate{opened: make(chan struct{})} }

func (g *gate) open() { close(g.opened) }

// model's replications also end with the test, so that a failure is no hang.
func (g *gate) model(t *testing.T) experiment.Model {
	return walk(func(*env.Env, *experiment.Replication) {
		g.begun.Add(1)
		select {
		case <-g.opened:
		case <-t.Context().Done():
		}
	})
}

func (g *gate) awaitBegun(t *testing.T, n int64) {
	t.Helper()
	eventually(t, func() bool { return g.begun.Load() >= n },
		func() string { return fmt.Sprintf("%d replications began, want %d", g.begun.Load(), n) })
}

// output can be read while it is written.
type output struct {
	mu sync.Mutex
	b  bytes.Buffer
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.b.Write(p)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.b.String()
}

// participant is a submitter or a worker, in this process or in its own.
type participant struct {
	t              *testing.T
	stdout, stderr output
	stop           func() // cancels its context, or kills its process
	ended          chan struct{}
	status         int
}

func (p *participant) run(run func() int) *participant {
	p.ended = make(chan struct{})
	go func() {
		defer close(p.ended)
		p.status = run()
	}()
	p.t.Cleanup(func() { p.stop(); <-p.ended })
	return p
}

func start(t *testing.T, model experiment.Model, args ...string) *participant {
	ctx, cancel := context.WithCancel(context.Background())
	p := &participant{t: t, stop: cancel}
	return p.run(func() int { return Run(ctx, model, args, &p.stdout, &p.stderr) })
}

func startProcess(t *testing.T, cmd *exec.Cmd, variables ...string) *participant {
	t.Helper()
	p := &participant{t: t, stop: func() { _ = cmd.Process.Kill() }}
	cmd.Env = append(append(os.Environ(), programVariable+"=1"), variables...)
	cmd.Stdout, cmd.Stderr = &p.stdout, &p.stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return p.run(func() int { _ = cmd.Wait(); return cmd.ProcessState.ExitCode() })
}

func self(t *testing.T) string {
	t.Helper()
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// eventually polls. Its deadline only turns a hang into a message.
func eventually(t *testing.T, condition func() bool, complaint func() string) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !condition(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal(complaint())
		}
	}
}

func (p *participant) awaitMessage(text string) {
	p.t.Helper()
	eventually(p.t, func() bool { return strings.Contains(p.stderr.String(), text) },
		func() string { return fmt.Sprintf("%q never came in:\n%s", text, p.stderr.String()) })
}

// awaitEnd returns the standard output.
func (p *participant) awaitEnd(status int) string {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(2 * time.Minute):
		p.t.Fatalf("it never ended:\n%s", p.stderr.String())
	}
	if p.status != status {
		p.t.Fatalf("exit status %d, want %d:\n%s", p.status, status, p.stderr.String())
	}
	return p.stdout.String()
}

func as(role, database string, args ...string) []string {
	return append([]string{"-role", role, "-database", database}, args...)
}
