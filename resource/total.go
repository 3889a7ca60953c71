package resource

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/batonsim/baton/internal/quantity"
	"github.com/batonsim/baton/stats"
)

// Total returns the members taken as one resource of that name, for their
// statistics. Call it before the run. The extremes and deviations of the summed
// levels cannot be worked out afterwards, and are NaN if it came too late.
func (g Group) Total(name string) interface{ Stats() Stats } {
	t := &total{name: name}
	for i, r := range g {
		if err := g.checkMember(i); err != nil {
			if r = g.anyMember(); r != nil {
				_ = r.sim.Fail(fmt.Errorf("total %s: %w", name, err))
			}
			return &total{name: name}
		}
		if r.monitor != nil {
			t.members = append(t.members, r)
		}
	}
	if len(t.members) != 0 {
		t.follow()
	}
	return t
}

func (g Group) anyMember() *Resource {
	if i := slices.IndexFunc(g, func(r *Resource) bool { return r != nil }); i >= 0 {
		return g[i]
	}
	return nil
}

func (g Group) checkMember(i int) error {
	switch r := g[i]; {
	case r == nil:
		return fmt.Errorf("resource %d is nil", i)
	case r.sim != g[0].sim:
		return errors.New("its members belong to different environments")
	case (r.monitor == nil) != (g[0].monitor == nil):
		return errors.New("only some of its members keep statistics")
	case slices.Contains(g[:i], r):
		return fmt.Errorf("%s is named twice", r.name)
	}
	return nil
}

// total sums up the statistics of its members, and follows the sums of their levels.
type total struct {
	name                    string
	members                 []*Resource
	queued, inUse, capacity levelSum
}

// part is what one member has added to a total.
type part struct {
	total                   *total
	queued, inUse, capacity float64
}

// levelSum is a level of parts, some of which may be infinite.
type levelSum struct {
	finite   quantity.Sum
	infinite int
	level    *stats.Level // nil until all parts are in
}

func (t *total) follow() {
	for _, r := range t.members {
		r.plain, r.monitor.parts = false, append(r.monitor.parts, part{total: t})
		r.updateTotals()
	}
	for _, s := range [...]*levelSum{&t.queued, &t.inUse, &t.capacity} {
		s.level = stats.NewLevel(t.members[0].sim, s.value())
	}
}

// updateTotals follows any change of a level.
func (r *Resource) updateTotals() {
	for i := range r.monitor.parts {
		p := &r.monitor.parts[i]
		p.total.queued.replace(&p.queued, r.Queued())
		p.total.inUse.replace(&p.inUse, r.InUse())
		p.total.capacity.replace(&p.capacity, r.capacity)
	}
}

func (s *levelSum) replace(part *float64, value float64) {
	if *part == value {
		return
	}
	if math.IsInf(*part, 1) {
		s.infinite--
	} else {
		s.finite.Undo(*part)
	}
	if *part = value; math.IsInf(value, 1) {
		s.infinite++
	} else {
		s.finite.Add(value)
	}
	if s.level != nil {
		s.level.Set(s.value())
	}
}

func (s *levelSum) value() float64 {
	if s.infinite != 0 {
		return math.Inf(1)
	}
	return s.finite.Value()
}

func (t *total) Stats() Stats {
	all := Stats{Name: t.name}
	if len(t.members) == 0 {
		return all
	}
	for _, r := range t.members {
		s := r.Stats()
		all.Served, all.Rejected = all.Served+s.Served, all.Rejected+s.Rejected
		all.Abandoned, all.Preempted = all.Abandoned+s.Abandoned, all.Preempted+s.Preempted
		all.Wait, all.Stay = pooled(all.Wait, s.Wait), pooled(all.Stay, s.Stay)
		if all.StillWaiting += s.StillWaiting; s.StillWaiting != 0 {
			all.WaitSoFar += float64((s.WaitSoFar - all.WaitSoFar) * (float64(s.StillWaiting) / float64(all.StillWaiting)))
		}
		addArea(&all.QueueLength, s.QueueLength)
		addArea(&all.InUse, s.InUse)
		addArea(&all.Capacity, s.Capacity)
	}
	all.QueueLength, all.InUse, all.Capacity = t.queued.summary(all.QueueLength), t.inUse.summary(all.InUse), t.capacity.summary(all.Capacity)
	all.setUtilization()
	return all
}

func addArea(sum *stats.LevelSummary, s stats.LevelSummary) {
	sum.Area, sum.Duration = sum.Area+s.Area, max(sum.Duration, s.Duration)
}

// summary falls back on the members' areas if they cover a longer time.
func (s *levelSum) summary(areas stats.LevelSummary) stats.LevelSummary {
	if own := s.level.Summary(); own.Duration >= areas.Duration {
		return own
	}
	areas.Mean, areas.StdDev, areas.Min, areas.Max = areas.Area/areas.Duration, math.NaN(), math.NaN(), math.NaN()
	return areas
}

// pooled returns the summary of two samples taken as one (Chan, Golub and LeVeque).
func pooled(a, b stats.Summary) stats.Summary {
	if a.Count == 0 {
		return b
	}
	if b.Count == 0 {
		return a
	}
	na, nb := float64(a.Count), float64(b.Count)
	gap := b.Mean - a.Mean
	squares := float64(a.StdDev*a.StdDev*(na-1)) + float64(b.StdDev*b.StdDev*(nb-1)) + gap*gap*na*nb/(na+nb)
	return stats.Summary{
		Count: a.Count + b.Count, Mean: a.Mean + gap*nb/(na+nb), StdDev: math.Sqrt(squares / (na + nb - 1)),
		Min: min(a.Min, b.Min), Max: max(a.Max, b.Max), Sum: a.Sum + b.Sum,
	}
}
