package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func Example() {
	cli.Run(context.Background(), newModel(), []string{"-sweep", "servers=2,3"}, os.Stdout, os.Stdout)
	// Output:
	// replay (1 replication)
	//
	// metric       servers  value
	// served       2        37
	// served       3        37
	// wait         2        303.432432
	// wait         3        79.791892
	// wait_max     2        736.4
	// wait_max     3        256.5
	// makespan     2        2732.6
	// makespan     3        2194.2
	// utilization  2        0.872832
	// utilization  3        0.724668
}

func writeLog(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "log.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// kieferWolfowitz computes the metrics without simulating: it carries the
// sorted work left at each server from one arrival to the next.
func kieferWolfowitz(times, service []float64, servers int) map[string]float64 {
	left := make([]float64, servers)
	var total, longest, makespan, previous float64
	for i, now := range times {
		for k := range left {
			left[k] = max(left[k]-(now-previous), 0)
		}
		total, longest, previous = total+left[0], max(longest, left[0]), now
		left[0] += service[i]
		makespan = max(makespan, now+left[0])
		slices.Sort(left)
	}
	n := float64(len(times))
	return map[string]float64{"served": n, "wait": total / n, "wait_max": longest, "makespan": makespan}
}

func TestAgreesWithKieferWolfowitz(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var times, service []float64
	var file strings.Builder
	file.WriteString("tokens,at\n")
	// Whole numbers make many ties, and some work is 0.
	for now := 0; len(times) < 2000; now += random.IntN(3) {
		tokens := random.IntN(24)
		times, service = append(times, float64(now)), append(service, float64(tokens)/4)
		fmt.Fprintf(&file, "%d,%d\n", tokens, 500+now)
	}
	path := writeLog(t, file.String())

	for _, engine := range []env.Engine{env.Channels, env.Coroutines} {
		for _, count := range []int{1, 3, 5} {
			x := experiment.New(newModel())
			x.Engine = engine
			for name, value := range map[string]string{"log": path, "time": "at", "work": "tokens", "rate": "4", "servers": strconv.Itoa(count)} {
				if err := x.Set(name, value); err != nil {
					t.Fatal(err)
				}
			}
			summary, err := x.Run(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			want, got := kieferWolfowitz(times, service, count), map[string]float64{}
			for name := range want {
				got[name] = summary.Scenarios[0].Metrics[name].Mean
			}
			if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
				t.Errorf("%v, %d servers (-want +got):\n%s", engine, count, diff)
			}
		}
	}
}
