package staff_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/staff"
)

func TestNobodyIsHeldUpByAnotherSkill(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		pool := staff.New(sim, "pool", []staff.Member{skilled("x", "x"), {Name: "y", Skills: []string{"y"}, Speed: 2}})
		caller(log, pool, "a", 0, "x", 5)
		caller(log, pool, "b", 1, "x", 5)
		caller(log, pool, "c", 2, "y", 2)
	}, "3 c done by y", "5 a done by x", "10 b done by x")
}

func TestAFreeMemberTakesTheFirstOfAllTheirSkills(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		pool := staff.New(sim, "pool", []staff.Member{skilled("m", "x", "y")})
		caller(log, pool, "a", 0, "x", 5)
		caller(log, pool, "b", 1, "y", 1)
		caller(log, pool, "c", 2, "x", 1)
		caller(log, pool, "urgent", 3, "", 1, process.Priority(-1))
		raised := caller(log, pool, "raised", 3, "y", 1)
		sim.At(4, func() { raised.SetPriority(-2) })
	}, "5 a done by m", "6 raised done by m", "7 urgent done by m", "8 b done by m", "9 c done by m")
}

func TestPolicies(t *testing.T) {
	for name, test := range map[string]struct {
		policy staff.Option
		prefer string
		want   string
	}{
		"longest idle":              {want: "both one two other both"},
		"fewest skills":             {policy: staff.FewestSkills(), want: "one two one other two"},
		"preferred":                 {prefer: "two", want: "two two two both two"},
		"preferred, without skills": {prefer: "other", want: "both one two other both"},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.Story(t, func(sim *env.Env, log *Log) {
				members := []staff.Member{skilled("both", "x", "y"), skilled("one", "x"), skilled("two", "x"), skilled("other", "y")}
				pool := staff.New(sim, "pool", members, test.policy)
				start(sim, "p", 0, func(p *P) {
					var got []string
					for _, skill := range strings.Fields("x x x y x") {
						m, _ := pool.Request(p, skill, staff.Prefer(test.prefer))
						got = append(got, m.Name)
						pool.Release(p)
					}
					log.Add(strings.Join(got, " "))
				})
			}, "0 "+test.want)
		})
	}
}

func TestAPreferredMemberIsNotWaitedFor(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		pool := staff.New(sim, "pool", []staff.Member{skilled("one"), skilled("two")})
		caller(log, pool, "a", 0, "", 5, staff.Prefer("two"))
		caller(log, pool, "b", 1, "", 1, staff.Prefer("two"))
	}, "2 b done by one", "5 a done by two")
}

func TestWaysOutOfTheLine(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		pool := staff.New(sim, "pool", []staff.Member{skilled("m")})
		holder := start(sim, "holder", 0, func(p *P) { _ = pool.Use(p, "", 100) })
		caller(log, pool, "impatient", 0, "", 1, process.Timeout(1))
		thrown, canceled := caller(log, pool, "thrown", 0, "", 1), caller(log, pool, "canceled", 0, "", 1)
		frozen := caller(log, pool, "frozen", 0, "", 1)
		caller(log, pool, "last", 0, "", 1)
		sim.At(2, func() { _ = interrupt.Throw(thrown, "go"); _ = canceled.Cancel(); _ = frozen.Interrupt() })
		sim.At(3, func() { _ = holder.Cancel() })
		sim.At(6, func() { _ = frozen.Resume(); log.Add(pool.Stats().Abandoned, "abandoned") })
	}, "1 impatient "+process.ErrTimeout.Error(), "2 thrown thrown: go", "4 last done by m", "6 3 abandoned", "7 frozen done by m")
}

func TestSelectGrantsOneMember(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		shift := staff.Every(0, 2, 9)
		pool := staff.New(sim, "pool", []staff.Member{{Name: "x", Skills: []string{"x"}, Shifts: shift}, {Name: "y", Skills: []string{"y"}, Shifts: shift}})
		closed := resource.New(sim, "closed", 0)
		start(sim, "p", 0, func(p *P) {
			y := pool.Requesting("y")
			for range 2 {
				chosen, err := process.Select(p, closed.Requesting(), y, y, pool.Requesting("x"), process.After(1.5))
				log.Add(chosen, err, fmt.Sprintf("%q", pool.Held(p).Name), pool.InUse(), pool.Queued())
			}
		})
	}, `1.5 4 <nil> "" 0 0`, `2 1 <nil> "y" 1 0`)
}

func TestUseKeepsWhatWasHeldBefore(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		pool := staff.New(sim, "pool", []staff.Member{skilled("surgeon", "cut"), {Name: "nurse", Skills: []string{"dress"}, Speed: 4}})
		start(sim, "p", 0, func(p *P) {
			_, _ = pool.Request(p, "cut")
			log.Add(pool.Use(p, "dress", 8, process.Timeout(1)), pool.Held(p).Name, pool.InUse())
		})
		sim.At(3, func() { log.Add(pool.InUse()) })
	}, "2 <nil> surgeon 1", "3 0")
}

func TestADeadlockIsExplained(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		pool := staff.New(sim, "pool", []staff.Member{skilled("x", "x"), skilled("y", "y")})
		for _, skills := range []string{"xy", "yx"} {
			start(sim, skills, 0, func(p *P) {
				_, _ = pool.Request(p, skills[:1])
				_, _ = pool.Request(p, skills[1:])
			})
		}
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		got := process.Stalled(sim).String()
		if !strings.Contains(got, "cycle: xy -> yx -> xy") || !strings.Contains(got, "1 of pool with the skill y, held by yx") {
			t.Error(got)
		}
	})
}

func TestMistakenMembers(t *testing.T) {
	for want, m := range map[string]staff.Member{
		"every member needs a name":            {},
		`two members are called "first"`:       {Name: "first"},
		"member m: a speed of -1":              {Name: "m", Speed: -1},
		"member m: a speed of NaN":             {Name: "m", Speed: math.NaN()},
		"a skill needs a name":                 skilled("m", ""),
		`the skill "x" is listed twice`:        skilled("m", "x", "x"),
		"member m: shifts: time 1 is 6":        {Name: "m", Shifts: staff.Every(24, 22, 6)},
		"member m: breaks: a period of 1":      {Name: "m", Breaks: staff.Every(1, 2, 3)},
		"member m: shifts: it has 0 times":     {Name: "m", Shifts: staff.Every(24)},
		"a value of 2: a member is one person": {Name: "m", Shifts: resource.Schedule{Times: []float64{0}, Values: []float64{2}}},
	} {
		simtest.Mistake(t, want, func(sim *env.Env) { staff.New(sim, "pool", []staff.Member{skilled("first"), m}) })
	}
	simtest.Mistake(t, "unknown rule 9", func(sim *env.Env) { staff.New(sim, "pool", nil, staff.AtShiftEnd(9)) })
}

func TestMistakenCalls(t *testing.T) {
	for want, call := range map[string]func(*staff.Pool, *P){
		`no member has the skill "z"; their skills are ["x"]`: func(pool *staff.Pool, p *P) { _ = pool.Use(p, "z", 1) },
		`nobody is called "n"`:                                func(pool *staff.Pool, p *P) { _, _ = pool.Request(p, "x", staff.Prefer("n")) },
		"use of -4":                                           func(pool *staff.Pool, p *P) { _ = pool.Use(p, "x", -4) },
		"work of -4":                                          func(pool *staff.Pool, p *P) { _, _ = pool.Request(p, "x"); _ = pool.Work(p, -4) },
		"p cannot work, since it has no member":               func(pool *staff.Pool, p *P) { _ = pool.Work(p, 1) },
		"Use cannot use the option resource.Amount":           func(pool *staff.Pool, p *P) { _ = pool.Use(p, "x", 1, resource.Amount(2)) },
		"Hold cannot use the option staff.Prefer":             func(_ *staff.Pool, p *P) { _ = p.Hold(1, staff.Prefer("m")) },
		"Requesting cannot use the option process.T":          func(pool *staff.Pool, p *P) { _, _ = process.Select(p, pool.Requesting("x", process.Timeout(1))) },
		"got a nil process":                                   func(pool *staff.Pool, _ *P) { _ = pool.Use(nil, "x", 1) },
	} {
		simtest.Mistake(t, want, func(sim *env.Env) {
			pool := staff.New(sim, "pool", []staff.Member{{Name: "m", Skills: []string{"x"}, Speed: 2}})
			start(sim, "p", 0, func(p *P) { call(pool, p) })
		})
	}
}

func BenchmarkUse(b *testing.B) {
	for _, size := range []int{10, 10_000} {
		b.Run(fmt.Sprint(size, " members"), func(b *testing.B) {
			sim := env.New(env.UseEngine(env.Coroutines))
			defer sim.Close()
			members, skills := make([]staff.Member, size), []string{"x", "y", "z"}
			for i := range members {
				members[i] = skilled(fmt.Sprint(i), skills[:1+i%3]...)
			}
			pool, random, left := staff.New(sim, "pool", members, staff.FewestSkills()), sim.Stream("work"), b.N
			for range 2 * size {
				start(sim, "p", 0, func(p *P) {
					for left > 0 {
						left--
						_ = pool.Use(p, skills[left%3], random.ExpFloat64())
					}
				})
			}
			b.ReportAllocs()
			b.ResetTimer()
			if err := sim.Run(b.Context()); err != nil {
				b.Fatal(err)
			}
		})
	}
}
