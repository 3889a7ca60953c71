package event_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/simtest"
)

func TestCombinationsNestAndTellWhatFired(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		a, b, c := event.Timeout(sim, 1, 0), event.Timeout(sim, 2, "b"), event.New[bool](sim, "c")
		sim.At(3, func() { _ = c.Fail(errBroken) })
		watch := func(name string, ev *event.Event[event.Fired]) {
			ev.OnDelivery(func(f event.Fired, err error) { log.Add(name, len(f), f.Has(a), f.Has(b), err) })
		}
		watch("any of none", event.Any(sim))
		watch("all of none", event.All(sim))
		watch("any", event.Any(sim, b, a))
		watch("two", event.AtLeast(sim, 2, c, b, a))
		watch("nested", event.All(sim, a, event.Any(sim, b, c)))
		watch("all", event.All(sim, a, b, c))
		sim.At(4, func() { watch("late", event.Any(sim, a, b, c)) })
	},
		"0 any of none 0 false false <nil>", "0 all of none 0 false false <nil>", "1 any 1 true false <nil>",
		"2 two 2 true true <nil>", "2 nested 2 true false <nil>", "3 all 0 false false broken", "4 late 2 true true <nil>")
}

func TestALeftoverPartOfACombinationDoesNotFailTheRun(t *testing.T) {
	model := func(handled bool) func(*env.Env, *simtest.Log) {
		return func(sim *env.Env, log *simtest.Log) {
			a, b := event.New[int](sim, "a"), event.New[int](sim, "b")
			event.Any(sim, event.Timeout(sim, 1, 0), event.All(sim, a, b))
			if handled {
				a.OnDelivery(func(_ int, err error) { log.Add(err) })
			}
			sim.At(2, func() { _ = a.Fail(errBroken) })
		}
	}
	simtest.Story(t, model(true), "2 broken")
	simtest.Mistake(t, "event a failed and nobody", func(sim *env.Env) { model(false)(sim, nil) })
}
