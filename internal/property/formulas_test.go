package property_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

// agrees runs independent replications of a model, and checks that each of its
// measures is within 4 standard errors of the exact value. So that this means
// something, the standard error must be under 2% of that value.
func agrees(t *testing.T, exact []float64, build func(sim *env.Env) (measure func() []float64)) {
	t.Helper()
	simtest.SkipIfShort(t)
	t.Parallel()
	const replications, warmUp, end = 20, 200, 5000
	tallies := make([]stats.Tally, len(exact))
	for seed := range uint64(replications) {
		sim := env.New(env.Seed(seed), env.UseEngine(env.Coroutines))
		measure := build(sim)
		sim.At(warmUp, sim.ResetStats)
		if err := sim.RunUntil(t.Context(), end); err != nil {
			t.Fatal(err)
		}
		for i, x := range measure() {
			tallies[i].Add(x)
		}
		if err := sim.Close(); err != nil {
			t.Fatal(err)
		}
	}
	for i, want := range exact {
		s := tallies[i].Summary()
		standardError := s.StdDev / math.Sqrt(replications)
		t.Logf("measure %d: %.4f, exact %.4f, standard error %.4f", i, s.Mean, want, standardError)
		if math.Abs(s.Mean-want) > 4*standardError || standardError > 0.02*want {
			t.Fail()
		}
	}
}

func arrive(sim *env.Env, name string, rate float64, r *resource.Resource, service process.Sampler, opts func() []process.Option) {
	process.Generate(sim, name, dist.Exponential(sim.Stream(name), 1/rate), func(p *process.Process) error {
		if err := r.Request(p, opts()...); err != nil {
			return err
		}
		defer r.Release(p)
		return p.Hold(service.Sample())
	})
}

func plain() []process.Option { return nil }

// birthAndDeath returns the stationary probabilities of 0 to limit customers.
func birthAndDeath(limit int, arrivalRate float64, departureRate func(n int) float64) []float64 {
	weights, sum := []float64{1}, 1.0
	for n := 1; n <= limit; n++ {
		weights = append(weights, weights[n-1]*arrivalRate/departureRate(n))
		sum += weights[n]
	}
	for n := range weights {
		weights[n] /= sum
	}
	return weights
}

func TestBlockingInMMcK(t *testing.T) {
	const servers, places, rate = 2, 4, 2.0
	p := birthAndDeath(places, rate, func(n int) float64 { return float64(min(n, servers)) })
	agrees(t, []float64{p[places], rate * (1 - p[places]) / servers}, func(sim *env.Env) func() []float64 {
		r := resource.New(sim, "servers", servers, resource.QueueSize(places-servers))
		arrive(sim, "call", rate, r, dist.Exponential(sim.Stream("service"), 1), plain)
		return func() []float64 {
			s := r.Stats()
			return []float64{float64(s.Rejected) / float64(s.Rejected+s.Served), s.Utilization}
		}
	})
}

func TestAbandonmentInMMc(t *testing.T) {
	const servers, rate, impatience = 2, 2.2, 0.5
	var queued float64
	for n, p := range birthAndDeath(200, rate, func(n int) float64 {
		return float64(min(n, servers)) + impatience*float64(max(0, n-servers))
	}) {
		queued += p * float64(max(0, n-servers))
	}
	agrees(t, []float64{queued, impatience * queued / rate}, func(sim *env.Env) func() []float64 {
		r := resource.New(sim, "servers", servers)
		patience := dist.Exponential(sim.Stream("patience"), 1/impatience)
		arrive(sim, "call", rate, r, dist.Exponential(sim.Stream("service"), 1), func() []process.Option {
			return []process.Option{process.Timeout(patience.Sample())}
		})
		return func() []float64 {
			s := r.Stats()
			return []float64{s.QueueLength.Mean, float64(s.Abandoned) / float64(s.Abandoned+s.Served)}
		}
	})
}

func TestPollaczekKhinchineInMG1(t *testing.T) {
	const rate, mean, secondMoment = 1.0, 0.5, 1.0 / 3 // uniform from 0 to 1
	agrees(t, []float64{rate * secondMoment / (2 * (1 - rate*mean))}, func(sim *env.Env) func() []float64 {
		r := resource.New(sim, "server", 1)
		arrive(sim, "job", rate, r, dist.Uniform(sim.Stream("service"), 0, 1), plain)
		return func() []float64 { return []float64{r.Stats().Wait.Mean} }
	})
}

func TestPreemptiveResumeInMM1(t *testing.T) {
	const rate, mean = 1.0, 0.3 // of each class
	const load = rate * mean
	agrees(t, []float64{mean / (1 - load), mean / ((1 - load) * (1 - 2*load))}, func(sim *env.Env) func() []float64 {
		r := resource.New(sim, "server", 1, resource.Preemptive(resource.FIFO))
		inSystem := map[string]*stats.Tally{}
		for priority, class := range []string{"urgent", "lax"} {
			inSystem[class[:3]] = stats.NewTally(sim)
			arrive(sim, class, rate, r, dist.Exponential(sim.Stream(class+" service"), mean), func() []process.Option {
				return []process.Option{process.Priority(priority)}
			})
		}
		r.OnLeave(func(v resource.Visit) { inSystem[v.Process.Name()[:3]].Add(v.End - v.Start) })
		return func() []float64 { return []float64{inSystem["urg"].Summary().Mean, inSystem["lax"].Summary().Mean} }
	})
}
