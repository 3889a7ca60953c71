package report

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/store"
)

func byRank(a, b *tile) int { return cmp.Or(slices.Compare(a.Rank, b.Rank), cmp.Compare(a.ID, b.ID)) }

func (s *scene) pick(role role, object int) (tiles []*tile) {
	for _, group := range s.tiles {
		tiles = append(tiles, group...)
	}
	for _, group := range s.items {
		tiles = append(tiles, group...)
	}
	tiles = slices.DeleteFunc(tiles, func(t *tile) bool { return t.Role != role || t.Object != object })
	slices.SortFunc(tiles, byRank)
	return tiles
}

func each[T any](all iter.Seq[T], text func(T) string) (texts []string) {
	for v := range all {
		texts = append(texts, text(v))
	}
	return texts
}

func (s *scene) names(role role, object int) []string {
	return each(slices.Values(s.pick(role, object)), func(t *tile) string { return t.Name })
}

func TestSceneAgreesWithTheModelAfterEveryEvent(t *testing.T) {
	for seed := range uint64(10) {
		var rec Recorder
		sim := env.New(env.Seed(seed), env.Observe(rec.Observe))
		defer sim.Close()
		y := newYard(sim, 60)
		for events := int64(1); !math.IsInf(sim.Peek(), 1); events++ {
			if _, err := sim.Step(t.Context()); err != nil {
				t.Fatal(err)
			}
			if diff := gocmp.Diff(y.facts(sim), rec.film.scene.facts()); diff != "" {
				t.Fatalf("seed %d, time %v (-model +scene):\n%s", seed, sim.Now(), diff)
			}
			if rec.film.events != events {
				t.Fatalf("seed %d, time %v: %d steps for %d events", seed, sim.Now(), rec.film.events, events)
			}
		}
	}
}

func sorted(texts []string) []string { return slices.Sorted(slices.Values(texts)) }

func (y *yard) facts(sim *env.Env) map[string][]string {
	live := slices.DeleteFunc(slices.Clone(y.all), func(p *process.Process) bool { return p.Status() == process.Data })
	return map[string][]string{
		"holders": sorted(each(y.crane.Holders(), func(c resource.Claim) string { return fmt.Sprint(c.Process.Name(), " ", c.Amount) })),
		"line":    each(y.crane.Waiters(), func(c resource.Claim) string { return c.Process.Name() }),
		"items":   each(y.shed.Items(), func(n int) string { return fmt.Sprint(n) }),
		"shed":    append(each(y.shed.Getters(), (*process.Process).Name), each(y.shed.Putters(), (*process.Process).Name)...),
		"gate":    append(each(y.gate.Waiters(), (*process.Process).Name), fmt.Sprint(y.gate.Value())),
		"next":    {fmt.Sprint(sim.Peek())},
		"processes": sorted(each(slices.Values(live), func(p *process.Process) string {
			return fmt.Sprint(p.Name(), " ", p.Status(), " ", p.ScheduledTime())
		})),
	}
}

func (s *scene) facts() map[string][]string {
	due := func(t *tile) float64 { return append(slices.Clone(t.Rank), math.Inf(1))[0] }
	next := math.Inf(1)
	for _, t := range append(s.pick(roleProcess, 0), s.pick(roleCallback, 0)...) {
		next = min(next, due(t))
	}
	return map[string][]string{
		"holders": sorted(each(slices.Values(s.pick(roleHolder, 0)), func(t *tile) string { return fmt.Sprint(t.Name, " ", t.Level) })),
		"line":    s.names(roleWaiter, 0),
		"items":   s.names(roleItem, 1),
		"shed":    s.names(roleWaiter, 1),
		"gate":    append(s.names(roleWaiter, 2), s.pick(roleGauge, 2)[0].Note),
		"next":    {fmt.Sprint(next)},
		"processes": sorted(each(slices.Values(s.pick(roleProcess, 0)), func(t *tile) string {
			return fmt.Sprint(t.Name, " ", t.Status, " ", due(t))
		})),
	}
}

func TestItemThatChangesInsideStillLeaves(t *testing.T) {
	rec := record(t, &Recorder{}, func(sim *env.Env) {
		shed, first, second := store.New[*int](sim, "shed"), 1, 2
		shed.TryPut(&first)
		shed.TryPut(&second)
		first = 7
		shed.TryGet()
	})
	if diff := gocmp.Diff([]string{"2"}, rec.film.scene.names(roleItem, 0)); diff != "" {
		t.Error(diff)
	}
}
