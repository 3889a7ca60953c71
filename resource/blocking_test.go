package resource_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestAClosedStageStopsTheWholeChain(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		first, last := resource.New(sim, "first", 1), resource.New(sim, "last", 0, resource.QueueSize(0))
		middle := resource.New(sim, "middle", 1, resource.QueueSize(0))
		for _, name := range []string{"a", "b", "c"} {
			pass(log, name, resource.Group{first, middle, last}.Stages(dist.Constant(1)))
		}
		sim.At(50, func() {
			log.Add(first.Queued(), names(first.Holders()), names(middle.Holders()))
			_ = last.SetCapacity(1)
		})
	}, "50 1 [b] [a]", "51 a <nil>", "52 b <nil>", "53 c <nil>")
}

func TestStagesSampleTheirOwnDurationsAndAmountsOnEachPass(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, b, n := resource.New(sim, "a", 9), resource.New(sim, "b", 9), 0.0
		rising := dist.Mapped(dist.Constant(1), func(step float64) float64 { n += step; return n })
		stages := []resource.Stage{
			{Resource: a, Duration: dist.Mapped(dist.Constant(-2), math.Abs), Amount: rising},
			{Resource: b, Duration: rising},
		}
		start(sim, "p", 0, func(p *P) {
			for range 2 {
				sim.After(1, func() { log.Add(a.InUse()) })
				log.Add(resource.Interleave(p, stages))
			}
		})
	}, "1 1", "4 <nil>", "5 3", "10 <nil>")
}

// A resource of tokens, one for each place at the second stage, is the way to
// get the same blocking from plain requests.
func TestInterleaveEqualsAChainGuardedByTokens(t *testing.T) {
	departures := func(withTokens bool) (times []float64) {
		sim := env.New(env.Seed(7))
		defer sim.Close()
		saw, lathe := resource.New(sim, "saw", 1), resource.New(sim, "lathe", 3, resource.QueueSize(2))
		tokens := resource.New(sim, "tokens", lathe.Capacity()+lathe.QueueSize())
		gaps, work := dist.Exponential(sim.Stream("gaps"), 1), dist.Exponential(sim.Stream("work"), 1)
		process.Generate(sim, "part", gaps, func(p *P) (err error) {
			sawing, turning := work.Sample()/2, 3*work.Sample()
			if withTokens {
				_, _, _ = saw.Request(p), p.Hold(sawing), tokens.Request(p)
				saw.Release(p)
				_, err = lathe.Request(p), p.Hold(turning)
				lathe.Release(p)
				tokens.Release(p)
			} else {
				err = resource.Interleave(p, []resource.Stage{
					{Resource: saw, Duration: dist.Constant(sawing)}, {Resource: lathe, Duration: dist.Constant(turning)},
				})
			}
			times = append(times, p.Now())
			return err
		}, process.Count(300))
		if err := sim.Run(t.Context()); err != nil || lathe.Stats().QueueLength.Max != 2 || lathe.Stats().Rejected != 0 {
			t.Errorf("Run = %v, want a full line and no rejections at %v", err, lathe.Stats())
		}
		return append(times, saw.Stats().Stay.Sum)
	}
	if diff := cmp.Diff(departures(true), departures(false)); diff != "" {
		t.Errorf("departures, and last the time spent at the saw (-tokens +interleave):\n%s", diff)
	}
}
