package report

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/report/floor"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/store"
)

// line returns who stands in a station's line, from its head.
func (a *animation) line(station int) (names []string) {
	type member struct {
		name string
		rank []int
	}
	var members []member
	for _, e := range a.entities.byName {
		for _, l := range e.lines {
			if l.station.index == station {
				members = append(members, member{e.name, []int{l.line, l.priority, l.seniority}})
			}
		}
	}
	slices.SortFunc(members, func(a, b member) int { return slices.Compare(a.rank, b.rank) })
	return each(slices.Values(members), func(m member) string { return m.name })
}

func (a *animation) facts() map[string][]string {
	var holders []string
	for _, e := range a.entities.byName {
		for _, h := range e.holds {
			holders = append(holders, fmt.Sprint(e.name, " ", h.amount))
		}
	}
	return map[string][]string{"holders": sorted(holders), "line": a.line(0), "shed": a.line(1), "gate": append(a.line(2), a.stations.list[2].value)}
}

func TestAnimationAgreesWithTheModelAfterEveryEvent(t *testing.T) {
	for seed := range uint64(5) {
		var a animation
		sim := env.New(env.Seed(seed), env.ObserveLinesIf(func(r env.Record) { a.observe(&r, 0) }, nil))
		defer sim.Close()
		y := newYard(sim, 60)
		for !math.IsInf(sim.Peek(), 1) {
			if _, err := sim.Step(t.Context()); err != nil {
				t.Fatal(err)
			}
			want := y.facts(sim)
			for key, got := range a.facts() {
				if diff := gocmp.Diff(want[key], got); diff != "" {
					t.Fatalf("seed %d, time %v, %s (-model +animation):\n%s", seed, sim.Now(), key, diff)
				}
			}
		}
		if got, want := int64(a.stations.list[0].gaveUp), y.crane.Stats().Abandoned; got != want || got == 0 {
			t.Errorf("seed %d: %d gave up, want %d", seed, got, want)
		}
	}
}

// rowsOf returns the rows that have a verb, without it.
func rowsOf(t *testing.T, rec *Recorder, v verb) (found []string) {
	t.Helper()
	var rows [][]json.RawMessage
	if err := json.Unmarshal(rec.animation.finished(), &rows); err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		if string(row[0]) == strconv.Itoa(int(v)) {
			found = append(found, fmt.Sprintf("%s", row[1:]))
		}
	}
	return found
}

func TestWhoGivesUpAndWhoIsTurnedAway(t *testing.T) {
	rec := record(t, &Recorder{}, func(sim *env.Env) {
		desk, tray := resource.New(sim, "desk", 0, resource.QueueSize(1)), store.New[int](sim, "tray")
		for range 2 {
			process.Start(sim, "guest", func(p *process.Process) error { return desk.Request(p, process.Timeout(1)) })
		}
		for _, patience := range []float64{2, 5} {
			process.Start(sim, "clerk", func(p *process.Process) error {
				_, err := process.Select(p, tray.Getting(new(int)), process.After(patience))
				return err
			})
		}
		sim.At(3, func() { tray.TryPut(1) })
	})
	desk, tray := rec.animation.stations.list[0], rec.animation.stations.list[1]
	if desk.gaveUp != 1 || desk.rejected != 1 || tray.gaveUp != 1 {
		t.Errorf("desk %+v, tray %+v", desk.reading, tray.reading)
	}
}

func TestJobAtASharedResourceIsAtWorkUntilItGivesUp(t *testing.T) {
	rec := record(t, &Recorder{}, func(sim *env.Env) {
		cpu := resource.NewShared(sim, "cpu", 1)
		job := process.Start(sim, "job", func(p *process.Process) error { return cpu.Use(p, 9, process.Timeout(5)) })
		sim.At(1, func() { _ = job.Interrupt() })
		sim.At(2, func() { _ = job.Resume() })
	})
	if looks := strings.Join(rowsOf(t, rec, verbLook), ""); strings.Contains(looks, "requesting") || !strings.Contains(looks, "interrupted") {
		t.Errorf("looks: %s", looks)
	}
	if cpu := rec.animation.stations.list[0]; cpu.gaveUp != 1 {
		t.Errorf("cpu %+v", cpu.reading)
	}
}

func TestProcessInAQueueStandsInLine(t *testing.T) {
	rec := record(t, &Recorder{}, func(sim *env.Env) {
		line := store.NewQueue[*process.Process](sim, "line")
		for range 2 {
			process.Start(sim, "guest", func(p *process.Process) error {
				_, _ = line.Add(p)
				return p.Passivate()
			})
		}
	})
	if diff := gocmp.Diff([]string{"guest.0", "guest.1"}, rec.animation.line(0)); diff != "" {
		t.Error(diff)
	}
}

func TestLargeGroupKeepsItsTotal(t *testing.T) {
	rec := record(t, &Recorder{}, func(sim *env.Env) {
		for i := range 1000 {
			bed := resource.New(sim, fmt.Sprintf("bed[%d]", i), 2)
			process.Start(sim, "patient", func(p *process.Process) error { return errors.Join(bed.Request(p), p.Passivate()) })
		}
	})
	var level, capacity float64
	for _, s := range rec.animation.stations.list {
		level, capacity = level+s.level, capacity+s.capacity
	}
	if list := rec.animation.stations.list; level != 1000 || capacity != 2000 || len(list) != maxMembers+1 || list[0].group != "bed" {
		t.Errorf("%v of %v in %d stations of the group %q", level, capacity, len(list), list[0].group)
	}
}

func TestLateAnimationBeginsWithTheStateSoFar(t *testing.T) {
	rec := record(t, &Recorder{From: 3}, func(sim *env.Env) {
		desk := resource.New(sim, "desk", 1)
		floor.Place(sim, "desk", floor.Point{1, 2})
		for i := range 3 {
			floor.Label(sim, fmt.Sprint("sign ", i), floor.Point{5, 5})
			process.Start(sim, "guest", func(p *process.Process) error {
				floor.Move(p, 9, floor.Point{7, 8}) // ends at the desk, which has a place
				return errors.Join(desk.Request(p), p.Hold(2))
			})
		}
		floor.Move(process.Start(sim, "cleaner", func(p *process.Process) error { return p.Hold(9) }), 9, floor.Point{0, 0}, floor.Point{9, 0})
	})
	for v, want := range map[verb][]string{
		verbTime:  {"[3]", "[4]", "[6]", "[9]"},
		verbLabel: {`["sign 2" 5 5]`},
		verbMove:  {"[3 0 9 0 0 9 0]"},
		verbJoin:  {"[2 0 1 0 3]"},
	} {
		if diff := gocmp.Diff(want, rowsOf(t, rec, v)); diff != "" {
			t.Errorf("verb %d:\n%s", v, diff)
		}
	}
	wantIn(t, html(t, Page{Run: record(t, &Recorder{From: 1e9}, buildYard)}), "before it was to begin")
}

func TestFaultsOfAFloorPlanAreNamed(t *testing.T) {
	for want, draw := range map[string]func(*env.Env, *process.Process){
		"the size 0,5":         func(sim *env.Env, _ *process.Process) { floor.Plan(sim, 0, 5, nil) },
		"not PNG":              func(sim *env.Env, _ *process.Process) { floor.Plan(sim, 5, 5, []byte("text")) },
		"has 2.0 MB":           func(sim *env.Env, _ *process.Process) { floor.Plan(sim, 5, 5, gif(2e6)) },
		"NaN,1":                func(sim *env.Env, _ *process.Process) { floor.Place(sim, "desk", floor.Point{math.NaN(), 1}) },
		"a route takes two":    func(sim *env.Env, _ *process.Process) { floor.Route(sim, "a", "b", floor.Point{}) },
		"a move of guest.0":    func(_ *env.Env, p *process.Process) { floor.Move(p, 1) },
		"in a time of -1":      func(_ *env.Env, p *process.Process) { floor.Move(p, -1, floor.Point{}) },
		"guest.0 in itself":    func(_ *env.Env, p *process.Process) { floor.Ride(p, p) },
		"which is not running": func(sim *env.Env, p *process.Process) { floor.Ride(p, process.New(sim, "bus", nothing)) },
	} {
		rec := record(t, &Recorder{}, func(sim *env.Env) { draw(sim, process.Start(sim, "guest", nothing)) })
		wantIn(t, strings.Join(rec.animation.omissions("", false, 0), "\n"), "The floor plan leaves out", want)
	}
}

func nothing(*process.Process) error { return nil }

func gif(size int) []byte { return append([]byte("GIF8"), make([]byte, size)...) }

func TestCalendarTicksAreRoundAcrossAChangeOfTheClocks(t *testing.T) {
	zone, err := time.LoadLocation("Europe/Amsterdam")
	if err != nil {
		t.Skip(err)
	}
	for _, c := range []struct {
		start time.Time
		hours float64
		want  string
		zones int
	}{
		{time.Date(2026, 3, 28, 22, 30, 0, 0, zone), 20, "1.5=Sun 29 Mar 6.5=06:00 12.5=12:00 18.5=18:00", 2},
		{time.Unix(0, 0).UTC(), 72, "0=day 1 24=day 2 48=day 3 72=day 4", 1},
	} {
		k := newClock("h", func(x float64) time.Time { return c.start.Add(time.Duration(x * float64(time.Hour))) }, c.hours)
		var got []string
		for _, tick := range k.Ticks(0, c.hours+0.1) {
			got = append(got, fmt.Sprint(tick.Value, "=", tick.Label))
		}
		if diff := cmp.Or(gocmp.Diff(c.want, strings.Join(got, " ")), gocmp.Diff(c.zones, len(k.json(0, c.hours).Zones))); diff != "" {
			t.Error(diff)
		}
	}
}
