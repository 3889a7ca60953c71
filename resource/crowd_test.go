package resource_test

import (
	"errors"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// A crowd is an overtaking line in which, after each grant, nothing can fit.
// It returns how a process joins the line, and what it does when served.
type crowd func(sim *env.Env) (wait, served process.Func)

func holdOne(p *P) error { return p.Hold(1) }

var crowds = map[string]crowd{
	"a remainder too small": func(sim *env.Env) (wait, served process.Func) {
		r := resource.New(sim, "r", 3, resource.Overtaking())
		return func(p *P) error { return r.Request(p, resource.Amount(2), process.OnBehalf()) }, holdOne
	},
	"nobody to evict": func(sim *env.Env) (wait, served process.Func) {
		r := preemptive(sim, "r", 1, resource.Overtaking())
		return func(p *P) error { return r.Request(p, process.OnBehalf()) }, holdOne
	},
	"an empty container": func(sim *env.Env) (wait, served process.Func) {
		c := resource.NewContainer(sim, "c", 1, 1, resource.Overtaking())
		return func(p *P) error { return c.Get(p, 1, process.OnBehalf()) }, func(p *P) error { return c.Put(p, 1) }
	},
}

func (c crowd) serve(tb testing.TB, size int64) {
	tb.Helper()
	sim := env.New()
	wait, served := c(sim)
	for range size {
		_ = wait(process.Start(sim, "p", served))
	}
	if err := errors.Join(sim.Run(tb.Context()), sim.Close()); err != nil || process.TotalsOf(sim).Finished != size {
		tb.Error(err, process.TotalsOf(sim))
	}
}

func TestOvertakingServesAWholeCrowd(t *testing.T) {
	for name, c := range crowds {
		t.Run(name, func(t *testing.T) { c.serve(t, 1000) })
	}
}

// A search of the line at each release would make this take minutes.
func BenchmarkOvertakingCrowd(b *testing.B) {
	for name, c := range crowds {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				c.serve(b, 100_000)
			}
		})
	}
}
