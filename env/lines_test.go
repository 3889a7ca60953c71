package env_test

import (
	"fmt"
	"testing"

	"github.com/batonsim/baton/env"
)

func TestRecordsHaveLinesWhileTheyAreWanted(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		var got []string
		wanted := false
		keep := func(r env.Record) { got = append(got, fmt.Sprint(r.Detail, " ", r.File, " ", r.Line > 0)) }
		sim := env.New(engine, env.ObserveLinesIf(keep, func() bool { return wanted }), env.ObserveLinesIf(func(env.Record) {}, nil))
		sim.Note("before")
		wanted = true
		sim.Note("during")
		wanted = false
		sim.Note("after")
		equal(t, got, []string{"before  false", "during env/lines_test.go true", "after  false"})
		must(t, sim.Close())
	})
}

func TestObserveHasLinesBesideAnObserverThatWantsNone(t *testing.T) {
	var file string
	sim := env.New(env.ObserveLinesIf(func(env.Record) {}, nil), env.Observe(func(r env.Record) { file = r.File }))
	sim.Note("a note")
	equal(t, file, "env/lines_test.go")
	must(t, sim.Close())
}
