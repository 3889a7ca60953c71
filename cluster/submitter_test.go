package cluster

import (
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func question(args ...string) []string {
	return append([]string{"-sweep", "step=0.5,1e-1", "-seed", "18446744073709551615", "-warmup", "5",
		"-format", "json", "-compare", "-histograms"}, args...)
}

func wantLocalSummary(t *testing.T, got string, args ...string) {
	t.Helper()
	if diff := cmp.Diff(start(t, walk(nil), args...).awaitEnd(0), got); diff != "" {
		t.Errorf("summary (-local +cluster):\n%s", diff)
	}
}

func TestKilledWorkerLosesAndDoublesNothing(t *testing.T) {
	database := newDatabase(t)
	worker := func(variables ...string) *participant {
		return startProcess(t, exec.Command(self(t), "-role", "worker", "-workers", "1"), append(variables, databaseVariable+"="+database)...)
	}
	out := filepath.Join(t.TempDir(), "results.jsonl")
	victim := worker(stallVariable + "=7")
	submitter := start(t, walk(nil), as("submitter", database, question("-replications", "20", "-lost-after", "3s", "-out", out)...)...)
	victim.awaitMessage("stalled")
	survivor := worker()
	survivor.awaitMessage("replicating")
	victim.stop()

	wantLocalSummary(t, submitter.awaitEnd(0), question("-replications", "20")...)
	submitter.awaitMessage("taken for lost")
	if all, completed := countJobs(t, database, "true"), countJobs(t, database, "state = 'completed'"); all != 40 || completed != 40 {
		t.Errorf("%d jobs of which %d completed, want 40 of 40", all, completed)
	}
	if countJobs(t, database, "attempt > 1") == 0 {
		t.Error("no job ran again, so the kill hit nothing")
	}
	merge := start(t, walk(nil), "-merge", out)
	if merge.awaitEnd(0); merge.stderr.String() != "" {
		t.Errorf("the results file has missing or duplicate replications: %s", merge.stderr.String())
	}
}

func TestPrecisionWithWorkersThatStartTogether(t *testing.T) {
	database := newDatabase(t)
	for _, engine := range []string{"channels", "coroutines", "coroutines"} {
		start(t, walk(nil), as("worker", database, "-engine", engine)...)
	}
	args := question("-precision", "0.05", "-max-replications", "60")
	wantLocalSummary(t, start(t, walk(nil), as("submitter", database, args...)...).awaitEnd(0), args...)
}

func TestKilledSubmitterFindsItsJobs(t *testing.T) {
	database := newDatabase(t)
	args := question("-replications", "5")
	first := startProcess(t, exec.Command(self(t), as("submitter", database, args...)...))
	first.awaitMessage("waiting for a free worker")
	first.stop()

	var runs atomic.Int64
	start(t, walk(func(*env.Env, *experiment.Replication) { runs.Add(1) }), as("worker", database)...)
	awaitJobs(t, database, 10, "state = 'completed'")
	wantLocalSummary(t, start(t, walk(nil), as("submitter", database, args...)...).awaitEnd(0), args...)
	if runs.Load() != 10 {
		t.Errorf("%d replications ran, want 10", runs.Load())
	}
}

func TestFailedReplicationIsReportedAndNotRetried(t *testing.T) {
	database := newDatabase(t)
	start(t, walk(nil), as("worker", database)...)
	submitter := start(t, walk(nil), as("submitter", database, "-set", "fail_at=3", "-replications", "6")...)
	submitter.awaitEnd(1)
	for _, want := range []string{"replication 3 of", "stumbled", "-replications 4 -shard 3/4"} {
		if got := submitter.stderr.String(); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
	if n := countJobs(t, database, "attempt > 1"); n != 0 {
		t.Errorf("%d jobs were retried", n)
	}
}

func TestInterruptedSubmitterWithdrawsItsJobs(t *testing.T) {
	database := newDatabase(t)
	worker := startProcess(t, exec.Command(self(t), as("worker", database, "-workers", "1")...), stallVariable+"=0")
	submitter := start(t, walk(nil), as("submitter", database, "-replications", "9")...)
	worker.awaitMessage("stalled")
	submitter.stop()
	submitter.awaitEnd(1)
	awaitJobs(t, database, 0, unfinished)
}

func TestSubmitterOutlastsAnotherThatGivesUp(t *testing.T) {
	database := newDatabase(t)
	args := question("-replications", "3")
	quitter := start(t, walk(nil), as("submitter", database, args...)...)
	stayer := start(t, walk(nil), as("submitter", database, args...)...)
	quitter.awaitMessage("waiting for a free worker")
	stayer.awaitMessage("waiting for a free worker")
	quitter.stop()
	quitter.awaitEnd(1)
	start(t, walk(nil), as("worker", database)...)
	wantLocalSummary(t, stayer.awaitEnd(0), args...)
}

func TestReplicationThatKillsEveryWorkerFails(t *testing.T) {
	database := newDatabase(t)
	submitter := start(t, walk(nil), as("submitter", database, "-lost-after", "3s")...)
	awaitJobs(t, database, 1, "true")
	// The state in which the last allowed worker would have left the job.
	execute(t, database, "UPDATE "+jobsTable+" SET state = 'running', attempt = max_attempts, attempted_at = now()")
	submitter.awaitEnd(1)
	submitter.awaitMessage(strconv.Itoa(maxAttempts) + " workers in a row were lost")
}

func TestBrokenConnectionsAreSurvived(t *testing.T) {
	database := newDatabase(t)
	args := question("-replications", "3")
	submitter := start(t, walk(nil), as("submitter", database, args...)...)
	submitter.awaitMessage("waiting for a free worker")
	execute(t, database, "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()")
	start(t, walk(nil), as("worker", database)...)
	wantLocalSummary(t, submitter.awaitEnd(0), args...)
}
