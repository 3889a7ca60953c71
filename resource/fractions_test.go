package resource_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestATankGivesAndTakesExactlyItsPortions(t *testing.T) {
	for _, c := range []struct {
		capacity, portion float64
		portions          int
	}{
		{50, 0.1, 500}, {0.3, 0.1, 3}, {70, 0.07, 1000}, {100, 1.0 / 3, 300}, {1, 1.0 / 700, 700},
		{1e-9, 1e-12, 1000}, {1000.1, 100.01, 10}, {4e12, 1e12, 4},
	} {
		t.Run(fmt.Sprint(c.capacity, " by ", c.portion), func(t *testing.T) {
			simtest.Story(t, func(sim *env.Env, log *Log) {
				tank := resource.NewContainer(sim, "tank", c.capacity, c.capacity)
				start(sim, "pump", 0, func(p *P) {
					gets, puts := 0, 0
					for gets <= c.portions && tank.Get(p, c.portion, process.Timeout(0)) == nil {
						gets++
					}
					log.Add(gets, tank.Level())
					for puts <= c.portions && tank.TryPut(c.portion) {
						puts++
					}
					log.Add(puts, tank.Level())
				})
			}, fmt.Sprint("0 ", c.portions, " 0"), fmt.Sprint("0 ", c.portions, " ", c.capacity))
		})
	}
}

func TestLargeWholeAmountsAreExact(t *testing.T) {
	for _, size := range []float64{4e12, 1e15} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			tank, r := resource.NewContainer(sim, "tank", 2*size, size), resource.New(sim, "r", size)
			log.Add(tank.TryGet(size+3), tank.TryGet(size+1), tank.TryPut(size+1), tank.TryGet(size), tank.TryGet(1))
			visitor(log, r, "all", 0, 1, resource.Amount(size))
			visitor(log, r, "one more", 0, 1)
			visitor(log, r, "too much", 3, 1, resource.Amount(size+1), process.Timeout(1))
		}, "0 false false false true false", "1 all done", "2 one more done", "4 too much timed out")
	}
}

func TestWhatIsInUseDoesNotDrift(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r, jobs := resource.New(sim, "r", 1), 300_000
		start(sim, "permanent", 0, func(p *P) { _ = r.Request(p, resource.Amount(0.3)); _ = p.Passivate() })
		for i, amount := range []float64{0.1, 0.2} {
			start(sim, "worker", 0, func(p *P) {
				for ; jobs > 0; jobs-- {
					_ = r.Request(p, resource.Amount(amount))
					if jobs%100 == i { // mostly alone, which is quicker
						_ = p.Hold(1)
					}
					r.Release(p)
				}
			})
		}
		sim.At(1e6, func() { log.Add(r.InUse(), r.Available(), r.Queued()) })
		visitor(log, r, "the rest", 1e6, 0, resource.Amount(0.7))
	}, "1e+06 0.3 0.7 0", "1e+06 the rest done")
}

func TestALineHoldsExactlyItsFractions(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 0, resource.QueueSize(0.3), resource.StrictQueue())
		for _, name := range []string{"a", "b", "c", "d"} {
			visitor(log, r, name, 0, 1, resource.Amount(0.1))
		}
		sim.At(1, func() { log.Add(r.Queued()); _ = r.SetCapacity(0.3); log.Add(r.InUse(), r.Available(), r.Queued()) })
	}, "0 d rejected", "1 0.3", "1 0.3 0 0", "2 a done", "2 b done", "2 c done")
}

func TestFractionsAreReleasedInParts(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 50)
		start(sim, "p", 0, func(p *P) {
			_ = r.Request(p, resource.Amount(50))
			for range 500 {
				_ = r.ReleasePart(p, 0.1)
			}
			log.Add(r.Held(p), r.InUse(), names(r.Holders()))
		})
	}, "0 0 0 []")
}

func TestAGroupComparesFractionsAsTheyAreMeant(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		fill := func(r *resource.Resource, amounts ...float64) {
			for _, amount := range amounts {
				start(sim, "holder", 0, func(p *P) { _ = r.Request(p, resource.Amount(amount)); _ = p.Passivate() })
			}
		}
		equal, full := resource.NewGroup(sim, []string{"a", "b"}, 1), resource.NewGroup(sim, []string{"c", "d"}, 0.8)
		fill(equal[0], 0.1, 0.2) // above 0.3 in floats
		fill(equal[1], 0.3)
		fill(full[0], 0.1, 0.7) // below 0.8
		sim.At(1, func() { log.Add(equal.ShortestQueue(), full.FirstAvailable()) })
	}, "1 a d")
}

func TestTheShortestQueueAmongInfiniteCapacities(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		g := append(resource.Group{resource.New(sim, "finite", 100)}, resource.NewGroup(sim, []string{"a", "b"}, math.Inf(1))...)
		for range 10 {
			start(sim, "job", 0, func(p *P) { _ = g.ShortestQueue().Request(p); _ = p.Hold(2) })
		}
		sim.At(1, func() { log.Add(g[0].InUse(), g[1].InUse(), g[2].InUse()) })
	}, "1 0 5 5")
}
