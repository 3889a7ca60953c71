package resource

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/quantity"
	"github.com/batonsim/baton/process"
)

// Group is several resources to choose from, each with its own line. Its
// methods return nil if there is none to choose.
type Group []*Resource

// NewGroup makes a resource for each of names, all alike.
func NewGroup(sim *env.Env, names []string, capacity float64, opts ...Option) Group {
	g := make(Group, len(names))
	for i, name := range names {
		g[i] = New(sim, name, capacity, opts...)
	}
	return g
}

// Open returns the members whose capacity is above 0. There may be none, so
// check a choice among them for nil.
func (g Group) Open() Group {
	return slices.DeleteFunc(slices.Clone(g), func(r *Resource) bool { return r.capacity == 0 })
}

// ShortestQueue returns the member with the least in use and waiting beyond
// its capacity, and of equals the first. Of those whose capacity is infinite it
// is the one with the least in use.
func (g Group) ShortestQueue() *Resource {
	var best *Resource
	for _, r := range g {
		if best == nil || r.lessBusyThan(best, 0) {
			best = r
		}
	}
	return best
}

func (r *Resource) load() quantity.Sum { return r.inUse.Plus(r.queued) }

// lessBusyThan compares other as it is with r as it would be with the amount more.
func (r *Resource) lessBusyThan(other *Resource, more float64) bool {
	mine, theirs := r.load(), other.load()
	if more != 0 {
		mine.Add(more)
	}
	if r.capacity != other.capacity {
		if math.IsInf(max(r.capacity, other.capacity), 1) {
			return r.capacity > other.capacity
		}
		mine, theirs = mine.Plus(quantity.Of(other.capacity)), theirs.Plus(quantity.Of(r.capacity))
	}
	return !mine.Covers(theirs.Value())
}

// FirstAvailable returns the first member with capacity to spare, or else the
// first open one with room in its line, or else the first.
func (g Group) FirstAvailable() *Resource {
	if len(g) == 0 {
		return nil
	}
	i := slices.IndexFunc(g, func(r *Resource) bool { load := r.load(); return !load.Covers(r.capacity) })
	if i < 0 {
		i = slices.IndexFunc(g, func(r *Resource) bool { return r.capacity > 0 && !r.queued.Covers(r.queueSize) })
	}
	return g[max(i, 0)]
}

// Random returns any member, each as likely as the others.
func (g Group) Random(stream *rand.Rand) *Resource {
	if len(g) == 0 {
		return nil
	}
	if stream == nil {
		_ = g[0].sim.Fail(errors.New("a random choice of resource needs a stream, not nil"))
		return g[0]
	}
	return g[stream.IntN(len(g))]
}

// RoundRobin returns a function that gives the members in turn.
func (g Group) RoundRobin() func() *Resource {
	turn := -1
	return func() *Resource {
		if len(g) == 0 {
			return nil
		}
		turn = (turn + 1) % len(g)
		return g[turn]
	}
}

// Needs asks for amount of each member, for [RequestAll] or [RequestAny].
func (g Group) Needs(amount float64) []Need {
	needs := make([]Need, len(g))
	for i, r := range g {
		needs[i] = Need{Resource: r, Amount: amount}
	}
	return needs
}

// Stages makes the members a chain for [Interleave], with one duration for all.
func (g Group) Stages(duration process.Sampler) []Stage {
	stages := make([]Stage, len(g))
	for i, r := range g {
		stages[i] = Stage{Resource: r, Duration: duration}
	}
	return stages
}
