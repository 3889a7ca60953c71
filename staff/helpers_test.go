package staff_test

import (
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/staff"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

type (
	P   = process.Process
	Log = simtest.Log
)

func start(sim *env.Env, name string, at float64, fn func(p *P)) *P {
	return process.Start(sim, name, func(p *P) error { fn(p); return nil }, process.At(at), process.Unnumbered())
}

// caller asks for a skill at a time, has work done, and logs who finished it or how it failed.
func caller(log *Log, pool *staff.Pool, name string, at float64, skill string, work float64, opts ...process.Option) *P {
	return start(log.Sim, name, at, func(p *P) {
		defer pool.Release(p)
		_, err := pool.Request(p, skill, opts...)
		if err == nil {
			err = pool.Work(p, work)
		}
		if err != nil {
			log.Add(name, err)
		} else {
			log.Add(name, "done by", pool.Held(p).Name)
		}
	})
}

func skilled(name string, skills ...string) staff.Member {
	return staff.Member{Name: name, Skills: skills}
}

// twoShifts change at 10.
func twoShifts() []staff.Member {
	return []staff.Member{{Name: "early", Shifts: staff.Every(24, 0, 10)}, {Name: "late", Shifts: staff.Every(24, 10, 20)}}
}
