package realclient

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/simtest"
)

// afterBurst runs the server at 60% of its capacity, and at 20 s gives it a burst of 3 s of
// other work. It returns what users get from 60 s to 90 s, long after that should be over.
func afterBurst(t *testing.T, settings Settings) (served, attemptsEach float64) {
	simtest.Run(t, func(t *testing.T, sim *env.Env) {
		s := newServer(sim)
		var users, successes float64
		visit(sim, s, settings, 60, func(_ float64, err error) {
			if users++; err == nil {
				successes++
			}
		})
		sim.At(20, func() {
			for range 300 {
				process.Start(sim, "burst", s.doWork)
			}
		})
		for _, end := range []float64{20, 30, 60, 90} {
			users, successes, s.received = 0, 0, 0
			if err := sim.RunUntil(t.Context(), end); err != nil {
				t.Fatal(err)
			}
			served, attemptsEach = successes/users, float64(s.received)/users
			t.Logf("until %v s: %3.0f%% of users served, %.2f attempts each", end, 100*served, attemptsEach)
			if end == 20 && served < 1 {
				t.Error("users failed before the burst")
			}
		}
	})
	return served, attemptsEach
}

// Most attempts time out and are tried again, so the load stays above the capacity for good.
func TestRetryStormOutlastsItsCause(t *testing.T) {
	if served, attemptsEach := afterBurst(t, shipped); served > 0.5 || attemptsEach < 2 {
		t.Errorf("%.2f were served, with %.2f attempts each; that is no storm", served, attemptsEach)
	}
}

// The open breaker gives the server time to work off its backlog.
func TestBreakerEndsTheStorm(t *testing.T) {
	settings := shipped
	settings.TripAfter = 10
	if served, attemptsEach := afterBurst(t, settings); served < 0.999 || attemptsEach > 1.01 {
		t.Errorf("%.2f were served, with %.2f attempts each; the storm goes on", served, attemptsEach)
	}
}

func TestOneSeedGivesOneResult(t *testing.T) {
	settings := shipped
	settings.TripAfter = 10
	totalLatency := func(engine env.Engine) (sum float64) {
		simtest.Run(t, func(t *testing.T, sim *env.Env) {
			// An overload, so that the limiter, the timeouts, the retries and the breaker all act.
			visit(sim, newServer(sim), settings, 320, func(latency float64, _ error) { sum += latency })
			if err := sim.RunUntil(t.Context(), 15); err != nil {
				t.Fatal(err)
			}
		}, env.UseEngine(engine))
		return sum
	}
	if first, second := totalLatency(env.Channels), totalLatency(env.Coroutines); first != second || first == 0 {
		t.Errorf("the latencies add up to %v, and then to %v", first, second)
	}
}

func TestLatencyHoldsAtTwiceTheLoad(t *testing.T) {
	load := experiment.Float("load", 30, "users a second", experiment.Above(0))
	x := simtest.Experiment(t, experiment.Model{
		Name: "catalog", Params: []experiment.Parameter{load}, Until: 60, Replications: 5,
		Build: func(sim *env.Env, r *experiment.Replication) error {
			latencies := r.Quantiles("latency")
			visit(sim, newServer(sim), shipped, load.Get(r), func(latency float64, _ error) { latencies.Add(latency) })
			return nil
		},
	})
	x.Warmup = 5
	if err := x.Set("load", "30", "60"); err != nil {
		t.Fatal(err)
	}
	summary, err := x.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, scenario := range summary.Scenarios {
		p99 := scenario.Metrics["latency_p99"]
		t.Logf("%v: p99 is %.3f s (%.3f to %.3f)", scenario.Params, p99.Mean, p99.Low, p99.High)
		if !(p99.High < 0.3) {
			t.Errorf("%v: p99 may be above 300 ms", scenario.Params)
		}
	}
}
