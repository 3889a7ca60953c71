package env_test

import (
	"errors"
	"fmt"
	"runtime"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/store"
)

func TestEveryObserverGetsEveryRecord(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		var lines []string
		count := 0
		sim := env.New(engine, env.Observe(func(env.Record) { count++ }), env.Observe(func(r env.Record) {
			lines = append(lines, fmt.Sprintf("%v %s %s %q %s due %v", r.Time, r.Kind, r.Action, r.Process, r.Status, r.Due))
		}))
		equal(t, sim.Observed(), true)
		timer := sim.After(5, nothing)
		process.Start(sim, "p", func(p *process.Process) error {
			sim.Note("hello")
			return errors.Join(timer.Reset(1), p.Hold(2))
		})
		must(t, errors.Join(sim.Run(t.Context()), sim.Close()))
		equal(t, lines, []string{
			`0 callback schedule ""  due 5`,
			`0 process activate "p.0" scheduled due 0`,
			`0 process run "p.0" current due 0`,
			`0 note note "p.0"  due 0`,
			`0 callback unschedule "p.0"  due 5`,
			`0 callback schedule "p.0"  due 1`,
			`0 process hold "p.0" scheduled due 2`,
			`1 callback fire ""  due 1`,
			`2 process run "p.0" current due 0`,
			`2 process end "p.0" data due 0`,
		})
		equal(t, count, len(lines))
	})
	equal(t, env.New().Observed(), false)
}

func TestEmitFillsInTimeAndPlace(t *testing.T) {
	var got env.Record
	sim := env.New(env.Observe(func(r env.Record) { got = r }))
	must(t, sim.RunUntil(t.Context(), 3))
	_, _, line, _ := runtime.Caller(0)
	sim.Emit(env.Record{Kind: "barrier", Action: "open", Process: "chosen"})
	equal(t, got, env.Record{Time: 3, Kind: "barrier", Action: "open", Process: "chosen", File: "env/observer_test.go", Line: line + 1})
}

func TestObservingChangesNothing(t *testing.T) {
	plain := env.New()
	want := bustle(plain)
	must(t, errors.Join(plain.Run(t.Context()), plain.Close()))
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		log := bustle(sim)
		must(t, sim.Run(t.Context()))
		logged(t, log, want.Lines...)
	}, env.Observe(func(env.Record) {}))
}

// commotion passes through most of the places that emit records. Its processes
// make each call through do.
func commotion(sim *env.Env, do func(call func() error)) {
	desk := resource.New(sim, "desk", 1, resource.Preemptive(resource.FIFO))
	shelf := store.New[int](sim, "shelf", store.Capacity(1))
	var users []*process.Process
	for i := range 6 {
		users = append(users, process.Start(sim, "user", func(p *process.Process) error {
			defer do(func() error { desk.Release(p); return nil })
			do(func() error { return desk.Request(p, process.Timeout(7)) })
			do(func() error { return p.Hold(4) })
			do(func() error { return shelf.Put(p, i) })
			return nil
		}, process.Delay(float64(i)), process.DefaultPriority(-(i%2))))
	}
	process.Start(sim, "boss", func(p *process.Process) error {
		do(func() error { return p.Hold(3) })
		do(func() error { return errors.Join(users[2].Cancel(), users[5].Cancel()) })
		do(func() error { return errors.Join(users[0].Interrupt(), interrupt.Throw(users[1], "stop"), p.Standby()) })
		sim.After(1, func() { _, _ = users[0].Resume(), users[3].ActivateWith(sleeper) })
		do(func() error { _, err := shelf.Get(p); return err })
		return p.Cancel()
	})
}

func plainly(call func() error) { _ = call() }

// An observer runs in the middle of the library's work, so crashing at each
// record in turn leaves the simulation in every half-finished state.
func TestAnObserverMayCrashAtAnyRecord(t *testing.T) {
	for want, crash := range map[error]func(){env.ErrPanic: explode, env.ErrGoexit: quit} {
		onEachEngine(t, func(t *testing.T, engine env.Option) {
			for fatal := 1; ; fatal++ {
				for _, again := range []bool{false, true} {
					seen := 0
					sim := env.New(engine, env.Observe(func(env.Record) {
						if seen++; seen == fatal || again && seen > fatal {
							crash()
						}
					}))
					must(t, sim.Post(func() { commotion(sim, plainly) }))
					err := sim.Run(t.Context())
					must(t, sim.Close())
					if seen < fatal {
						must(t, err)
						equal(t, seen > 50, true)
						return
					}
					fails(t, err, want)
				}
			}
		})
	}
}

func TestAnObserverMayAskWhoIsStalled(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		record := func(ask bool) (records []env.Record) {
			var sim *env.Env
			sim = env.New(engine, env.Observe(func(r env.Record) {
				if records = append(records, r); ask {
					process.Stalled(sim)
				}
			}))
			commotion(sim, plainly)
			must(t, errors.Join(sim.Run(t.Context()), sim.Close()))
			return records
		}
		equal(t, record(true), record(false))
	})
}

func TestAModelThatRecoversAnObserversPanicCannotHangTheHost(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine env.Option) {
		for fatal, reached := 1, true; reached; fatal++ {
			seen := 0
			sim := env.New(engine, env.Observe(func(env.Record) {
				if seen++; seen == fatal {
					explode()
				}
			}))
			must(t, sim.Post(func() {
				commotion(sim, func(call func() error) {
					defer func() { _ = recover() }()
					_ = call()
				})
			}))
			if err := errors.Join(sim.Run(t.Context()), sim.Close()); err != nil {
				fails(t, err, nil, "baton: t=")
			}
			equal(t, process.Stalled(sim).String(), "no process is blocked")
			reached = seen >= fatal
		}
	})
}
