package process_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

func TestSteeringAWaiterSetsFailedAndEmptiesTheLine(t *testing.T) {
	for name, steer := range map[string]func(p *P) error{
		"cancel":    func(p *P) error { return p.Cancel() },
		"activate":  func(p *P) error { return p.Activate(process.Delay(1)) },
		"hold":      func(p *P) error { return p.Hold(1, process.OnBehalf()) },
		"passivate": func(p *P) error { return p.Passivate(process.OnBehalf()) },
	} {
		t.Run(name, func(t *testing.T) {
			simtest.Story(t, func(sim *env.Env, log *Log) {
				r, door := resource.New(sim, "r", 0), state.New(sim, "door", false)
				for _, p := range []*P{
					start(sim, "requester", func(p *P) { _ = r.Request(p) }),
					start(sim, "waiter", func(p *P) { _ = door.Wait(p, true) }),
					start(sim, "sleeper", func(p *P) { _ = p.Hold(9) }),
				} {
					sim.At(1, func() { log.Add(p, p.Failed(), steer(p), p.Failed()) })
				}
				sim.At(1, func() {
					log.Add("queued", r.Queued())
					for p := range door.Waiters() {
						log.Add(p, "still waits")
					}
				})
			}, "1 requester false <nil> true", "1 waiter false <nil> true", "1 sleeper false <nil> false", "1 queued 0")
		})
	}
}

func TestAFrozenWaiterHasFailedUntilItIsResumed(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		door := state.New(sim, "door", false)
		p := start(sim, "p", func(p *P) { log.Add(door.Wait(p, true, process.Deadline(4))) })
		sim.At(1, func() { log.Add(p.Interrupt(), p.Failed()) })
		sim.At(6, func() { log.Add(p.Resume(), p.Failed()) })
	}, "1 <nil> true", "6 <nil> false", "9 timed out")
}

func TestAPutOnBehalfWaitsForRoom(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		hatch := store.New[string](sim, "hatch", store.Capacity(0))
		cook := start(sim, "cook", func(p *P) { log.Add("cook goes on", p.Passivate()) })
		sim.At(1, func() { log.Add(hatch.Put(cook, "soup", process.OnBehalf()), cook.Status()) })
		sim.At(3, func() { log.Add(hatch.TryGet()) })
	}, "1 <nil> requesting", "3 soup true", "3 cook goes on <nil>")
}

func TestADataProcessNeedsAFunctionToBeActivated(t *testing.T) {
	simtest.Mistake(t, "crate.0 has no function to run", func(sim *env.Env) { _ = process.New(sim, "crate", nil).Activate() })
}

func TestTimePerStatusPrintsALineForEachStatus(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		p := start(sim, "p", func(p *P) { _, _ = p.Hold(1), p.Passivate() })
		if err := sim.RunUntil(t.Context(), 4); err != nil {
			t.Fatal(err)
		}
		chart, shares := p.TimePerStatus().String(), map[string]string{}
		for line := range strings.Lines(chart) {
			fields := strings.Fields(line)
			shares[fields[0]] = fields[2]
		}
		if len(shares) != 8 || shares["scheduled"] != "25.0%" || shares["passive"] != "75.0%" {
			t.Errorf("got\n%s", chart)
		}
	})
}

func TestAFailedEventTravelsThroughATaskToItsJoiner(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		errLost, parcel := errors.New("lost"), event.New[int](sim, "parcel")
		task := process.StartTask(sim, "task", func(p *P) (int, error) { return process.Await(p, parcel) })
		start(sim, "p", func(p *P) {
			log.Add(task.Done())
			_, err := task.Join(p)
			log.Add(errors.Is(err, errLost), task.Done())
		})
		sim.At(2, func() { _ = parcel.Fail(errLost) })
	}, "0 false", "2 true true")
}
