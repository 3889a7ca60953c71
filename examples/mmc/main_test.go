package main

import (
	"encoding/json"
	"math"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/simtest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func run(t *testing.T, status int, args string) string {
	t.Helper()
	var output strings.Builder
	if got := cli.Run(t.Context(), model, strings.Fields(args), &output, &output); got != status {
		t.Fatalf("%s: exit status %d, want %d\n%s", args, got, status, output.String())
	}
	return output.String()
}

func metrics(t *testing.T, args string) map[string]experiment.Estimate {
	t.Helper()
	var summary experiment.Summary
	if err := json.Unmarshal([]byte(run(t, 0, args+" -format json")), &summary); err != nil {
		t.Fatal(err)
	}
	return summary.Scenarios[0].Metrics
}

// erlangC is the chance of having to wait, by way of Erlang B's recursion.
func erlangC(servers int, load float64) float64 {
	b := 1.0
	for n := 1; n <= servers; n++ {
		b = load * b / (float64(n) + load*b)
	}
	return b / (1 - load/float64(servers)*(1-b))
}

func TestAgreesWithErlangC(t *testing.T) {
	for _, c := range []struct {
		args             string
		servers          int
		arrival, service float64
	}{
		{"-until 1000 -warmup 100", 3, 2, 1},
		{"-set servers=1 -set arrival_rate=2 -set service_rate=4 -until 500 -warmup 20", 1, 2, 4},
		{"-set servers=6 -set arrival_rate=2 -set service_rate=0.5 -until 1600 -warmup 100", 6, 2, 0.5},
	} {
		chance, drain := erlangC(c.servers, c.arrival/c.service), float64(c.servers)*c.service-c.arrival
		got := metrics(t, c.args+" -replications 20")
		for name, want := range map[string]float64{
			"wait":         chance / drain,
			"wait_p95":     math.Log(chance/0.05) / drain,
			"queue_length": c.arrival * chance / drain,
			"utilization":  c.arrival / c.service / float64(c.servers),
		} {
			// Twice the reach of a 95% interval is four standard errors.
			e := got[name]
			if reach := e.High - e.Mean; math.Abs(e.Mean-want) > 2*reach || reach > 0.15*want {
				t.Errorf("%s: %s is %+v, want %.4f", c.args, name, e, want)
			}
		}
	}
}

func TestNinetyFivePercentOfIntervalsCoverTheTruth(t *testing.T) {
	simtest.SkipIfShort(t)
	const experiments, truth = 200, 0.5 // the utilization of M/M/2 with a load of 1
	x := experiment.New(model)
	x.Until, x.Warmup, x.Replications = 60, 20, 5
	for name, value := range map[string]string{"servers": "2", "arrival_rate": "1"} {
		if err := x.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	covered := 0.0
	for x.Seed = range uint64(experiments) {
		summary, err := x.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if e := summary.Scenarios[0].Metrics["utilization"]; e.Low <= truth && truth <= e.High {
			covered++
		}
	}
	if share := covered / experiments; math.Abs(share-0.95) > 3*math.Sqrt(0.95*0.05/experiments) {
		t.Errorf("%.1f%% of the intervals cover the truth", 100*share)
	}
}

// A change that fails this test changes the results of everybody's models.
func TestSeededOutputNeverChanges(t *testing.T) {
	const args = "-sweep servers=3,4 -seed 42 -until 500 -warmup 50 -replications 4 -format json"
	want := run(t, 0, args)
	// Other processors fuse multiplications and additions, which moves last digits.
	if runtime.GOARCH == "amd64" {
		fixture, err := os.ReadFile("testdata/seed42.json")
		if err != nil {
			t.Fatal(err)
		}
		want = strings.ReplaceAll(string(fixture), "\r\n", "\n")
	}
	for _, how := range []string{" -workers 1 -engine coroutines", " -workers 3 -engine channels"} {
		if diff := cmp.Diff(want, run(t, 0, args+how)); diff != "" {
			t.Errorf("%s: %s", how, diff)
		}
	}
}

func TestNonsenseIsRefused(t *testing.T) {
	for args, want := range map[string]string{
		"-set servers=0":       "at least 1",
		"-set arrival_rate=-1": "above 0",
		"-set service_rate=0":  "above 0",
	} {
		if got := run(t, 2, args); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q in it", args, got, want)
		}
	}
}

func TestUnstableQueueRunsWithAWarning(t *testing.T) {
	var stdout, stderr strings.Builder
	status := cli.Run(t.Context(), model, strings.Fields("-sweep servers=2,3,4 -until 100 -replications 3 -format json"), &stdout, &stderr)
	var summary experiment.Summary
	if err := json.Unmarshal([]byte(stdout.String()), &summary); err != nil || status != 0 || len(summary.Scenarios) != 3 {
		t.Errorf("exit status %d, %d scenarios, error %v", status, len(summary.Scenarios), err)
	}
	if got := stderr.String(); !strings.HasPrefix(got, "mmc: servers=2: the queue is unstable") || strings.Count(got, "unstable") != 1 {
		t.Errorf("got %q, want one warning, of servers=2", got)
	}
}
