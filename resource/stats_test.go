package resource_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

func TestStatsAndVisits(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		log, visits := &Log{Sim: sim}, &Log{Sim: sim}
		r := preemptive(sim, "r", 1, resource.QueueSize(1))
		r.OnLeave(func(v resource.Visit) { visits.Add(v.Process, v.Start, v.End, v.Wait, v.Activity, v.Finished) })
		visitor(log, r, "a", 0, 4)
		visitor(log, r, "impatient", 1, 1, process.Timeout(1))
		visitor(log, r, "rejected", 1, 1)
		visitor(log, r, "urgent", 3, 2, process.Priority(-1))
		visitor(log, r, "b", 5.5, 1)
		visitor(log, r, "unfinished", 9, 5)
		if err := sim.RunUntil(t.Context(), 10); err != nil {
			t.Fatal(err)
		}
		want := []string{"1 rejected 1 1 0 0 false", "2 impatient 1 2 1 0 false", "5 urgent 3 5 0 2 true", "6 a 0 6 0 4 true", "7 b 5.5 7 0.5 1 true"}
		if diff := cmp.Diff(want, visits.Lines); diff != "" {
			t.Error(diff)
		}
		s := r.Stats()
		got := []float64{s.Utilization, float64(s.Served), float64(s.Rejected), float64(s.Abandoned), float64(s.Preempted), s.Wait.Sum, s.Stay.Sum, s.QueueLength.Area}
		if diff := cmp.Diff([]float64{0.8, 4, 1, 1, 1, 0.5, 9, 3.5}, got); diff != "" {
			t.Error(diff)
		}
		if err := sim.Close(); err != nil || r.Stats().Stay != s.Stay || r.Stats().Utilization != s.Utilization || len(visits.Lines) != len(want) {
			t.Errorf("Close = %v, and left %v", err, r.Stats())
		}
	})
}

func TestStatsCopeWithNothing(t *testing.T) {
	sim := env.New()
	defer sim.Close()
	g := resource.Group{resource.New(sim, "r", 0), resource.New(sim, "r", math.Inf(1)), resource.New(sim, "r", 1)}
	for _, until := range []float64{0, 5} {
		if err := sim.RunUntil(t.Context(), until); err != nil {
			t.Fatal(err)
		}
		for _, r := range g {
			if s := r.Stats(); s.Utilization != 0 || strings.Contains(s.String(), "NaN") {
				t.Error(s)
			}
		}
	}
}

func TestStatsOffAndReset(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		on, off := resource.New(sim, "on", 1), resource.New(sim, "off", 1, resource.NoStats())
		visitor(log, on, "a", 0, 6)
		visitor(log, off, "b", 0, 6)
		sim.At(4, sim.ResetStats)
		sim.At(8, func() { log.Add(on.Stats().Utilization, on.Stats().Served, off.Stats() == resource.Stats{Name: "off"}) })
	}, "6 a done", "6 b done", "8 0.5 0 true")
}

func TestCloseLeavesTheStatsAsTheyWere(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		log, r, tank := &Log{Sim: sim}, resource.New(sim, "r", 1), resource.NewContainer(sim, "tank", 9, 5)
		visitor(log, r, "holder", 0, 9)
		visitor(log, r, "waiter", 0, 9)
		start(sim, "borrower", 0, func(p *P) {
			defer tank.TryPut(2)
			_, _ = tank.Get(p, 2), p.Passivate()
		})
		sim.At(1, sim.ResetStats)
		err := sim.RunUntil(t.Context(), 2)
		before := []any{r.Stats(), tank.Stats()}
		if err := errors.Join(err, sim.Close()); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(before, []any{r.Stats(), tank.Stats()}); diff != "" {
			t.Error(diff)
		}
	})
}
