package cli_test

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

const (
	// programVariable makes the test binary act as the model's program.
	programVariable = "BATON_TEST_PROGRAM"
	// stallVariable names a replication that does not end in that program.
	stallVariable = "BATON_TEST_STALL"
)

func TestMain(m *testing.M) {
	if os.Getenv(programVariable) != "" {
		cli.Main(model)
	}
	goleak.VerifyTestMain(m)
}

var (
	size   = experiment.Int("size", 2, "how large", experiment.AtLeast(-5))
	label  = experiment.String("label", "plain", "what to call it")
	failAt = experiment.Int("fail_at", -1, "the replication that fails")
)

// model has results that can be checked by hand: "total" is size times the
// number of the replication plus one.
var model = experiment.Model{
	Name: "toy", Doc: "A toy.", Params: []experiment.Parameter{size, label, failAt}, Until: 10,
	Build: func(sim *env.Env, r *experiment.Replication) error {
		if r.Number() == failAt.Get(r) {
			return fmt.Errorf("broke on %q at %d", label.Get(r), sim.Stream("luck").Uint64())
		}
		if os.Getenv(stallVariable) == strconv.Itoa(r.Number()) {
			fmt.Fprintln(os.Stderr, "stalled")
			sim.Pause()
		}
		for label.Get(r) == "deaf" {
			fmt.Fprintln(os.Stderr, "reading")
			time.Sleep(time.Hour)
		}
		total := float64(size.Get(r) * (r.Number() + 1))
		histogram, series := r.Histogram("total", 0, 8, 2), r.Series(label.Get(r))
		sim.At(5, func() { histogram.Add(total); series.Add(total) })
		r.Metric("total", func() float64 { return total })
		r.Metric("end", sim.Now)
		return nil
	},
}

// run checks the exit status. args are split at spaces, and more are not.
func run(t *testing.T, status int, args string, more ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	if got := cli.Run(t.Context(), model, append(strings.Fields(args), more...), &out, &errs); got != status {
		t.Fatalf("%s: exit status %d, want %d\n%s", args, got, status, errs.String())
	}
	return out.String(), errs.String()
}

func wantOutput(t *testing.T, args, want string) {
	t.Helper()
	stdout, stderr := run(t, 0, args)
	if diff := cmp.Diff(strings.TrimPrefix(want, "\n"), stdout); diff != "" || stderr != "" {
		t.Errorf("%s: %s%s", args, diff, stderr)
	}
}

func wantIn(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("want %q in:\n%s", want, got)
		}
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, errors.New("disk full") }
