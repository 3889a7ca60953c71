package store

import (
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/stats"
)

// contents is what a queue and a store have in common: a capacity, and the
// statistics of their contents.
type contents struct {
	sim      *env.Env
	capacity int
	length   *stats.Level // nil without statistics
	stay     *stats.Tally
	name     string
}

func newContents(sim *env.Env, name string, opts []Option) contents {
	capacity, keepStats := configure(sim, name, opts)
	g := contents{sim: sim, name: name, capacity: capacity}
	if keepStats {
		g.length, g.stay = stats.NewLevel(sim, 0), stats.NewTally(sim)
		env.Kernel(sim, seal.Key{}).AddStock(name, g.length)
	}
	return g
}

// counting is false during Close too, whose doings are none of the model's.
func (g *contents) counting() bool { return g.length != nil && !env.Kernel(g.sim, seal.Key{}).Closed() }

func (g *contents) added(length int) {
	if g.counting() {
		g.length.Set(float64(length))
	}
}

func (g *contents) removed(length int, since float64) {
	if g.counting() {
		g.length.Set(float64(length))
		g.stay.Add(g.sim.Now() - since)
	}
}

func (g *contents) describe(kind env.Kind, action env.Action, length int) env.Record {
	r := env.Record{Kind: kind, Action: action, Object: g.name, Level: float64(length), Capacity: float64(g.capacity)}
	if g.capacity == unbounded {
		r.Capacity = math.Inf(1)
	}
	return r
}
