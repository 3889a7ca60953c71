package event_test

import (
	"errors"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/simtest"
)

var errBroken = errors.New("broken")

func TestPendingThenTriggeredThenDelivered(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		ev := event.New[string](sim, "ev")
		callback := func(name string) func(string, error) {
			return func(value string, err error) { log.Add(name, value, err, ev.Delivered()) }
		}
		ev.OnDelivery(callback("first"))
		ev.OnDelivery(callback("withdrawn"))()
		ev.OnDelivery(callback("second"))
		sim.At(1, func() { log.Add(ev.Triggered(), ev.Succeed("yes"), ev.Triggered(), ev.Delivered()) })
		sim.At(2, func() { ev.OnDelivery(callback("late")); log.Add("registered") })
	}, "1 false <nil> true false", "1 first yes <nil> true", "1 second yes <nil> true", "2 registered", "2 late yes <nil> true")
}

func TestATimeoutHasNoValueUntilItsTime(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		ev := event.Timeout(sim, 2, 7)
		sim.At(1, func() { log.Add(ev.Result()) })
		sim.At(3, func() { log.Add(ev.Result()) })
	}, "1 0 <nil>", "3 7 <nil>")
}

func TestRunUntil(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		ring, failing := event.Timeout(sim, 2, "ring"), event.New[int](sim, "failing")
		sim.At(5, func() { _ = failing.Fail(errBroken) })
		sim.At(9, func() {})
		for range 2 {
			if got, err := event.RunUntil(t.Context(), ring); got != "ring" || err != nil || sim.Now() != 2 {
				t.Errorf("got %q, %v at %v", got, err, sim.Now())
			}
		}
		if _, err := event.RunUntil(t.Context(), failing); !errors.Is(err, errBroken) || sim.Now() != 5 {
			t.Errorf("got %v at %v", err, sim.Now())
		}
		if _, err := event.RunUntil(t.Context(), event.New[int](sim, "never")); !errors.Is(err, event.ErrNotDelivered) || sim.Now() != 9 {
			t.Errorf("got %v at %v", err, sim.Now())
		}
	})
}

func TestMistakes(t *testing.T) {
	other := env.New()
	defer other.Close()
	for want, mistake := range map[string]func(sim *env.Env, ev *event.Event[int]){
		"event ev is settled twice":         func(_ *env.Env, ev *event.Event[int]) { _, _ = ev.Succeed(1), ev.Fail(errBroken) },
		"cannot fail with a nil error":      func(_ *env.Env, ev *event.Event[int]) { _ = ev.Fail(nil) },
		"nobody was waiting for it: broken": func(_ *env.Env, ev *event.Event[int]) { _ = ev.Fail(errBroken) },
		"event/event_test.go":               func(_ *env.Env, ev *event.Event[int]) { _ = ev.Fail(errBroken) },
		"needs a function":                  func(_ *env.Env, ev *event.Event[int]) { ev.OnDelivery(nil) },
		"timeout of -1":                     func(sim *env.Env, _ *event.Event[int]) { event.Timeout(sim, -1, 0) },
		"event timeout settles by itself":   func(sim *env.Env, _ *event.Event[int]) { _ = event.Timeout(sim, 1, 0).Succeed(1) },
		"member 1 is nil":                   func(sim *env.Env, ev *event.Event[int]) { event.All(sim, ev, nil) },
		"belongs to another environment":    func(sim *env.Env, _ *event.Event[int]) { event.Any(sim, event.New[int](other, "x")) },
		"any-of failed and nobody":          func(sim *env.Env, ev *event.Event[int]) { event.Any(sim, ev); _ = ev.Fail(errBroken) },
		"event ev failed and nobody was wai": func(sim *env.Env, ev *event.Event[int]) {
			event.Any(sim, ev, event.Timeout(sim, 1, 0))
			sim.At(2, func() { _ = ev.Fail(errBroken) })
		},
	} {
		t.Run(want, func(t *testing.T) {
			simtest.Mistake(t, want, func(sim *env.Env) { mistake(sim, event.New[int](sim, "ev")) })
		})
	}
}

func TestRunUntilNilIsAnError(t *testing.T) {
	if _, err := event.RunUntil[int](t.Context(), nil); err == nil {
		t.Error("no error")
	}
}
