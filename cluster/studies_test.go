package cluster

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

var (
	clerks  = experiment.Int("clerks", 2, "clerks at the desk", experiment.AtLeast(1))
	service = experiment.Float("service", 1.5, "mean time of service", experiment.AtLeast(0))
)

// desk has something of all that a replication can report.
var desk = experiment.Model{
	Name: "desk", Params: []experiment.Parameter{clerks, service}, Until: 60, Replications: 4, TimeUnit: "min", SteadyState: true,
	Build: func(sim *env.Env, r *experiment.Replication) error {
		if service.Get(r) == 0 {
			return fmt.Errorf("%w: line 3 has no number", experiment.ErrInput)
		}
		line := resource.New(sim, "desk", float64(clerks.Get(r)))
		r.Resource(line)
		r.Profile("line", experiment.Steps{Every: 10}, line.Queued)
		if r.Number() == 2 {
			r.Note("a remark of the model's")
		}
		work := dist.Exponential(sim.Stream("service"), service.Get(r))
		process.Generate(sim, "customer", dist.Exponential(sim.Stream("arrivals"), 1), func(p *process.Process) error {
			if err := line.Request(p); err != nil {
				return err
			}
			return p.Hold(work.Sample())
		})
		return nil
	},
}

// answer is all that a command says about the question, without the notes about its own execution.
func answer(p *participant, status int) []string {
	lines := strings.Split(p.awaitEnd(status), "\n")
	for line := range strings.Lines(p.stderr.String()) {
		if !strings.Contains(line, "waiting for a free worker") && !strings.Contains(line, "replications done") {
			lines = append(lines, line)
		}
	}
	return lines
}

func TestStudiesGiveTheLocalAnswer(t *testing.T) {
	database := newDatabase(t)
	for _, engine := range []string{"channels", "coroutines"} {
		start(t, desk, as("worker", database, "-engine", engine, "-workers", "8")...)
	}
	table := filepath.Join(t.TempDir(), "scenarios.csv")
	if err := os.WriteFile(table, []byte("name,service\nquick,1\nslow,1.8\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args, want string
		status     int
	}{
		{"-format json", "a remark of the model's", 0},
		{"-profiles - -warmup 10", "line", 0},
		{"-vary service=20% -confidence 0.9", "service=1.8", 0},
		{"-sweep clerks=2:4 -minimize clerks -require desk_wait<=0.5 -format json", `"best"`, 0},
		{"-sweep clerks=1:20 -sweep service=1:5 -minimize desk_wait -tolerance 0.5 -budget 150 -until 20 -format json", `"spent"`, 0},
		{"-warmup auto -sweep clerks=2,3 -format json", `"warmup"`, 0},
		{"-precision 0.2 -precision-abs 0.3 -precision-of desk_wait,desk_served -warmup auto -drain -format json", `"warmup"`, 0},
		{"-scenarios " + table + " -baseline slow -format csv", "quick", 0},
		{"-drain -set clerks=1 -format json", "desk_served", 0},
		{"-set clerks=1 -replications 10", "still waiting", 0},
		{"-set service=0", "line 3 has no number", 1},
	} {
		args := strings.Fields(c.args)
		local := answer(start(t, desk, args...), c.status)
		if !strings.Contains(strings.Join(local, "\n"), c.want) {
			t.Errorf("%s: %q is not in %q", c.args, c.want, local)
		}
		if diff := cmp.Diff(local, answer(start(t, desk, as("submitter", database, args...)...), c.status)); diff != "" {
			t.Errorf("%s (-local +cluster):\n%s", c.args, diff)
		}
	}
}

func TestRecordsAreRefusedByName(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "records")
	submitter := start(t, desk, as("submitter", newDatabase(t), "-records", dir)...)
	submitter.awaitEnd(2)
	submitter.awaitMessage("records cannot be combined with a cluster")
	if _, err := os.Stat(dir); err == nil {
		t.Error("the folder was made all the same")
	}
}
