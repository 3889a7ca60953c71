package process_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

func TestUrgentGoesAheadOnlyOfItsOwnPriority(t *testing.T) {
	// Each way makes a process due at 5, and does so in the order of the names.
	for way, makeDue := range map[string]func(sim *env.Env, name string, then func(*P), opts ...process.Option){
		"hold": func(sim *env.Env, name string, then func(*P), opts ...process.Option) {
			start(sim, name, func(p *P) { _ = p.Hold(5, opts...); then(p) })
		},
		"activate": func(sim *env.Env, name string, then func(*P), opts ...process.Option) {
			p := start(sim, name, func(p *P) { _ = p.Passivate(); then(p) })
			sim.At(1, func() { _ = p.Activate(append(opts, process.At(5))...) })
		},
		"resume": func(sim *env.Env, name string, then func(*P), opts ...process.Option) {
			p := start(sim, name, func(p *P) { _ = p.Hold(4); then(p) })
			sim.At(1, func() { _ = p.Interrupt() })
			sim.At(2, func() { _ = p.Resume(opts...) })
		},
	} {
		t.Run(way, func(t *testing.T) {
			simtest.Story(t, func(sim *env.Env, log *Log) {
				say := func(p *P) { log.Add(p) }
				makeDue(sim, "plain", say)
				makeDue(sim, "low", say, process.Priority(-1))
				makeDue(sim, "urgent", say, process.Urgent())
				makeDue(sim, "high and urgent", say, process.Priority(1), process.Urgent())
			}, "5 low", "5 urgent", "5 plain", "5 high and urgent")
		})
	}
}

func TestActivatingAtTheScheduledTimeChangesOnlyThePriority(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		nap := func(p *P) { log.Add(p, p.Hold(5)) }
		start(sim, "a", nap)
		b := start(sim, "b", nap)
		sim.At(1, func() {
			log.Add(b.ScheduledPriority())
			log.Add(b.Activate(process.At(b.ScheduledTime()), process.Priority(-2)), b.ScheduledPriority(), b.Priority())
		})
	}, "1 0", "1 <nil> -2 0", "5 b <nil>", "5 a <nil>")
}

func TestCancelAndActivateStartsOverWithTheNewPriority(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		p := start(sim, "p", func(p *P) { log.Add("begins"); _ = p.Hold(5) })
		sim.At(1, func() { log.Add(p.Cancel(), p.Activate(process.At(5), process.Priority(2)), p.ScheduledPriority()) })
	}, "0 begins", "1 <nil> <nil> 2", "5 begins")
}
