package floor_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/report/floor"
	"github.com/batonsim/baton/trace"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var picture = []byte("<svg/>")

func draw(sim *env.Env, p, carrier *process.Process) {
	floor.Plan(sim, 60, 30, picture)
	floor.Place(sim, "desk", floor.Point{1, 2}, floor.Point{3, 4.5})
	floor.Route(sim, floor.Outside, "desk", floor.Point{0, 0}, floor.Point{1, 1})
	floor.Label(sim, "Hall", floor.Point{5, 6})
	floor.Icon(sim, "guest", "person")
	floor.Move(p, 2, floor.Point{0, 0}, floor.Point{9, 9})
	floor.Ride(p, carrier)
}

func idle(*process.Process) error { return nil }

func TestCallsOnlyMakeRecords(t *testing.T) {
	var log trace.Log
	sim := env.New(env.Observe(log.Observe))
	defer sim.Close()
	p, bus := process.New(sim, "guest", idle), process.New(sim, "bus", idle)
	log = trace.Log{}
	draw(sim, p, bus)

	var got []string
	for _, r := range log.Records {
		got = append(got, strings.TrimSpace(fmt.Sprint(r.Action, " ", r.Process, " ", trace.Describe(r))))
		if r.File != "floor/floor_test.go" {
			t.Errorf("%s has the source %s", r.Action, r.File)
		}
	}
	want := []string{
		"size  60,30", "picture", "place  desk: 1,2 3,4.5", "route   → desk: 0,0 1,1", "label  Hall: 5,6", "icon  guest: person",
		"move guest.0 0,0 9,9", "ride guest.0 bus.0",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if entered, err := sim.Step(t.Context()); entered || err != nil {
		t.Errorf("something was scheduled, or failed: %v", err)
	}
}

func TestNothingIsAllocatedWhenNobodyWatches(t *testing.T) {
	sim := env.New()
	defer sim.Close()
	p := process.New(sim, "guest", idle)
	if n := testing.AllocsPerRun(10, func() { draw(sim, p, p); draw(nil, nil, nil) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
