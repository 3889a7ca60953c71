package staff_test

import (
	"errors"
	"math"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/staff"
)

func TestRulesForTheEndOfAShift(t *testing.T) {
	for rule, want := range map[staff.ShiftEnd][]string{
		staff.Overtime: {"14 a done by early", "16 b done by late"},
		staff.HandOver: {"14 a done by late", "20 b done by late"},
		staff.Drop:     {"10 a dropped by early of pool at the end of the shift", "16 b done by late"},
	} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			pool := staff.New(sim, "pool", twoShifts(), staff.AtShiftEnd(rule))
			caller(log, pool, "a", 8, "", 6)
			caller(log, pool, "b", 9, "", 6)
		}, want...)
	}
}

func TestJobsThatFillAShiftEndWithIt(t *testing.T) {
	for _, rule := range []staff.ShiftEnd{staff.Overtime, staff.HandOver, staff.Drop} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			pool := staff.New(sim, "pool", []staff.Member{{Name: "m", Shifts: staff.Every(1, 0, 0.3)}}, staff.AtShiftEnd(rule))
			start(sim, "a", 0, func(p *P) {
				log.Add(pool.Use(p, "", 0.1), pool.Use(p, "", 0.2), pool.Overtime()) // 0.1+0.2 is above 0.3
				log.Add(pool.Use(p, "", 0))
			})
		}, "0.3 <nil> <nil> 0", "1 <nil>")
	}
}

func TestWorkGoesOnAtTheNewSpeedAndAHoldDoesNot(t *testing.T) {
	for want, step := range map[string]func(*staff.Pool, *P) error{
		"11 <nil> late": func(pool *staff.Pool, p *P) error { return pool.Work(p, 8) },
		"16 <nil> late": func(_ *staff.Pool, p *P) error { return p.Hold(8) },
	} {
		simtest.Story(t, func(sim *env.Env, log *Log) {
			members := twoShifts()
			members[0].Speed, members[1].Speed = 2, 4
			pool := staff.New(sim, "pool", members, staff.AtShiftEnd(staff.HandOver))
			start(sim, "a", 8, func(p *P) {
				_, _ = pool.Request(p, "")
				log.Add(step(pool, p), pool.Held(p).Name)
			})
		}, want)
	}
}

func TestBothMembersOfAJobHandOverAheadOfTheLine(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		members := append(twoShifts(), twoShifts()...)
		members[2].Name, members[3].Name = "early 2", "late 2"
		pool := staff.New(sim, "pool", members, staff.AtShiftEnd(staff.HandOver))
		start(sim, "pair", 8, func(p *P) {
			_, _ = pool.Request(p, "")
			log.Add("pair", pool.Use(p, "", 3))
		})
		caller(log, pool, "b", 9, "", 5)
	}, "11 pair <nil>", "16 b done by late 2")
}

func TestAThrowEndsTheWaitForAHandover(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		pool := staff.New(sim, "pool", twoShifts(), staff.AtShiftEnd(staff.HandOver))
		a := caller(log, pool, "a", 18, "", 6)
		sim.At(21, func() { log.Add(a.Status(), pool.Queued(), pool.Held(a).Name == ""); _ = interrupt.Throw(a, "go") })
		sim.At(25, func() { log.Add(pool.Queued(), pool.InUse()) })
	}, "21 requesting 1 true", "21 a thrown: go", "25 0 0")
}

func TestADroppedJobSaysWhatWasLeft(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		pool := staff.New(sim, "pool", []staff.Member{{Name: "m", Speed: 2, Shifts: staff.Every(24, 0, 10)}}, staff.AtShiftEnd(staff.Drop))
		process.Start(sim, "a", func(p *P) error {
			err := pool.Use(p, "", 25)
			if dropped, ok := errors.AsType[*staff.DroppedError](err); ok {
				log.Add(dropped.Member, dropped.Remaining)
			}
			return err
		})
		sim.At(11, func() { log.Add(process.TotalsOf(sim).Unfinished, "unfinished") })
	}, "10 m 5", "11 1 unfinished")
}

func TestBreaks(t *testing.T) {
	for name, test := range map[string]struct {
		arrival, work float64 // of a job that is followed by one of length 0
		want          []string
	}{
		"on time":                  {4.5, 1, []string{"6 a done by m", "6 b done by m"}},
		"put off":                  {3, 1.5, []string{"4.5 a done by m", "5.5 b done by m"}},
		"put off beyond its end":   {3, 4, []string{"7 a done by m", "8 b done by m"}},
		"put off beyond the shift": {3, 20.5, []string{"23.5 a done by m", "24 b done by m"}},
	} {
		t.Run(name, func(t *testing.T) {
			for _, period := range []float64{0, 24} {
				simtest.Story(t, func(sim *env.Env, log *Log) {
					pool := staff.New(sim, "pool", []staff.Member{{Name: "m", Shifts: staff.Every(24, 0, 10), Breaks: staff.Every(period, 4, 5)}})
					caller(log, pool, "a", test.arrival, "", test.work)
					caller(log, pool, "b", test.arrival, "", 0)
				}, test.want...)
			}
		})
	}
}

func TestAPoolThatIsMadeLateJoinsItsShifts(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		sim.At(2412, func() { caller(log, staff.New(sim, "pool", twoShifts()), "a", 2412, "", 1) })
	}, "2413 a done by late")
}

func TestRunEndsWhenShiftsCanServeNobody(t *testing.T) {
	daily := staff.Member{Name: "m", Shifts: staff.Every(24, 9, 17)}
	for name, test := range map[string]struct {
		model    func(*Log, *staff.Pool)
		from, to float64
	}{
		"nobody comes":         {func(*Log, *staff.Pool) {}, 0, 0},
		"after hours":          {func(log *Log, pool *staff.Pool) { caller(log, pool, "a", 18, "", 1) }, 34, 34},
		"a job of many shifts": {func(log *Log, pool *staff.Pool) { caller(log, pool, "a", 0, "", 801) }, 2410, 2410},
		"an endless job":       {func(log *Log, pool *staff.Pool) { caller(log, pool, "a", 0, "", math.Inf(1)) }, 9, 9},
		"behind an endless job": {func(log *Log, pool *staff.Pool) {
			caller(log, pool, "a", 0, "", math.Inf(1))
			caller(log, pool, "b", 0, "", 1)
		}, 9, 4 * 24},
		"a tool with a cycle of its own": {func(log *Log, pool *staff.Pool) {
			// It is there for an hour in 25, so it first meets the shift on the tenth day.
			tool := resource.New(log.Sim, "tool", 0, resource.Preemptive(resource.FIFO), resource.CapacitySchedule(staff.Every(25, 0, 1)))
			start(log.Sim, "a", 9, func(p *P) {
				_, _ = pool.Request(p, "")
				_ = tool.Use(p, 0.5)
			})
		}, 225.5, 225.5},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
				test.model(&Log{Sim: sim}, staff.New(sim, "pool", []staff.Member{daily}, staff.AtShiftEnd(staff.HandOver)))
				if err := sim.Run(t.Context()); err != nil || sim.Now() < test.from || sim.Now() > test.to {
					t.Errorf("Run = %v at %v, want an end from %v to %v", err, sim.Now(), test.from, test.to)
				}
			}, env.MaxEntries(10_000))
		})
	}
}
