package process_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/state"
	"github.com/batonsim/baton/store"
)

// Whichever case comes first, all the others become possible at the same
// instant, and must leave no trace.
func TestExactlyOneCaseTakesEffect(t *testing.T) {
	for first, want := range []string{
		"1 0 <nil> held 1 got 0 in 1 out 0", "1 1 <nil> held 0 got 7 in 0 out 0", "1 2 <nil> held 0 got 0 in 1 out 1",
		"1 3 <nil> held 0 got 0 in 1 out 0", "1 4 <nil> held 0 got 0 in 1 out 0", "1 5 <nil> held 0 got 0 in 1 out 0",
		"2 6 <nil> held 0 got 0 in 1 out 0",
	} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			r, in, out := resource.New(sim, "r", 0), store.New[int](sim, "in"), store.New[int](sim, "out", store.Capacity(0))
			door, ev, bell := state.New(sim, "door", false), event.New[int](sim, "ev"), interrupt.NewSignal(sim, "bell")
			enablers := []func(){
				func() { _ = r.SetCapacity(1) }, func() { in.TryPut(7) }, func() { _ = out.SetCapacity(1) },
				func() { door.Set(true) }, func() { _ = ev.Succeed(0) }, func() { _ = interrupt.Send(bell) }, func() {},
			}
			enableTheRest := func() {
				for i, enable := range enablers {
					if i != first {
						enable()
					}
				}
			}
			start(sim, "p", func(p *P) {
				var got int
				chosen, err := process.Select(p, r.Requesting(), in.Getting(&got), out.Putting(8),
					state.Waiting(door.Is(true)), process.Awaiting(ev), interrupt.Receiving(bell), process.After(2), nil)
				if first >= 4 {
					enableTheRest()
				}
				log.Add(chosen, err, "held", r.InUse(), "got", got, "in", in.Len(), "out", out.Len())
				if before := p.Now(); p.Hold(5) != nil || p.Now() != before+5 {
					log.Add("woken again")
				}
			})
			sim.At(1, func() {
				if enablers[first](); first < 4 {
					enableTheRest()
				}
			})
		}, want)
	}
}

func TestSelectPrefersTheFirstListedAndReportsFailures(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		a, b := resource.New(sim, "a", 1, resource.QueueSize(0)), resource.New(sim, "b", 2)
		p := start(sim, "p", func(p *P) {
			cases := []process.Case{a.Requesting(), b.Requesting()}
			for range 4 {
				log.Add(process.Select(p, cases...))
			}
			log.Add(process.Select(p, process.After(9), process.After(3)))
			log.Add(process.Select(p, cases[1], process.After(9)))
			log.Add(b.Queued())
		})
		sim.At(4, func() { _ = p.Activate() })
	}, "0 0 <nil>", "0 1 <nil>", "0 1 <nil>", "0 0 rejected", "3 1 <nil>", "4 -1 aborted by another process", "4 0")
}

func TestACaseServesOneCallAtATime(t *testing.T) {
	for name, makeCase := range map[string]func(*env.Env) process.Case{
		"request": func(sim *env.Env) process.Case { return resource.New(sim, "r", 0).Requesting() },
		"amount":  func(sim *env.Env) process.Case { return resource.NewContainer(sim, "c", 1, 0).Getting(1) },
		"get":     func(sim *env.Env) process.Case { return store.New[int](sim, "s").Getting(new(int)) },
		"put":     func(sim *env.Env) process.Case { return store.New[int](sim, "s", store.Capacity(0)).Putting(1) },
		"state":   func(sim *env.Env) process.Case { return state.Waiting(state.New(sim, "s", 0).Is(1)) },
		"event":   func(sim *env.Env) process.Case { return process.Awaiting(event.New[int](sim, "e")) },
		"signal":  func(sim *env.Env) process.Case { return interrupt.Receiving(interrupt.NewSignal(sim, "s")) },
	} {
		t.Run(name, func(t *testing.T) {
			simtest.Mistake(t, "in use by another call", func(sim *env.Env) {
				shared := makeCase(sim)
				for range 2 {
					start(sim, "p", func(p *P) { _ = process.Block(p, shared) })
				}
			})
			other := env.New()
			defer other.Close()
			simtest.Mistake(t, "environment", func(sim *env.Env) {
				start(sim, "p", func(p *P) { _ = process.Block(p, makeCase(other)) })
			})
		})
	}
}

func TestACallOnBehalfCannotSpoilOneThatHasTakenEffect(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		s, closed := store.New[int](sim, "s"), resource.New(sim, "closed", 0)
		p := start(sim, "p", func(p *P) { log.Add(s.Get(p)) })
		sim.At(1, func() {
			s.TryPut(7)
			_ = closed.Request(p, process.OnBehalf(), process.Timeout(2))
		})
	}, "3 7 <nil>")
}

func TestACaseThatIsListedTwiceCountsOnce(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		r, tank := resource.New(sim, "r", 0), resource.NewContainer(sim, "tank", 1, 0)
		in, out := store.New[int](sim, "in"), store.New[int](sim, "out", store.Capacity(0))
		door, ev, bell := state.New(sim, "door", false), event.New[int](sim, "ev"), interrupt.NewSignal(sim, "bell")
		cases := []process.Case{
			r.Requesting(), tank.Getting(1), in.Getting(new(int)), out.Putting(1),
			state.Waiting(door.Is(true)), process.Awaiting(ev), interrupt.Receiving(bell),
		}
		enablers := []func(){
			func() { _ = r.SetCapacity(1) }, func() { tank.TryPut(1) }, func() { in.TryPut(1) }, func() { out.TryGet() },
			func() { door.Set(true) }, func() { _ = ev.Succeed(0) }, func() { _ = interrupt.Send(bell) },
		}
		start(sim, "p", func(p *P) {
			for i, c := range cases {
				sim.After(2, enablers[i])
				first, _ := process.Select(p, c, c, process.After(1))
				second, err := process.Select(p, c, c)
				log.Add(first, second, err)
			}
			log.Add(r.Queued(), r.Stats().Abandoned)
		})
	}, "2 2 0 <nil>", "4 2 0 <nil>", "6 2 0 <nil>", "8 2 0 <nil>", "10 2 0 <nil>", "12 2 0 <nil>", "14 2 0 <nil>", "14 0 1")
}
