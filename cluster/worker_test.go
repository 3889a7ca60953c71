package cluster

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/census"
)

func writeFile(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o755); err != nil {
		t.Fatal(err)
	}
}

func TestWorkerWithAnotherModelRefuses(t *testing.T) {
	// Written before the parallel tests start processes, which would inherit the open file and make it busy.
	program, err := os.ReadFile(self(t))
	if err != nil {
		t.Fatal(err)
	}
	rebuilt := filepath.Join(t.TempDir(), filepath.Base(self(t)))
	writeFile(t, rebuilt, append(program, 0))
	database := newDatabase(t)

	renamed := walk(func(*env.Env, *experiment.Replication) { t.Error("another model ran a job") })
	revised := renamed
	renamed.Name, revised.Revision = "run", "2"
	strangers := []*participant{
		start(t, renamed, as("worker", database)...),
		start(t, revised, as("worker", database)...),
		startProcess(t, exec.Command(rebuilt, as("worker", database)...)),
	}
	args := question("-replications", "2")
	submitter := start(t, walk(nil), as("submitter", database, args...)...)
	for _, stranger := range strangers {
		stranger.awaitMessage("refusing a job")
	}
	submitter.awaitMessage("any other refuses the jobs")
	if n := countJobs(t, database, "attempt > 0"); n != 0 {
		t.Errorf("%d jobs were taken by other models", n)
	}
	start(t, walk(nil), as("worker", database)...)
	wantLocalSummary(t, submitter.awaitEnd(0), args...)
}

func TestWorkerWithAnotherInputFileRefuses(t *testing.T) {
	database := newDatabase(t)
	here, there := t.TempDir(), t.TempDir()
	writeFile(t, filepath.Join(here, "log.csv"), []byte("new"))
	writeFile(t, filepath.Join(there, "log.csv"), []byte("old"))
	in := func(dir string, args []string) *participant {
		cmd := exec.Command(self(t), args...)
		cmd.Dir = dir
		return startProcess(t, cmd)
	}
	worker := in(there, as("worker", database))
	submitter := in(here, as("submitter", database, "-set", "input=log.csv"))
	submitter.awaitMessage("refuses a job: the experiment was made from other contents of log.csv")
	if strings.Contains(worker.stderr.String(), "replicating") {
		t.Error("the worker ran a job on the wrong file")
	}
	writeFile(t, filepath.Join(there, "log.csv"), []byte("new"))
	submitter.awaitEnd(0)
}

func TestLongReplicationKeepsItsWorkerUntilThatStops(t *testing.T) {
	database := newDatabase(t)
	slow := start(t, walk(func(sim *env.Env, _ *experiment.Replication) { stall(sim) }), as("worker", database)...)
	slow.awaitMessage("working")
	submitter := start(t, walk(nil), as("submitter", database, "-lost-after", "5s")...)
	eventually(t, func() bool {
		return countJobs(t, database, "state = 'running' AND attempted_at < now() - interval '7s'") == 1
	},
		func() string { return "the job was taken from a live worker:\n" + submitter.stderr.String() })

	slow.stop()
	slow.awaitEnd(0)
	if n := countJobs(t, database, "state = 'available' AND attempt = 0"); n != 1 {
		t.Error("a worker that was stopped did not hand its job back, or that counted as an attempt")
	}
	start(t, walk(nil), as("worker", database)...)
	wantLocalSummary(t, submitter.awaitEnd(0))
}

func TestWorkerThatIsShortOfMemorySpendsAnAttempt(t *testing.T) {
	database := newDatabase(t)
	submitter := start(t, walk(nil), as("submitter", database)...)
	ctx, cancel := context.WithCancelCause(context.Background())
	hungry := walk(func(sim *env.Env, _ *experiment.Replication) {
		cancel(&census.Shortage{})
		stall(sim)
	})
	worker := &participant{t: t, stop: func() { cancel(nil) }}
	worker.run(func() int { return Run(ctx, hungry, as("worker", database), &worker.stdout, &worker.stderr) })
	worker.awaitEnd(1)
	worker.awaitMessage("memory")
	awaitJobs(t, database, 1, "state = 'available' AND attempt = 1")
	start(t, walk(nil), as("worker", database)...)
	wantLocalSummary(t, submitter.awaitEnd(0))
}
