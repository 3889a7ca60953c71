package main

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/examples/internal/exampletest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestOutput(t *testing.T) {
	exampletest.Program(t, func(out io.Writer, _ ...env.Option) error {
		run(out)
		return nil
	})
}

func bankOnBaton(t *testing.T, out io.Writer, engine env.Engine, tellers int, customers []customer) {
	sim := env.New(env.UseEngine(engine))
	counter := resource.New(sim, "counter", float64(tellers))
	for _, c := range customers {
		log := func(what string) { fmt.Fprintf(out, "%4.1f %s %s\n", sim.Now(), c.name, what) }
		process.Start(sim, c.name, func(p *process.Process) error {
			if err := p.Hold(c.arrival); err != nil {
				return err
			}
			log("arrives")
			if err := counter.Request(p, process.Timeout(c.patience)); err != nil {
				log("gives up")
				return err
			}
			log("is served")
			err := p.Hold(c.service)
			counter.Release(p)
			log("leaves")
			return err
		})
	}
	if err := errors.Join(sim.Run(t.Context()), sim.Close()); err != nil {
		t.Fatal(err)
	}
}

// Small whole times make arrivals, grants and timeouts fall on one instant.
func TestGivesTheLogOfBaton(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		upTo := func(n int) float64 { return float64(random.IntN(n + 1)) }
		tellers, customers := 1+random.IntN(3), make([]customer, 12)
		for i := range customers {
			customers[i] = customer{string(rune('A' + i)), upTo(8), upTo(4), upTo(4)}
		}
		var got strings.Builder
		bank(&got, tellers, customers)
		for _, engine := range []env.Engine{env.Channels, env.Coroutines} {
			var want strings.Builder
			bankOnBaton(t, &want, engine, tellers, customers)
			if diff := cmp.Diff(want.String(), got.String()); diff != "" {
				t.Fatalf("seed %d on %v (-Baton +minikernel):\n%s", seed, engine, diff)
			}
		}
	}
}
