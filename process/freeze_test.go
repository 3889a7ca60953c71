package process_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
)

func TestInterruptsStackAndKeepTheRemainingTime(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		p := start(sim, "p", func(p *P) { log.Add(p.Hold(10)) })
		at := func(t float64, act func(...process.Option) error, opts ...process.Option) {
			sim.At(t, func() {
				log.Add(act(opts...), p.Status(), p.InterruptLevel(), p.Remaining(), p.ScheduledTime(), p.ScheduledPriority())
			})
		}
		at(1, p.Interrupt)
		at(2, p.Interrupt)
		at(3, p.Interrupt)
		at(4, p.Resume)
		at(5, p.ResumeAll, process.Priority(3))
	},
		"1 <nil> interrupted 1 9 +Inf 0", "2 <nil> interrupted 2 9 +Inf 0", "3 <nil> interrupted 3 9 +Inf 0",
		"4 <nil> interrupted 2 9 +Inf 0", "5 <nil> scheduled 0 9 14 3", "14 <nil>")
}

func TestAFrozenRequesterKeepsItsPlaceAndHoldsNobodyUp(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 1)
		user := func(name string, amount float64) *P {
			return start(sim, name, func(p *P) {
				log.Add(p, r.Request(p, resource.Amount(amount)), p.Failed())
				_ = p.Hold(4)
			})
		}
		big, _, _ := user("big", 2), user("b", 1), user("c", 1)
		sim.At(1, func() { log.Add(big.Interrupt(), big.Failed()) })
		sim.At(2, func() { _ = r.SetCapacity(1.5) })
		sim.At(3, func() { log.Add(big.Resume(), big.Failed()) })
		sim.At(6, func() { _ = r.SetCapacity(2) })
	}, "1 <nil> true", "1 b <nil> false", "3 <nil> false", "6 big <nil> false", "10 c <nil> false")
}

func TestAFrozenWaiterIsExaminedAgainOnResume(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		door := state.New(sim, "door", "shut")
		p := start(sim, "p", func(p *P) { log.Add(door.Wait(p, "open")) })
		sim.At(1, func() { _ = p.Interrupt() })
		sim.At(2, func() { door.Set("open") })
		sim.At(3, func() { _ = p.Resume() })
	}, "3 <nil>")
}

func TestKeepEndsAnInterruptionAndLeavesTheRequest(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r := resource.New(sim, "r", 0)
		p := start(sim, "p", func(p *P) { log.Add(r.Request(p)) })
		sim.At(1, func() { _, _, _ = p.Interrupt(), p.Interrupt(), r.SetCapacity(1) })
		sim.At(2, func() { _ = p.Activate(process.Keep(), process.Delay(5)) })
	}, "2 <nil>")
}
