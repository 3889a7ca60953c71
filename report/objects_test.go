package report

import (
	"errors"
	"strconv"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/store"
)

func TestNamesakesAreAddedUp(t *testing.T) {
	rec := record(t, &Recorder{}, func(sim *env.Env) {
		store.New[int](sim, "desk")
		for range 2 {
			desk := resource.New(sim, "desk", 1)
			for range 2 {
				process.Start(sim, "guest", func(p *process.Process) error { return errors.Join(desk.Request(p), p.Hold(1)) })
			}
		}
	})
	wantIn(t, html(t, Page{Run: rec}), "desk <small>store", "2 resources of this name", "Mean 1, peak 2.", "Mean 2, peak 2.", "of 4 served")
}

func TestTooManyObjectsAreCounted(t *testing.T) {
	rec := record(t, &Recorder{}, func(sim *env.Env) {
		for i := range maxObjects + 5 {
			resource.New(sim, strconv.Itoa(i), 1)
		}
	})
	wantIn(t, html(t, Page{Run: rec}), "leaves out 5 others")
}
