package resource_test

import (
	"math"
	"testing"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

// twoLines has a busy until 9, and b until 4.
func twoLines(log *Log, ofB ...resource.Option) (a, b *resource.Resource) {
	a, b = resource.New(log.Sim, "a", 1), resource.New(log.Sim, "b", 1, ofB...)
	start(log.Sim, "at a", 0, func(p *P) { _ = a.Use(p, 9) })
	start(log.Sim, "at b", 0, func(p *P) { _ = b.Use(p, 4) })
	return a, b
}

func TestAWaiterThatMovesKeepsItsWait(t *testing.T) {
	for _, at := range []float64{3, 4} { // into the line, and into service
		simtest.Story(t, func(sim *env.Env, log *Log) {
			a, b := twoLines(log)
			b.OnLeave(func(v resource.Visit) { log.Add(v) })
			mover := start(sim, "mover", 1, func(p *P) {
				log.Add(a.Use(p, 2), b.InUse())
				_ = p.Hold(9)
			})
			start(sim, "host", at, func(p *P) { _, _ = p.Hold(0), a.Move(mover, b) })
			sim.At(10, func() { log.Add(a.Stats().Served, a.Stats().Abandoned, b.Stats().Wait.Max) })
		}, "4 {at b 0 4 0 4 true}", "6 {mover 1 6 3 2 true}", "6 <nil> 0", "10 1 0 3")
	}
}

func TestAWaiterThatMovesIsStillInItsCall(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, b := twoLines(log)
		hasty, canceled := visitor(log, a, "hasty", 1, 1, process.Timeout(2)), visitor(log, a, "canceled", 1, 1)
		thrown := start(sim, "thrown", 1, func(p *P) { log.Add("thrown", a.Request(p) != nil) })
		frozen := visitor(log, a, "frozen", 1, 1)
		selecting := start(sim, "selecting", 1, func(p *P) {
			request := a.Requesting()
			for range 2 { // the second time it asks for a again
				log.Add(process.Select(p, request, process.After(20)))
				log.Add(a.Held(p), b.Held(p), a.ReleaseAfter(p, 1))
			}
		})
		sim.At(2, func() {
			_ = frozen.Interrupt()
			for _, p := range []*P{hasty, canceled, thrown, frozen, selecting} {
				_ = a.Move(p, b)
			}
			_, _ = canceled.Cancel(), interrupt.Throw(thrown, nil)
		})
		sim.At(6, func() { log.Add(a.Stats().Abandoned, b.Stats().Abandoned, frozen.Resume()) })
	}, "2 thrown true", "3 hasty timed out", "4 0 <nil>", "4 0 1 <nil>", "6 0 3 <nil>", "7 frozen done", "9 0 <nil>", "9 1 0 <nil>")
}

func TestAWaiterStaysIfTheOtherLineIsFull(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, b := twoLines(log, resource.QueueSize(0))
		p := visitor(log, a, "p", 1, 1)
		sim.At(2, func() { log.Add(a.Move(p, b), b.Stats().Rejected) })
	}, "2 rejected 0", "10 p done")
}

func TestMistakesInMoving(t *testing.T) {
	for want, c := range map[string]struct {
		wait func(p *P, a, b *resource.Resource)
		to   func(b *resource.Resource) *resource.Resource
	}{
		"no request in this line": {wait: func(p *P, _, b *resource.Resource) { _ = b.Request(p) }},
		"for several resources":   {wait: func(p *P, a, b *resource.Resource) { _ = resource.RequestAll(p, resource.Group{a, b}.Needs(1)) }},
		"has a claim already":     {wait: func(p *P, a, b *resource.Resource) { _, _ = b.Request(p), a.Request(p) }},
		"is nil":                  {func(p *P, a, _ *resource.Resource) { _ = a.Request(p) }, func(*resource.Resource) *resource.Resource { return nil }},
	} {
		simtest.Mistake(t, want, func(sim *env.Env) {
			a, b := twoLines(&Log{Sim: sim})
			p := start(sim, "p", 1, func(p *P) { c.wait(p, a, b) })
			if c.to != nil {
				b = c.to(b)
			}
			sim.At(5, func() { _ = a.Move(p, b) })
		})
	}
}

func TestBalanceEvensOutTheLines(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		g := resource.NewGroup(sim, []string{"a", "b", "c"}, 1)
		for _, name := range []string{"0", "1", "2", "3", "4"} {
			start(sim, name, 0, func(p *P) { _ = g[0].Use(p, 9) })
		}
		show := func() {
			g.Balance()
			for _, r := range g {
				log.Add(r, names(r.Holders()), names(r.Waiters()))
			}
		}
		sim.At(1, show)
		sim.At(2, func() { _ = g[0].SetCapacity(0); show() })
	}, "1 a [0] [1]", "1 b [4] [2]", "1 c [3] []", "2 a [0] []", "2 b [4] [2]", "2 c [3] [1]")
}

// With jockeying no teller idles while somebody waits, so the mean wait is that of M/M/2.
func TestABankWithJockeyingWaitsAsErlangSays(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		tellers := resource.NewGroup(sim, []string{"left", "right"}, 1)
		all, service := tellers.Total("tellers"), dist.Exponential(sim.Stream("service"), 1)
		var delay stats.Tally
		process.Generate(sim, "customer", dist.Exponential(sim.Stream("gaps"), 1), func(p *P) error {
			defer tellers.Balance()
			arrived, business := p.Now(), service.Sample()
			defer func() { delay.Add(p.Now() - business - arrived) }()
			return tellers.ShortestQueue().Use(p, business)
		}, process.Count(60_000))
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		got, want := all.Stats().Wait, delay.Summary()
		if got.Count != want.Count || math.Abs(got.Mean-want.Mean)+math.Abs(got.StdDev-want.StdDev)+math.Abs(got.Max-want.Max) > 1e-9 {
			t.Errorf("the built-in wait has %v, and the customers' own %v", got, want)
		}
		if math.Abs(got.Mean-1.0/3) > 0.02 {
			t.Errorf("the mean wait is %v, want 1/3", got.Mean)
		}
	})
}
