package realclient

import (
	"flag"
	"testing"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/simtest"
)

var speed = flag.Bool("speed", false, "run the benchmark in TestSpeed")

// TestSpeed times an hour of traffic. It is no Benchmark function, since a bubble needs a *testing.T.
func TestSpeed(t *testing.T) {
	if !*speed {
		t.Skip("a benchmark: pass -speed")
	}
	for _, engine := range []env.Engine{env.Channels, env.Coroutines} {
		t.Run(engine.String(), func(t *testing.T) {
			answered, start := 0, time.Now() // real time, outside the bubble
			simtest.Run(t, func(t *testing.T, sim *env.Env) {
				visit(sim, newServer(sim), shipped, 60, func(_ float64, err error) {
					if err == nil {
						answered++
					}
				})
				if err := sim.RunUntil(t.Context(), 3600); err != nil {
					t.Fatal(err)
				}
			}, env.UseEngine(engine))
			t.Logf("%d requests, %.0f a second", answered, float64(answered)/time.Since(start).Seconds())
		})
	}
}
